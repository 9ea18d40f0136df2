package simplex

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
)

const (
	// maxRounds bounds how often the two methods clean up after each other. From
	// round noisyRound on, what is left is taken for noise and the tolerances widen.
	maxRounds, noisyRound = 24, 8

	// A cleanup may take cleanupSteps steps for each entry, and cleanupExtra more.
	// If it takes as long as a whole solve, it is chasing noise.
	cleanupSteps, cleanupExtra = 2, 500

	// Tolerances widen by toleranceStep at a time. Beyond widestTolerance a guess would be of no use.
	toleranceStep, widestTolerance = 5, 1e-3

	// A violation that only one of two computations finds is rounding error. The
	// tolerance then rises above it, but by at most the factor maxNoiseStep.
	maxNoiseStep = 100

	// A perturbation breaks no tie unless it is leastPerturbation times the tolerance.
	leastPerturbation = 5
)

// An infeasibility is what keeps a basis from being optimal.
type infeasibility struct {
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
			verdict = s.dualFromCrash(t.unboxed)
			s.maxSteps = min(s.maxSteps, s.steps+cleanupExtra+cleanupSteps*len(s.state))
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
func (s *solver) afterRound(round int, t infeasibility, idle bool) {
	s.perturbationLimit, s.perturbation = 0, min(s.perturbation, max(firstPerturbation, leastPerturbation*s.dualTolerance))
	switch {
	case idle && round >= 2 && t.value > 0: // a second computation did not find the same violation
		s.primalTolerance = min(2*t.value, maxNoiseStep*s.primalTolerance)
	case idle && round >= 2:
		s.dualTolerance = min(2*t.multiplier, maxNoiseStep*s.dualTolerance)
	case round >= noisyRound:
		s.widenTolerances()
	case round%2 == 1:
		s.perturbation = max(s.perturbation/perturbationStep, leastPerturbation*s.dualTolerance)
	}
}

// widenTolerances is for a solve that is taking so long that it may be chasing rounding errors.
func (s *solver) widenTolerances() {
	fallback.Note(s.ctx, fallback.SimplexLooserTolerance)
	s.primalTolerance = max(s.primalTolerance, min(toleranceStep*s.primalTolerance, widestTolerance))
	s.dualTolerance = max(s.dualTolerance, min(toleranceStep*s.dualTolerance, widestTolerance))
	s.perturbation = max(s.perturbation, leastPerturbation*s.dualTolerance)
}

// assess computes the point of the basis for the true bounds and costs.
func (s *solver) assess() (t infeasibility) {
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

// dualFromCrash is the dual method with the preparations that pay on a long way.
func (s *solver) dualFromCrash(unboxed bool) guide.Verdict {
	s.perturbCosts()
	if unboxed {
		if s.probeInfeasible() {
			return guide.Infeasible
		}
		s.dualPhaseOne()
	}
	return s.dual(math.MaxInt)
}

// probeInfeasible takes a few dual steps with shifted costs, and takes them back
// unless they end in a witness. Infeasibility is often local, and then shows
// long before feasible multipliers would be found.
func (s *solver) probeInfeasible() bool {
	const rowsPerStep, leastSteps = 12, 25 // a small share of a solve; a shorter probe is not worth setting up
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

// dualPhaseOne solves the problem with every finite bound at 0 and
// every infinite one at ±1, whose optimum has the least sum of wrong signs.
// Any basis of that problem is dual feasible after flips, since all its entries are
// boxed. This is Koberstein's subproblem approach.
func (s *solver) dualPhaseOne() {
	const freeBox = 1000 // draws free entries into the basis early
	for k := range int32(len(s.state)) {
		lower, upper := -float64(guide.Count(!finite(s.lower[k]))), float64(guide.Count(!finite(s.upper[k])))
		if lower < 0 && upper > 0 {
			lower, upper = -freeBox, freeBox
		}
		s.setBounds(k, lower, upper)
	}
	s.inPhaseOne = true
	s.dual(math.MaxInt)
	s.inPhaseOne = false
	s.restoreBounds()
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
