package simplex

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

// An iteration of the primal simplex method:
//
//  1. Pricing. Among the multipliers with a wrong sign, take the entry q with the
//     largest d_q²/w_q. The weight w_q is the squared length of the edge along which
//     q would move, counted only in a reference set of entries. That set starts as
//     the non-basic ones, so all weights start at 1 (projected steepest edge).
//  2. The column B⁻¹a_q says how the basic values move with q.
//  3. Harris's ratio test, in two passes. The first finds the longest step that keeps
//     all values within the tolerance, and the second the largest pivot among those
//     that block by then. If q reaches its own other bound first, it is only flipped.
//     If nothing blocks, the column proves the LP unbounded.
//  4. The pivot row updates the multipliers and the weights.
//
// There is no phase 1: the method only cleans up after the dual one or a crossover,
// and shifts any bound that is violated.

// primal runs the primal simplex method until the multipliers have the right
// signs. It shifts bounds as it needs to, so Optimal holds for the shifted ones.
func (s *solver) primal() guide.Verdict {
	s.degenerate = 0
	s.restartPrimal()
	s.resetReference()
	perturbed := false
	for !s.exhausted() {
		if s.degenerate > primalStallLimit {
			s.degenerate, perturbed = 0, true
			for p := range s.basics {
				s.widenIfTight(p)
			}
		}
		if !s.factored || s.factors.Stale() {
			s.refactor()
			s.restartPrimal()
		}
		k := s.candidates.Best(s.entryWeight, len(s.pivotRow))
		if k == none {
			return guide.Optimal
		}
		if !s.primalStep(k, perturbed) {
			return guide.Unbounded
		}
	}
	return guide.Stalled
}

// restartPrimal recomputes the point and makes its values feasible.
func (s *solver) restartPrimal() {
	s.buildRowCopy()
	s.computeValues()
	for p := range s.basics {
		if violation := s.basics[p].violation(); math.Abs(violation) > s.primalTolerance {
			s.shiftBound(p, violation < 0, s.basics[p].value+math.Copysign(s.primalTolerance*s.randomFactor(), violation))
		}
	}
	s.computeMultipliers(false)
	s.candidates.Reset(len(s.state))
	for k := range int32(len(s.state)) {
		s.listEntry(k)
	}
}

func (s *solver) listEntry(k int32) { s.candidates.Set(k, s.wrongSign(k), s.dualTolerance) }

// shiftBound moves the lower or the upper bound of the entry at position p.
func (s *solver) shiftBound(p int, lower bool, to float64) {
	if lower {
		s.lower[s.basic[p]], s.basics[p].lower = to, to
	} else {
		s.upper[s.basic[p]], s.basics[p].upper = to, to
	}
}

// primalStep tries to move entry k off its bound. It reports false if k proves the problem unbounded.
func (s *solver) primalStep(k int32, perturbed bool) bool {
	sign := -math.Copysign(1, s.multiplier[k])
	lastResort := s.candidates.IsPostponed(k)
	s.solveColumn(k)
	p, step := s.primalRatioTest(sign)
	if span := s.upper[k] - s.lower[k]; span <= step && finite(span) {
		s.move(sign * span)
		s.flip(k)
		s.listEntry(k)
		s.iterations++
		return true
	}
	if p == none {
		return !s.confirmUnbounded(k)
	}
	pivot := s.column.Value[p]
	if math.Abs(pivot) < smallPivot && !lastResort {
		s.candidates.Postpone(k)
		return true
	}
	s.solveRow(p)
	if !s.fresh() && !pivotsAgree(guide.ColumnDot(s.a, int(k), s.row.Value), pivot) {
		s.requestRefactor()
		return true
	}
	s.primalPivot(p, k, sign*step, sign*pivot > 0)
	if perturbed {
		s.widenIfTight(p)
	}
	return true
}

