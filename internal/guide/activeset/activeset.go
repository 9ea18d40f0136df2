package activeset

import (
	"context"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
)

// Options adjust a run.
type Options struct {
	// Solvable says that the problem is known to have an optimum, so that
	// evidence against one is rounding noise.
	Solvable bool

	// Near, if set, is an approximate optimum whose active set the start
	// describes. The start may then be singular at little cost.
	Near *guide.Point
}

const (
	// A solve may take pivotsPerEntry pivots for each entry, far more than is usual, and extraPivots.
	pivotsPerEntry, extraPivots = 20, 1000

	// The factors are unstable after maxRebuilds singular active sets, or once more
	// than one update in pivotsPerFailure has failed, not counting freeFailures.
	maxRebuilds, pivotsPerFailure, freeFailures = 100, 10, 20

	// Small violations are noise if there are noisyRun of them in a row, and one more for every
	// entriesPerNoise entries. The tolerances then widen by toleranceStep.
	noisyRun, entriesPerNoise, toleranceStep = 100, 20, 30
)

// margins are the widenings of successive rounds, in units of the tolerance.
var margins = [...]float64{300, 10, 1, 1, 0, 0}

// Solve improves any start to an optimal basis of p, which the caller has
// scaled so that the violations that matter are about 1.
func Solve(ctx context.Context, p *guide.Problem, start guide.Basis, options Options) guide.Guess {
	s := newSolver(ctx, p, start, options)
	verdict := s.run()
	return guide.Guess{Verdict: verdict, Basis: s.state, Witness: -1, Iterations: s.iterations}
}

func (s *solver) run() guide.Verdict {
	if s.Near != nil {
		s.crossOver()
	} else {
		s.rebuild()
	}
	for _, s.margin = range margins {
		s.settle()
		if s.worst(values) < 0 && s.worst(multipliers) < 0 {
			return guide.Optimal
		}
		if verdict := s.phase(values); verdict != guide.Optimal {
			return verdict
		}
		if verdict := s.phase(multipliers); verdict != guide.Optimal {
			return verdict
		}
	}
	return guide.Optimal
}

// phase removes the violations of one kind of variable, and keeps those of the
// other kind from growing.
func (s *solver) phase(targets kind) guide.Verdict {
	clear(s.widening)
	s.resetWeights()
	for small := 0; ; {
		if s.isUnstable() {
			return guide.GiveUp(s.ctx, fallback.ActiveSetUnstable)
		}
		if s.exhausted() {
			return guide.GiveUp(s.ctx, fallback.ActiveSetIterationLimit)
		}
		target := s.worst(targets)
		if target < 0 {
			return guide.Optimal
		}
		// A long run of small violations is noise. Real ones among them are left
		// to the caller's next, magnified round.
		if small++; s.violation(target) > noiseFactor*noiseFactor*s.tolerance[targets] {
			small = 0
		} else if small > noisyRun+s.size/entriesPerNoise {
			small, s.toleranceScale = 0, toleranceStep*s.toleranceScale
			s.recompute()
			continue
		}
		if s.correct(target) {
			continue
		}
		if !s.Solvable && s.violation(target) > noiseFactor*s.tolerance[targets] {
			return [...]guide.Verdict{values: guide.Infeasible, multipliers: guide.Unbounded}[targets]
		}
		s.ignore(target)
	}
}

// exhausted reports whether the solve must end.
func (s *solver) exhausted() bool {
	return s.iterations > extraPivots+pivotsPerEntry*s.size || s.isUnstable() || s.ctx.Err() != nil
}

// isUnstable reports whether the factors have failed too often for more pivots to help.
func (s *solver) isUnstable() bool {
	return s.rebuilds > maxRebuilds || s.failures > freeFailures+s.iterations/pivotsPerFailure
}
