package boxqp

import (
	"math"
	"slices"
)

// screening spares the ratio test most rows of (2.5). While no variable grows
// faster than rateLimit, gradient i falls no faster than pᵢ + rateLimit·negativeSumᵢ.
// That gives a threshold for τ above which it cannot turn negative, and until
// then its row is skipped.
//
// The pivots are those of the full test. That holds in exact arithmetic too,
// although thresholds are rounded, because rounding never reverses an order.
type screening[T number[T]] struct {
	*thresholds     // for each variable, a τ above which it has no pivot
	negativeSum []T // by row, the sum of the magnitudes of the negative entries
	rateLimit   T
	headroom    T
	computed    []gradientLine[T] // the rows that the current ratio test computed
}

// headroomPercent is where the limit is set, in relation to a rate that breaks it.
// More would void the thresholds less often, but make each of them less sharp.
const headroomPercent = 125

// A gradientLine is q + τp, the gradient of one variable until the next pivot.
type gradientLine[T any] struct {
	variable int
	q, p     T
}

// newScreening takes the factor by which the limit is set above a rate that breaks it.
func newScreening[T number[T]](negativeSum []T, headroom T) screening[T] {
	return screening[T]{thresholds: newThresholds(len(negativeSum)), negativeSum: negativeSum, headroom: headroom}
}

// reset renews the thresholds of the computed rows, now that the path has reached tau.
func (s *screening[T]) reset(tau T, step []T) {
	for _, line := range s.computed {
		i := line.variable
		s.set(i, math.Inf(-1))
		steepest := step[i].Add(s.rateLimit.Mul(s.negativeSum[i]))
		if steepest.Sign() > 0 {
			s.set(i, tau.Sub(line.q.Add(tau.Mul(line.p)).Quo(steepest)).Float64())
		}
	}
	s.computed = s.computed[:0]
}

// allowRate raises the limit if it is below rate, which voids the thresholds of the
// variables at their lower bounds.
func (s *screening[T]) allowRate(rate T, f face) {
	if rate.Cmp(s.rateLimit) <= 0 {
		return
	}
	s.rateLimit = rate.Mul(s.headroom)
	for i, place := range f {
		if place == atLower {
			s.set(i, math.Inf(1))
		}
	}
}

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
