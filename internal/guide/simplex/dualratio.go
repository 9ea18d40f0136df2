package simplex

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

// A breakpoint is an entry whose multiplier reaches zero after a dual step of slack/rate.
type breakpoint struct {
	entry       int32
	group       int32
	rate, slack float64
}

// dualRatioTest picks the entry to enter for a leaving one with the given
// violation. The dual objective rises at the rate of the violation, and each
// boxed entry passed on the way is flipped and takes some of that rate away.
// Breakpoints are passed in groups that tie within the tolerance, as Harris
// proposed, so that a large pivot can be chosen. If the rate outlasts them
// all, no entry is returned.
func (s *solver) dualRatioTest(violation float64) (entering int32, pivot float64, flips []breakpoint) {
	sign := math.Copysign(1, violation)
	points, reach := s.findBreakpoints(sign)
	slope := math.Abs(violation) - s.primalTolerance/2
	if len(points) > 32 {
		points = s.nearBreakpoints(points, reach, slope*(1+1e-9))
	}
	passed := 0
	for group := int32(0); slope > 0; group++ {
		if passed == len(points) {
			return none, 0, points
		}
		next, before := math.Inf(1), passed
		for t := passed; t < len(points); t++ {
			b := points[t]
			if !(b.slack > reach*b.rate) {
				slope -= b.rate * (s.upper[b.entry] - s.lower[b.entry])
				b.group = group
				points[t], points[passed] = points[passed], b
				passed++
			} else if b.slack+s.dualTolerance < next*b.rate {
				next = (b.slack + s.dualTolerance) / b.rate
			}
		}
		if reach = next; passed == before {
			reach = next * (1 + 1e-9) // the tolerance was lost in rounding
		}
	}
	if passed == 0 {
		return none, 0, nil
	}
	chosen, flips := largePivot(points[:passed])
	if s.state[chosen.entry] == guide.AtZero {
		s.shiftCost(chosen.entry, 0)
		return chosen.entry, s.pivotRowAt(chosen.entry), flips
	}
	return chosen.entry, sign * s.direction[chosen.entry] * chosen.rate, flips
}

// findBreakpoints also returns the longest step that keeps every multiplier within the tolerance.
func (s *solver) findBreakpoints(sign float64) (points []breakpoint, reach float64) {
	if len(s.breakpoints) <= len(s.pivotRow) {
		s.breakpoints = make([]breakpoint, min(4*len(s.pivotRow), len(s.state))+8)
	}
	points, size := s.breakpoints, 0
	direction, least := s.direction, s.pivotTolerance
	if s.factors.Updates() > 10 {
		least = max(least, 1e-8)
	}
	for _, t := range s.pivotRow {
		rate := sign * direction[t.entry] * t.value
		points[size].entry, points[size].rate = t.entry, rate
		size += count(rate > least)
	}
	if s.free > 0 {
		for _, t := range s.pivotRow {
			if s.state[t.entry] == guide.AtZero && math.Abs(t.value) > least {
				points[size] = breakpoint{entry: t.entry, rate: math.Abs(t.value)}
				size++
			}
		}
	}
	points, reach = points[:size], math.Inf(1)
	for t := range points {
		b := &points[t]
		b.slack = direction[b.entry] * s.multiplier[b.entry]
		if b.slack+s.dualTolerance < reach*b.rate {
			reach = (b.slack + s.dualTolerance) / b.rate
		}
	}
	return points, max(reach, 0)
}

// nearBreakpoints returns the nearest points, enough of them to use up the
// slope, so that the search by groups need not go through the others again and again.
func (s *solver) nearBreakpoints(points []breakpoint, reach, slope float64) []breakpoint {
	near := 0
	for limit := 2*reach + 1e-12; near < len(points) && slope > 0; limit *= 4 {
		next := math.Inf(1)
		for t := near; t < len(points); t++ {
			b := &points[t]
			if !(b.slack > limit*b.rate) {
				slope -= b.rate * (s.upper[b.entry] - s.lower[b.entry])
				*b, points[near] = points[near], *b
				near++
			} else if b.slack < next*b.rate {
				next = b.slack / b.rate
			}
		}
		limit = max(limit, next/2)
	}
	return points[:near]
}

// largePivot returns the largest pivot of the last group that has a fair one, and the groups before it.
func largePivot(points []breakpoint) (chosen breakpoint, before []breakpoint) {
	largest := 0.0
	for _, b := range points {
		if b.rate > largest {
			largest = b.rate
		}
	}
	fair := min(largest/10, 1)
	for t := len(points) - 1; ; t-- {
		if points[t].rate > chosen.rate {
			chosen = points[t]
		}
		if t == 0 || points[t-1].group != points[t].group && chosen.rate >= fair {
			for t < len(points) && points[t].group < chosen.group {
				t++
			}
			return chosen, points[:t]
		}
	}
}

func (s *solver) pivotRowAt(k int32) float64 {
	for _, t := range s.pivotRow {
		if t.entry == k {
			return t.value
		}
	}
	return 0
}
