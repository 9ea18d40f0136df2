package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

// The bound-flipping ratio test. As the dual step θ grows, the dual objective rises
// with a slope equal to the leaving entry's violation. At a breakpoint θ = dⱼ/αⱼ,
// the multiplier of entry j changes sign. The textbook test stops at the first one.
// But if j has two bounds, it can be flipped to the other, where the new sign is
// right. That takes |αⱼ|(uⱼ - lⱼ) off the slope, and the step goes on while some
// slope is left. One iteration then does the work of many.
//
// The breakpoint at which the slope runs out may have a tiny αⱼ, which would be an
// unstable pivot. Harris's remedy is to let multipliers be wrong within the tolerance.
// All breakpoints up to the Harris step, the least (dⱼ + tolerance)/αⱼ, then tie, and
// the largest pivot among them is taken. So breakpoints are passed a group of ties at
// a time, and if the last group has no fair pivot, an earlier one is used.

const (
	// With more than manyBreakpoints, it pays to drop the far ones first.
	manyBreakpoints = 32

	// After manyGroups, sorting the breakpoints that are left is quicker than a pass for each group.
	manyGroups = 24

	// A bound on the step is stretched by these shares, so that rounding cannot leave out the
	// breakpoint that set it: sumRounding after a sum, and ratioRounding after one division.
	sumRounding, ratioRounding = 1e-9, 1e-12

	// leastStep stands for a step of zero, so that a limit can still be multiplied.
	leastStep = 1e-100

	// Once the factors have had more than fewUpdates, elements below stalePivotTolerance are noise.
	stalePivotTolerance = 1e-8

	// A pivot is fair if it is 1 or more, or no more than fairRatio times smaller than the largest.
	fairRatio = 10
)

// A breakpoint is an entry whose multiplier reaches zero after a dual step of slack/rate.
type breakpoint struct {
	entry       int32
	group       int32
	rate, slack float64
}

// dualRatioTest picks the entry to enter for a leaving one with the given violation,
// and those to flip. If the slope outlasts all breakpoints, no entry is returned.
func (s *solver) dualRatioTest(violation float64) (entering int32, pivot float64, flips []breakpoint) {
	sign := math.Copysign(1, violation)
	slope := math.Abs(violation) - s.primalTolerance/2
	points, harrisStep := s.findBreakpoints(sign, slope)
	if len(points) > manyBreakpoints {
		points = s.nearBreakpoints(points, harrisStep, slope*(1+sumRounding))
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
			if !(b.slack > harrisStep*b.rate) {
				slope -= b.rate * (s.upper[b.entry] - s.lower[b.entry])
				b.group = group
				points[t], points[passed] = points[passed], b
				passed++
			} else if b.slack+s.dualTolerance < next*b.rate {
				next = (b.slack + s.dualTolerance) / b.rate
			}
		}
		harrisStep = next
		if passed == before {
			harrisStep = next * (1 + sumRounding) // the tolerance was lost in rounding
		}
	}
	if passed == 0 {
		return none, 0, nil
	}
	chosen, flips := largePivot(points[:passed])
	if s.state[chosen.entry] == guide.AtZero {
		s.shiftCost(chosen.entry, 0)
		// A free entry can move either way, so its rate has lost the pivot's sign.
		at := slices.IndexFunc(s.pivotRow, func(t term) bool { return t.entry == chosen.entry })
		return chosen.entry, s.pivotRow[at].value, flips
	}
	return chosen.entry, sign * s.direction[chosen.entry] * chosen.rate, flips
}

func byStep(a, b breakpoint) int { return cmp.Compare(a.slack/a.rate, b.slack/b.rate) }

// A collector collects the breakpoints that the step could reach.
type collector struct {
	*solver
	slope, least float64
	limit        float64 // some breakpoint that cannot be passed is no further
	harrisStep   float64 // the longest step that keeps every multiplier within the tolerance
}

// add takes a breakpoint that lies before the limit, and returns the new limit.
func (v *collector) add(k int32, rate, slack float64) float64 {
	if rate > v.least {
		v.breakpoints = append(v.breakpoints, breakpoint{entry: k, rate: rate, slack: slack})
		step := max((slack+v.dualTolerance)/rate, leastStep)
		if step < v.harrisStep {
			v.harrisStep = step
		}
		if step < v.limit && rate*(v.upper[k]-v.lower[k]) >= v.slope {
			v.limit = step * (1 + ratioRounding)
		}
	}
	return v.limit
}

// findBreakpoints also returns the longest step that keeps every multiplier within the tolerance.
func (s *solver) findBreakpoints(sign, slope float64) (points []breakpoint, harrisStep float64) {
	limit := math.Inf(1)
	v := collector{solver: s, slope: slope, least: s.pivotTolerance, limit: limit, harrisStep: limit}
	if s.factors.Updates() > fewUpdates {
		v.least = max(v.least, stalePivotTolerance)
	}
	s.breakpoints = s.breakpoints[:0]
	direction, multiplier := s.direction, s.multiplier[:len(s.direction)]
	for _, t := range s.pivotRow {
		rate, slack := sign*direction[t.entry]*t.value, direction[t.entry]*multiplier[t.entry]
		if slack < limit*rate {
			limit = v.add(t.entry, rate, slack)
		} else if s.free > 0 && s.state[t.entry] == guide.AtZero {
			limit = v.add(t.entry, math.Abs(t.value), 0)
		}
	}
	if s.unpacked {
		for k, alpha := range s.scatter[:s.n] {
			rate, slack := sign*direction[k]*alpha, direction[k]*multiplier[k]
			if slack < limit*rate {
				limit = v.add(int32(k), rate, slack)
			}
		}
	}
	return s.breakpoints, v.harrisStep
}

// nearBreakpoints returns the nearest points, enough of them to use up the
// slope, so that the search by groups need not go through the others again and again.
func (s *solver) nearBreakpoints(points []breakpoint, harrisStep, slope float64) []breakpoint {
	const growth = 4 // of the limit from pass to pass, which keeps the passes few
	near := 0
	for limit := 2*harrisStep + ratioRounding; near < len(points) && slope > 0; limit *= growth {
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
	fair := min(largest/fairRatio, 1)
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
