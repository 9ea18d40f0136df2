package machine

import (
	"runtime"
	"slices"
	"sync"
	"testing"
)

// checkEach runs a loop whose tasks each call inner.
func checkEach(t *testing.T, count int, inner func()) {
	calls := make([]int, count)
	Each(count, func(task int) {
		inner()
		calls[task]++
	})
	if slices.ContainsFunc(calls, func(n int) bool { return n != 1 }) {
		t.Errorf("the calls of %d tasks were %v", count, calls)
	}
}

func TestEachRunsEveryTaskOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, processors := range []int{1, 2, 4} {
		runtime.GOMAXPROCS(processors)
		for count := range 50 {
			checkEach(t, count, runtime.Gosched)
		}
	}
}

func TestEachMayBeNestedAndConcurrent(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var owners sync.WaitGroup
	for owner := range 3 {
		owners.Go(func() {
			if owner == 0 {
				Occupy()
				defer Vacate()
			}
			for count := range 12 {
				checkEach(t, count, func() { checkEach(t, 5, runtime.Gosched) })
			}
		})
	}
	owners.Wait()
}
