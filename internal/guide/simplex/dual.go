package simplex

import (
	"math"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/lu"
)

// An iteration of the dual simplex method:
//
//  1. Pricing (chooseLeaving). Among the basic values outside their bounds, take
//     the position p with the largest violation²/‖ρ‖², where ρ = B⁻ᵀeₚ is row p of
//     the inverse. That is the steepest edge of the dual polyhedron. The norms
//     are not computed for every row, but updated (updateRowWeights).
//  2. The pivot row α = ρᵀN (pivotrow.go). A dual step θ turns the multipliers
//     into d - θα, and gives the leaving entry the multiplier -θ.
//  3. The ratio test (dualratio.go) finds how far θ can go, and so the entering
//     entry q. If nothing limits θ, row p proves the LP infeasible.
//  4. The column B⁻¹a_q (solveColumn). The values move along it until the leaving
//     one is at the bound that it violated, and the factors are updated.

const (
	// minWeight keeps an edge weight positive when its update cancels.
	minWeight = 1e-4

	// weightRange keeps a computed weight, and its inverse, safe to multiply with.
	weightRange = 1e30

	// A row whose updated weight proves underestimate times too small was chosen
	// wrongly. Pricing is then repeated, at most maxRepricings times.
	underestimate, maxRepricings = 4, 8

	// pivotAgreement is how far, relatively, two computations of a pivot may differ.
	pivotAgreement = 1e-7
)

// dual runs the dual simplex method until the values are within their bounds.
// It shifts costs as it needs to, so Optimal holds for the shifted ones.
func (s *solver) dual(maxSteps int) guide.Verdict {
	s.degenerate = 0
	s.restartDual()
	for ; maxSteps > 0 && !s.exhausted(); maxSteps-- {
		if s.breakDualTies() {
			s.restartDual()
		}
		if !s.factored || s.factors.Stale() {
			s.refactor()
			s.restartDual()
		}
		p := s.chooseLeaving()
		if p == none {
			return guide.Optimal
		}
		if !s.dualStep(p) {
			return guide.Infeasible
		}
	}
	return guide.Stalled
}

// restartDual recomputes the point and makes its multipliers feasible.
func (s *solver) restartDual() {
	if !s.factored {
		s.refactor()
	}
	s.computeMultipliers(false)
	for k := range int32(len(s.state)) {
		if s.wrongSign(k) > s.dualTolerance {
			if s.boxed(k) {
				s.flip(k)
			} else {
				s.shiftCost(k, s.direction[k]*s.dualTolerance*s.randomFactor())
			}
		}
	}
	s.buildRowCopy()
	s.computeValues()
	s.candidates.Reset(s.m)
	for p := range int32(s.m) {
		s.listPosition(p)
	}
	guide.Violated.Report(s.ctx, s.candidates.Len())
}

// shiftCost changes the cost of a non-basic entry to give it the wanted multiplier.
func (s *solver) shiftCost(k int32, multiplier float64) {
	s.cost[k] += multiplier - s.multiplier[k]
	s.multiplier[k] = multiplier
}

func (s *solver) listPosition(p int32) {
	s.candidates.Set(p, math.Abs(s.basics[p].violation()), s.primalTolerance)
}

// chooseLeaving picks the steepest dual edge and leaves its row of the inverse in s.row.
func (s *solver) chooseLeaving() int {
	for tries := 0; ; tries++ {
		p := int(s.candidates.Best(s.rowWeight, len(s.column.Index)))
		if p == none {
			return none
		}
		s.solveRow(p)
		believed, weight := s.rowWeight[p], 0.0
		for _, i := range s.row.Index {
			weight += s.row.Value[i] * s.row.Value[i]
		}
		s.rowWeight[p] = min(max(weight, 1/weightRange), weightRange)
		if believed >= weight/underestimate || tries == maxRepricings {
			return p
		}
	}
}

// dualStep tries to pivot position p out of the basis. It reports false if p
// proves the problem infeasible.
func (s *solver) dualStep(p int) bool {
	violation := s.basics[p].violation()
	lastResort := s.candidates.IsPostponed(int32(p))
	s.stopUnless(finite(violation), fallback.SimplexOverflow)
	s.computePivotRow()
	entering, pivot, flips := s.dualRatioTest(violation)
	if entering == none {
		return !s.confirmInfeasible(p, flips)
	}
	if math.Abs(pivot) < smallPivot && !lastResort {
		s.candidates.Postpone(int32(p))
		return true
	}
	s.solveColumn(entering)
	if !pivotsAgree(pivot, s.column.Value[p]) {
		switch {
		case !s.fresh():
			s.requestRefactor()
			return true
		case !lastResort:
			s.candidates.Postpone(int32(p))
			return true
		case !(pivot*s.column.Value[p] > 0):
			return !s.confirmInfeasible(p, nil)
		}
	}
	s.updateRowWeights(p)
	s.flipAll(flips)
	s.dualPivot(p, entering, pivot, violation < 0)
	return true
}

