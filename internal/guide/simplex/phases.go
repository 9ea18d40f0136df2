package simplex

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
)

// maxRounds bounds how often the two methods clean up after each other.
const maxRounds = 24

// A tally is what keeps a basis from being optimal.
type tally struct {
	value, multiplier float64 // the worst violations above the tolerances, or 0
	unboxed           bool    // some multiplier has a wrong sign that no flip can mend
}

// optimize alternates between the methods. Each makes its own side feasible by
// shifts, and when those are taken back the other method has a little left to do.
func (s *solver) optimize(tolerance float64) guide.Verdict {
	s.primalTolerance, s.dualTolerance = tolerance, tolerance
	for round := range maxRounds {
		t, before := s.assess(), s.iterations
		var verdict guide.Verdict
		switch {
		case !finite(t.value + t.multiplier):
			return guide.GiveUp(s.ctx, fallback.SimplexOverflow)
		case t.value == 0 && t.multiplier == 0:
			return guide.Optimal
		case s.cold && round == 0:
			verdict = s.dualFromAfar(t.unboxed)
			// What is left is cleaning up. If that takes as long as a whole solve, it is chasing noise.
			s.maxSteps = min(s.maxSteps, s.steps+500+2*len(s.state))
		case t.value == 0:
			verdict = s.primal()
		default:
			verdict = s.dual(math.MaxInt)
		}
		if verdict == guide.Stalled {
			return guide.GiveUp(s.ctx, s.stop)
		}
		if verdict != guide.Optimal {
			return verdict
		}
		s.afterRound(round, t, s.iterations == before)
	}
	if s.solvable {
		return guide.Optimal
	}
	return guide.GiveUp(s.ctx, fallback.SimplexCleanupLimit)
}

// afterRound makes the next round gentler, and widens the tolerances if what is left looks like noise.
func (s *solver) afterRound(round int, t tally, idle bool) {
	s.perturbationLimit, s.perturbation = 0, min(s.perturbation, max(firstPerturbation, 5*s.dualTolerance))
	switch {
	case idle && round >= 2 && t.value > 0: // a second computation did not find the same violation
		s.primalTolerance = min(2*t.value, 100*s.primalTolerance)
	case idle && round >= 2:
		s.dualTolerance = min(2*t.multiplier, 100*s.dualTolerance)
	case round >= maxRounds/3:
		s.loosen()
	case round%2 == 1:
		s.perturbation = max(s.perturbation/10, 5*s.dualTolerance)
	}
}

// loosen is for a solve that is taking so long that it may be chasing rounding errors.
func (s *solver) loosen() {
	fallback.Note(s.ctx, fallback.SimplexLooserTolerance)
	s.primalTolerance = max(s.primalTolerance, min(5*s.primalTolerance, 1e-3))
	s.dualTolerance = max(s.dualTolerance, min(5*s.dualTolerance, 1e-3))
	s.perturbation = max(s.perturbation, 5*s.dualTolerance)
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
			t.value = max(t.value, violation)
		} else if !finite(b.value) {
			t.value = math.Inf(1)
		}
	}
	for k := range int32(len(s.state)) {
		if violation := s.wrongSign(k); !(violation <= s.dualTolerance) {
			t.multiplier, t.unboxed = max(t.multiplier, violation), t.unboxed || !s.boxed(k)
		}
	}
	return t
}

// dualFromAfar is the dual method with the preparations that pay on a long way.
func (s *solver) dualFromAfar(unboxed bool) guide.Verdict {
	s.perturbCosts()
	if unboxed {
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
	const rowsPerStep, leastSteps = 12, 25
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
	s.candidates.Reset(s.m)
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
