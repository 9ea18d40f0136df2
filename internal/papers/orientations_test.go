package papers

import (
	"math/rand/v2"
	"testing"
)

func TestAllHasTheKnownCounts(t *testing.T) {
	for dimension, want := range []int{1, 2, 12, 744, 5541744} {
		got := 0
		for range AllOrientations(dimension) {
			got++
		}
		if got != want {
			t.Errorf("dimension %d has %d USOs, want %d", dimension, got, want)
		}
	}
}

func TestRandomReachesExactlyTheListedUSOs(t *testing.T) {
	sampled := map[[8]int]bool{}
	random := rand.New(rand.NewPCG(1, 0))
	for range 20000 {
		sampled[[8]int(RandomOrientation(random, 3, 3))] = true
	}
	for uso := range AllOrientations(3) {
		if !sampled[[8]int(uso.Outmaps(3))] {
			t.Errorf("%v is never sampled, or is listed twice", uso.Outmaps(3))
		}
		delete(sampled, [8]int(uso.Outmaps(3)))
	}
	if len(sampled) > 0 {
		t.Errorf("sampled, but not listed: %v", sampled)
	}
}
