package guide

import (
	"math/rand/v2"
	"testing"
)

func TestAPrunedShortlistStillFindsTheBest(t *testing.T) {
	const size = 3000
	rng := rand.New(rand.NewPCG(1, 9))
	var list Shortlist
	list.Reset(size)
	weight := make([]float64, size)
	change := func(k int32) {
		weight[k] = float64(1 + rng.IntN(3))
		list.Set(k, float64(rng.IntN(12)), 0.5)
	}
	for k := range int32(size) {
		change(k)
	}
	pruned := false
	for step := 0; ; step++ {
		want := 0.0
		for k, merit := range list.merit {
			want = max(want, merit/weight[k])
		}
		k := list.Best(weight, 1)
		if k == none && want == 0 {
			break
		}
		if k == none || list.merit[k]/weight[k] != want {
			t.Fatalf("step %d chose %d, whose score is not the best, %g", step, k, want)
		}
		pruned = pruned || list.bar > 0
		if list.Set(k, 0, 0.5); step%2 == 0 {
			change(rng.Int32N(size))
		}
	}
	if !pruned {
		t.Error("the list was never pruned")
	}
}
