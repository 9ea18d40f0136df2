package main

import "testing"

func TestGarbageIsAllowedByWhatIsLiveAndWhatWasAllocated(t *testing.T) {
	const mebibyte = 1 << 20
	for _, c := range []struct{ live, allocated, want uint64 }{
		{live: 2, allocated: 10, want: 6},
		{live: 100, allocated: 120, want: 25},
		{live: 20, allocated: 480, want: 40},
		{live: 20, allocated: 9000, want: 64},
		{live: 500, allocated: 90_000, want: 500},
	} {
		if got := allowance(c.live*mebibyte, c.allocated*mebibyte); got != c.want*mebibyte {
			t.Errorf("in MiB, %+v: got %d", c, got/mebibyte)
		}
	}
}
