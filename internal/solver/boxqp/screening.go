package boxqp

import "math"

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