// primalRatioTest returns the position that stops the entering entry, and how
// soon. Among those that tie within the tolerance it takes the largest pivot.
func (s *solver) primalRatioTest(sign float64) (position int, step float64) {
	room := func(p int32) (rate, slack float64) {
		b, rate := &s.basics[p], sign*s.column.Value[p]
		if rate > 0 {
			return rate, b.value - b.lower
		}
		return -rate, b.upper - b.value
	}
	harrisStep := math.Inf(1)
	for _, p := range s.column.Index {
		if rate, slack := room(p); rate > s.pivotTolerance && slack+s.primalTolerance < harrisStep*rate {
			harrisStep = (slack + s.primalTolerance) / rate
		}
	}
	position, step = none, math.Inf(1)
	if harrisStep == step {
		return position, step
	}
	const rounding = 1e-15 // must not leave out the position that set the step
	harrisStep = max(harrisStep, 0) * (1 + rounding)
	largest := s.pivotTolerance
	for _, p := range s.column.Index {
		if rate, slack := room(p); rate > largest && slack <= harrisStep*rate {
			position, step, largest = int(p), max(slack/rate, 0), rate
		}
	}
	return position, step
}

// move changes the basic values as the entering entry changes by step.
func (s *solver) move(step float64) {
	for _, p := range s.column.Index {
		s.basics[p].value -= step * s.column.Value[p]
	}
}

func (s *solver) primalPivot(p int, entering int32, step float64, toLower bool) {
	leaving, pivot := s.basic[p], s.column.Value[p]
	s.degenerate++
	if math.Abs(step*pivot) > degenerateShare*s.primalTolerance {
		s.degenerate = 0
	}
	switch b := s.basics[p]; {
	case s.problem.Lower[leaving] == s.problem.Upper[leaving]: // it need never come back
		s.lower[leaving], s.upper[leaving] = b.value-step*pivot, b.value-step*pivot
	case step == 0: // it may be just beyond its bound
		s.shiftBound(p, toLower, b.value)
	}
	s.move(step)
	s.computePivotRow()
	s.packPivotRow()
	s.updateEntryWeights(p, entering)
	s.updateMultipliers(entering, leaving, pivot)
	side := guide.AtUpper
	if toLower {
		side = guide.AtLower
	}
	s.exchange(p, entering, s.value[entering]+step, side)
	s.rowWeight[p] = 1
	for _, t := range s.pivotRow {
		s.listEntry(t.entry)
	}
	s.listEntry(entering)
	s.listEntry(leaving)
}

// resetReference starts measuring edges in the space of the entries that are non-basic now.
func (s *solver) resetReference() {
	if s.entryWeight == nil {
		s.entryWeight, s.inReference = make([]float64, len(s.state)), make([]bool, len(s.state))
	}
	for k, state := range s.state {
		s.entryWeight[k], s.inReference[k] = 1, state != guide.Basic
	}
}

// updateEntryWeights is Forrest and Goldfarb's recurrence for projected steepest edge.
func (s *solver) updateEntryWeights(p int, entering int32) {
	weight := float64(guide.Count(s.inReference[entering]))
	s.edge.Clear()
	for _, i := range s.column.Index {
		if x := s.column.Value[i]; s.inReference[s.basic[i]] {
			weight += x * x
			s.edge.Set(int(i), x)
		}
	}
	s.factors.SolveTransposed(s.edge)
	s.meter(len(s.pivotRow) * (12 + len(s.a.Index)/len(s.state)))
	inverse := 1 / s.column.Value[p]
	for _, t := range s.pivotRow {
		ratio := t.value * inverse
		w := s.entryWeight[t.entry] + ratio*(ratio*weight-2*guide.ColumnDot(s.a, int(t.entry), s.edge.Value))
		if !(w > minWeight) {
			w = max(minWeight, float64(guide.Count(s.inReference[t.entry]))+ratio*ratio)
		}
		s.entryWeight[t.entry] = w
	}
	s.entryWeight[s.basic[p]] = max(weight*inverse*inverse, minWeight)
}

// confirmUnbounded is called when nothing stops entry k. It reports whether to
// believe that. If not, it has asked for fresh factors or set the multiplier aside.
func (s *solver) confirmUnbounded(k int32) bool {
	if !s.fresh() {
		s.requestRefactor()
		return false
	}
	size := 1.0
	for _, p := range s.column.Index {
		size += dataWeight * math.Abs(s.column.Value[p]*s.cost[s.basic[p]])
	}
	if !s.solvable && math.Abs(s.multiplier[k]) > proofMargin*size {
		s.witness = int(k)
		return true
	}
	s.setCostAside(k)
	s.listEntry(k)
	return false
}
