package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

// After manyGroups, sorting the breakpoints that are left is quicker than a pass for each group.
const manyGroups = 24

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
	slope := math.Abs(violation) - s.primalTolerance/2
	points, reach := s.findBreakpoints(sign, slope)
	if len(points) > 32 {
		points = s.nearBreakpoints(points, reach, slope*(1+1e-9))
	}
	passed, isSorted := 0, false
	for group := int32(0); slope > 0; group++ {
		if passed == len(points) {
			return none, 0, points
		}
		if group == manyGroups {
			isSorted = true
			slices.SortFunc(points[passed:], byStep)
		}
		next, before := math.Inf(1), passed
		for t := passed; t < len(points); t++ {
			b := points[t]
			if isSorted && b.slack > next*b.rate {
				break
			}
			if !(b.slack > reach*b.rate) {
				slope -= b.rate * (s.upper[b.entry] - s.lower[b.entry])
				b.group = group
				points[t], points[passed] = points[passed], b
				passed++
			} else if b.slack+s.dualTolerance < next*b.rate {
				next = (b.slack + s.dualTolerance) / b.rate
			}
		}
		reach = next
		if passed == before {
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

func byStep(a, b breakpoint) int { return cmp.Compare(a.slack/a.rate, b.slack/b.rate) }

// A sieve collects the breakpoints that the step could reach.
type sieve struct {
	*solver
	slope, least float64
	horizon      float64 // some breakpoint that cannot be passed is no further
	reach        float64 // the longest step that keeps every multiplier within the tolerance
}

// add takes a breakpoint that lies before the horizon, and returns the new horizon.
func (v *sieve) add(k int32, rate, slack float64) float64 {
	if rate > v.least {
		v.breakpoints = append(v.breakpoints, breakpoint{entry: k, rate: rate, slack: slack})
		step := max((slack+v.dualTolerance)/rate, 1e-100)
		if step < v.reach {
			v.reach = step
		}
		if step < v.horizon && rate*(v.upper[k]-v.lower[k]) >= v.slope {
			v.horizon = step * (1 + 1e-12)
		}
	}
	return v.horizon
}

// findBreakpoints also returns the longest step that keeps every multiplier within the tolerance.
func (s *solver) findBreakpoints(sign, slope float64) (points []breakpoint, reach float64) {
	horizon := math.Inf(1)
	v := sieve{solver: s, slope: slope, least: s.pivotTolerance, horizon: horizon, reach: horizon}
	if s.factors.Updates() > 10 {
		v.least = max(v.least, 1e-8)
	}
	s.breakpoints = s.breakpoints[:0]
	direction, multiplier := s.direction, s.multiplier[:len(s.direction)]
	for _, t := range s.pivotRow {
		rate, slack := sign*direction[t.entry]*t.value, direction[t.entry]*multiplier[t.entry]
		if slack < horizon*rate {
			horizon = v.add(t.entry, rate, slack)
		} else if s.free > 0 && s.state[t.entry] == guide.AtZero {
			horizon = v.add(t.entry, math.Abs(t.value), 0)
		}
	}
	if s.unpacked {
		for k, alpha := range s.scatter[:s.n] {
			rate, slack := sign*direction[k]*alpha, direction[k]*multiplier[k]
			if slack < horizon*rate {
				horizon = v.add(int32(k), rate, slack)
			}
		}
	}
	return s.breakpoints, v.reach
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
