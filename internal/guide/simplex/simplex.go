package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/presolve"
)

// Resume solves p from the given basis, which it repairs if necessary and does
// not change. It neither presolves nor scales: the violations that matter
// should be about 1, and those below 1e-9 are ignored. If rounding errors
// prove larger than that, it ignores more.
//
// If the problem is known to be solvable, what looks like a proof to the contrary
// is rounding noise, and is set aside.
func Resume(ctx context.Context, p *guide.Problem, start guide.Basis, solvable bool) guide.Guess {
	s := newSolver(ctx, p)
	s.solvable = solvable
	s.install(start)
	return s.guess(s.optimize(resumeTolerance))
}

// Solve solves p from nothing: it scales and presolves, solves what is left,
// and checks the outcome on p itself.
func Solve(ctx context.Context, p *guide.Problem) guide.Guess {
	presolved := Presolve(ctx, p)
	return presolved.Restore(ctx, presolved.Solve(ctx))
}

// SolveFrom is [Solve] from the basis of a similar problem, without presolve.
func SolveFrom(ctx context.Context, p *guide.Problem, start guide.Basis) guide.Guess {
	s := newSolver(ctx, normalized(p))
	return s.guess(s.finish(guide.Guess{Basis: start}))
}

// finish confirms or corrects a guess that was made on another form of the problem.
func (s *solver) finish(g guide.Guess) guide.Verdict {
	s.install(g.Basis)
	s.iterations = g.Iterations
	if g.Verdict == guide.Infeasible && s.provesInfeasible(g.Witness) {
		return guide.Infeasible
	}
	return s.optimize(tightTolerance)
}

// solveCold solves from a crash basis, unless the given row, or none, is infeasible by itself.
func (s *solver) solveCold(conflict int) guide.Verdict {
	if conflict != none {
		s.install(s.rowBasis())
		if s.provesInfeasible(conflict) {
			return guide.Infeasible
		}
	}
	if dual := presolve.Dualize(s.given); dual != nil {
		other := newSolver(s.ctx, dual.Problem)
		verdict := other.solveFromCrash()
		return s.finish(dual.Restore(other.guess(verdict), other.multiplier))
	}
	return s.solveFromCrash()
}

func (s *solver) solveFromCrash() guide.Verdict {
	s.install(s.crash())
	s.cold = true
	return s.optimizeInTwoSteps()
}

// optimizeInTwoSteps goes most of the way with loose tolerances.
func (s *solver) optimizeInTwoSteps() guide.Verdict {
	verdict := s.optimize(looseTolerance)
	if verdict == guide.Optimal {
		s.cold = false
		verdict = s.optimize(tightTolerance)
	}
	return verdict
}

// evidence returns the multipliers that show the verdict, in the form that presolve takes.
func (s *solver) evidence(verdict guide.Verdict) []float64 {
	if verdict == guide.Infeasible {
		clear(s.cost)
		p := slices.Index(s.basic, int32(s.witness))
		sign := math.Copysign(1, s.basics[p].violation())
		s.cost[s.witness] = sign
		s.computeMultipliers(false)
		s.multiplier[s.witness] = -sign
	}
	return s.multiplier
}
