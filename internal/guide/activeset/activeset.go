// Package activeset is the floating-point active-set method for convex QPs.
//
// Each entry of the problem has two variables, its value and its multiplier,
// and the optimality conditions are one linear equation per entry in them. An
// active set makes one variable of each pair basic, so a change of the active
// set is a column replacement in a sparse LU, as in the simplex method.
//
// The primal method picks a wrong multiplier and drives it to zero while the
// values stay within their bounds; a value that blocks joins the active set.
// The dual method is the same with the roles exchanged. It repairs starts that
// are not feasible, which warm starts seldom are.
//
// Against cycling, every limit is widened by its own random margin, so that
// each step has positive length and improves the objective. The margins shrink
// from round to round and are gone in the last.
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
	for faint := 0; ; {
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
		// A long run of faint violations is noise. Real ones among them are left
		// to the caller's next, magnified round.
		if faint++; s.violation(target) > noiseFactor*noiseFactor*s.tolerance[targets] {
			faint = 0
		} else if faint > 100+s.size/20 {
			faint, s.leniency = 0, 30*s.leniency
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
	return s.iterations > 1000+20*s.size || s.isUnstable() || s.ctx.Err() != nil
}

// isUnstable reports whether the factors have failed too often for more pivots to help.
func (s *solver) isUnstable() bool { return s.rebuilds > 100 || s.failures > 20+s.iterations/10 }