// pivotsAgree compares the pivot as computed along its row and along its column.
func pivotsAgree(byRow, byColumn float64) bool {
	return math.Abs(byRow-byColumn) <= pivotAgreement*math.Abs(byColumn)
}

func (s *solver) dualPivot(p int, entering int32, pivot float64, below bool) {
	if s.wrongSign(entering) > 0 { // within the tolerance, but the step must not go backwards
		s.shiftCost(entering, 0)
	}
	s.noteDualStep(math.Abs(s.multiplier[entering]))
	s.updateMultipliers(entering, s.basic[p], pivot)
	target, side := s.basics[p].upper, guide.AtUpper
	if below {
		target, side = s.basics[p].lower, guide.AtLower
	}
	step := (s.basics[p].value - target) / s.column.Value[p]
	s.moveAndList(s.column, step)
	s.exchange(p, entering, s.value[entering]+step, side)
	s.listPosition(int32(p))
}

// moveAndList subtracts step·v from the basic values.
func (s *solver) moveAndList(v *lu.Vector, step float64) {
	list, basics, tolerance := &s.candidates, s.basics, s.primalTolerance
	for _, p := range v.Index {
		b := &basics[p]
		b.value -= step * v.Value[p]
		list.Set(p, positivePart(b.lower-b.value)+positivePart(b.value-b.upper), tolerance)
	}
}

// positivePart is max(x, 0), without a branch or the cost of minding NaNs and signed zeros.
func positivePart(x float64) float64 {
	bits := int64(math.Float64bits(x))
	return math.Float64frombits(uint64(bits &^ (bits >> 63)))
}

// flipAll moves the entries to their other bounds, and the basic values with them in one solve.
func (s *solver) flipAll(flips []breakpoint) {
	if len(flips) == 0 {
		return
	}
	s.sum.Clear()
	for _, b := range flips {
		before := s.value[b.entry]
		s.flip(b.entry)
		s.addColumn(s.sum, b.entry, s.value[b.entry]-before)
	}
	s.factors.Solve(s.sum)
	s.moveAndList(s.sum, 1)
}

// updateRowWeights is Forrest and Goldfarb's recurrence for the squared norms of the rows of the inverse.
// With the entering column a and τ = B⁻¹ρ, weight i becomes wᵢ - 2(aᵢ/aₚ)τᵢ + (aᵢ/aₚ)²wₚ.
func (s *solver) updateRowWeights(p int) {
	inverse := 1 / s.column.Value[p]
	weight := s.rowWeight[p] * inverse * inverse
	if len(s.column.Index) > 1 {
		s.edge.CopyFrom(s.row)
		s.factors.Solve(s.edge)
		weights, column, edge := s.rowWeight, s.column.Value, s.edge.Value
		for _, i := range s.column.Index {
			w := weights[i] + column[i]*(column[i]*weight-2*inverse*edge[i])
			if !(w > minWeight) {
				w = minWeight
			}
			weights[i] = w
		}
	}
	s.rowWeight[p] = max(weight, minWeight)
}

// confirmInfeasible is called when nothing can bring position p within its
// bounds, not even the flips. It reports whether to believe that. If not, it
// has asked for fresh factors or set the violation aside.
func (s *solver) confirmInfeasible(p int, flips []breakpoint) bool {
	if !s.fresh() {
		s.requestRefactor()
		return false
	}
	s.flipAll(flips)
	s.packPivotRow()
	size := 0.0
	for _, i := range s.row.Index {
		size = max(size, math.Abs(s.row.Value[i]))
	}
	for _, t := range s.pivotRow {
		size += dataWeight * math.Abs(t.value*s.value[t.entry])
	}
	if !s.solvable && !s.inPhaseOne && math.Abs(s.basics[p].violation()) > proofMargin*size {
		s.witness = int(s.basic[p])
		return true
	}
	s.setBoundAside(p)
	if len(flips) > 0 {
		s.restartDual()
	}
	s.listPosition(int32(p))
	return false
}
