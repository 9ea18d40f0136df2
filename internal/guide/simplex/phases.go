package simplex

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

// maxRounds bounds how often the two methods clean up after each other.
const maxRounds = 16

// A tally counts what keeps a basis from being optimal.
type tally struct {
	values      int // out of bounds
	multipliers int // of the wrong sign
	unboxed     int // those multipliers that no flip can mend
	worst       float64
}

// optimize alternates between the methods. Each makes its own side feasible by
// shifts, and when those are taken back the other method has a little left to do.
func (s *solver) optimize(tolerance float64) guide.Verdict {
	s.primalTolerance, s.dualTolerance = tolerance, tolerance
	for round := 0; ; round++ {
		t := s.assess()
		var verdict guide.Verdict
		switch {
		case !finite(t.worst):
			return guide.Stalled
		case t.values == 0 && t.multipliers == 0:
			return guide.Optimal
		case round == maxRounds && (t.worst < 1e-6 || s.solvable):
			return guide.Optimal
		case round == maxRounds:
			return guide.Stalled
		case t.values == 0 && !(s.cold && round == 0):
			verdict = s.primal()
		default:
			verdict = s.dualPhases(t, round == 0)
		}
		if verdict != guide.Optimal {
			return verdict
		}
		if round%2 == 1 {
			s.perturbation = max(s.perturbation/10, 5*tolerance)
		}
		if round >= maxRounds/2 { // what is left is probably noise
			s.primalTolerance *= 3
			s.dualTolerance *= 3
			s.perturbation = max(s.perturbation, 5*s.dualTolerance)
		}
	}
}

// assess computes the point of the basis for the true bounds and costs.
func (s *solver) assess() (t tally) {
	s.restore()
	if !s.factored {
		s.refactor()
	}
	s.computeValues()
	s.correctValues()
	s.computeMultipliers(true)
	for p := range s.basics {
		b := &s.basics[p]
		if violation := math.Abs(b.violation()); violation > s.primalTolerance {
			t.values, t.worst = t.values+1, max(t.worst, violation)
		} else if !finite(b.value) {
			t.worst = math.Inf(1)
		}
	}
	for k := range int32(len(s.state)) {
		if violation := s.wrongSign(k); !(violation <= s.dualTolerance) {
			t.multipliers, t.worst = t.multipliers+1, max(t.worst, violation)
			t.unboxed += count(!s.boxed(k))
		}
	}
	return t
}

func (s *solver) dualPhases(t tally, first bool) guide.Verdict {
	if !first || !s.cold {
		return s.dual(math.MaxInt)
	}
	s.perturbCosts()
	if t.unboxed > 0 {
		if s.probeInfeasible() {
			return guide.Infeasible
		}
		s.findFeasibleMultipliers()
	}
	return s.dual(math.MaxInt)
}

// probeInfeasible takes a few dual steps with shifted costs, and takes them back
// unless they end in a witness. Infeasibility is often local, and then shows
// long before feasible multipliers would be found.
func (s *solver) probeInfeasible() bool {
	const rowsPerStep, leastSteps = 16, 20
	if s.m < rowsPerStep*leastSteps {
		return false
	}
	costs, start := slices.Clone(s.cost), slices.Clone(s.state)
	if s.dual(s.m/rowsPerStep) == guide.Infeasible {
		return true
	}
	copy(s.cost, costs)
	s.install(start)
	s.resetRowWeights()
	return false
}

// findFeasibleMultipliers solves the problem with every finite bound at 0 and
// every infinite one at ±1, whose optimum has the least sum of wrong signs.
func (s *solver) findFeasibleMultipliers() {
	const freeBox = 1000 // draws free entries into the basis early
	for k := range int32(len(s.state)) {
		lower, upper := -float64(count(!finite(s.lower[k]))), float64(count(!finite(s.upper[k])))
		if lower < 0 && upper > 0 {
			lower, upper = -freeBox, freeBox
		}
		s.setBounds(k, lower, upper)
	}
	s.boxPhase = true
	s.dual(math.MaxInt)
	s.boxPhase = false
	for k := range int32(len(s.state)) {
		s.setBounds(k, s.problem.Lower[k], s.problem.Upper[k])
	}
}

// provesInfeasible reports whether basic entry k is a witness as the basis stands.
func (s *solver) provesInfeasible(k int) bool {
	s.refactor()
	s.buildRowCopy()
	s.computeValues()
	s.candidates.reset(s.m)
	for p, basic := range s.basic {
		violation := s.basics[p].violation()
		if int(basic) != k || math.Abs(violation) <= s.primalTolerance {
			continue
		}
		s.solveRow(p)
		s.computePivotRow()
		entering, _, flips := s.dualRatioTest(violation)
		return entering == none && s.confirmInfeasible(p, flips)
	}
	return false
}
