package strategy

import (
	"context"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/interior"
	"github.com/uso-exact/uso/internal/guide/simplex"
)

// headStart is the work that the simplex method does alone. It finishes most small LPs with less.
const headStart = 5_000_000

// If the interior point finds no optimum, another LP must be solved to prove that there is none.
// The race charges it for that: confirmingIterations more, but at most twice its own work.
const confirmingIterations = 15

// solveLP presolves, and gives what is left to the given method. Automatic is a
// race of the other two, as no cheap rule tells which will be the quicker.
func solveLP(ctx context.Context, p *guide.Problem, method Method, solvable bool) (guide.Guess, Method) {
	presolved := simplex.Presolve(ctx, p)
	p = presolved.Whole // which has the same bases, and lets the other copy go
	if !mayStart(ctx, presolved.Problem) {
		return withoutBasis(p, guide.Stalled), method
	}
	if method == Automatic && !hasRoomForRival(ctx, presolved.Problem) {
		method = Simplex
	}
	viaInterior := func(ctx context.Context) simplex.Outcome { return approach(ctx, presolved, solvable) }
	var outcome simplex.Outcome
	switch method {
	case InteriorPoint:
		outcome = viaInterior(ctx)
		if outcome.IsStalled() {
			return followPath(ctx, scaled(p), false), method
		}
	case Simplex:
		outcome = presolved.Solve(ctx)
	default:
		var interiorWon bool
		outcome, interiorWon = race(ctx, presolved.Solve, viaInterior, headStart)
		method = Simplex
		if interiorWon {
			method = InteriorPoint
		}
	}
	if outcome.Basis == nil || !mayStart(ctx, p) {
		return withoutBasis(p, outcome.Verdict), method
	}
	return presolved.Restore(ctx, outcome), method
}

// approach runs the interior-point method and a crossover. Only an optimum comes with a basis.
func approach(ctx context.Context, presolved *simplex.Presolved, solvable bool) simplex.Outcome {
	end := runInterior(ctx, presolved.Problem, interior.Approach)
	switch {
	case !mayStart(ctx, presolved.Problem):
	case end.Verdict == guide.Optimal:
		return presolved.CrossOver(ctx, end.Point, end.States)
	// On a small problem pivoting is quick, and an ill-conditioned one misleads it less.
	case !solvable && len(presolved.Problem.Cost) > smallProblem:
		guide.MeterOf(ctx)(min(2*end.work, confirmingIterations*end.work/max(end.Iterations, 1)))
		return simplex.Outcome{Guess: guide.Guess{Verdict: end.Verdict}}
	}
	return simplex.Outcome{}
}
