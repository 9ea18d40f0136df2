package boxqp

import (
	"math"
	"slices"
)

// thresholds hold a τ for each variable, and find the large ones. They keep the
// largest of each group, so that a search skips most groups, while a change
// still takes constant time, which a heap's would not.
type thresholds struct {
	at      []float64
	largest []float64 // by group; NaN since the group last changed
}

// groupSize is near the square root of the sizes that matter, where a search costs least.
const groupSize = 64

// newThresholds sets every τ to ∞.
func newThresholds(n int) *thresholds {
	never := []float64{math.Inf(1)}
	return &thresholds{slices.Repeat(never, n), slices.Repeat(never, (n+groupSize-1)/groupSize)}
}

func (s *thresholds) set(i int, tau float64) { s.at[i], s.largest[i/groupSize] = tau, math.NaN() }

func (s *thresholds) group(g int) []float64 {
	return s.at[g*groupSize : min((g+1)*groupSize, len(s.at))]
}

// visit calls try for each variable whose τ is not below the level, which starts
// at 0 and which try returns. The largest τ comes first, since that usually sets
// a level that few others reach.
func (s *thresholds) visit(try func(i int) (level float64)) {
	for g, tau := range s.largest {
		if math.IsNaN(tau) {
			_, s.largest[g] = largestOf(s.group(g))
		}
	}
	top, tau := largestOf(s.largest)
	if tau < 0 {
		return
	}
	first := top*groupSize + slices.Index(s.group(top), tau)
	level := try(first)
	for g, largest := range s.largest {
		if largest < level {
			continue
		}
		for k, tau := range s.group(g) {
			i := g*groupSize + k
			if tau >= level && i != first {
				level = try(i)
			}
		}
	}
}

// largestOf ignores NaN.
func largestOf(values []float64) (place int, largest float64) {
	largest = math.Inf(-1)
	for k, v := range values {
		if v > largest {
			place, largest = k, v
		}
	}
	return place, largest
}
