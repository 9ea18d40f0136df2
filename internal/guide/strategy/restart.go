package strategy

import (
	"context"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/activeset"
	"github.com/uso-exact/uso/internal/guide/interior"
	"github.com/uso-exact/uso/internal/guide/simplex"
)

// smallProblem is the number of columns and rows up to which pivoting needs no rival.
const smallProblem = 1000

// pivotingHeadStart is the work that pivoting does alone. An interior-point run
// takes three to thirty times as much.
func pivotingHeadStart(p *guide.Problem) int {
	const workPerEntry = 100 // and per non-zero
	return headStart + workPerEntry*(len(p.Cost)+len(p.A.Index))
}

// Restart solves a scaled problem that has an optimum, given the basis of a similar one.
//
// If the two are not so similar after all, that takes a pivot for each of many
// entries, and with a dense row or column each pivot touches them all. So pivoting
// on a large problem races the interior point, which starts from nothing.
func (g Guide) Restart(ctx context.Context, p *guide.Problem, start guide.Basis) guide.Guess {
	if !mayStart(ctx, p) {
		return withoutBasis(p, guide.Stalled)
	}
	if p.Q != nil {
		return restartQP(ctx, p, start)
	}
	byPivoting := func(ctx context.Context) guide.Guess { return g.Resume(ctx, p, start, true) }
	if len(p.Cost) <= smallProblem || g.First == Simplex || !hasRoomForRival(ctx, p) {
		return byPivoting(ctx)
	}
	viaInterior := func(ctx context.Context) guide.Guess {
		presolved := simplex.Presolve(ctx, p)
		outcome := approach(ctx, presolved, true)
		if outcome.Verdict == guide.Optimal {
			if guess := presolved.Restore(ctx, outcome); guess.Verdict == guide.Optimal {
				return guess
			}
		}
		return guide.Guess{}
	}
	guess, _ := race(ctx, byPivoting, viaInterior, pivotingHeadStart(p))
	return guess
}

// restartQP leaves the crossover out of the race, since it is often put off until the basis proves singular.
func restartQP(ctx context.Context, p *guide.Problem, start guide.Basis) guide.Guess {
	byPivoting := func(ctx context.Context) guide.Guess {
		return activeset.Solve(ctx, p, start, activeset.Options{Solvable: true})
	}
	if len(p.Cost) <= smallProblem {
		return byPivoting(ctx)
	}
	if !hasRoomForRival(ctx, p) {
		return followPath(ctx, p, true)
	}
	var end pathEnd
	viaInterior := func(ctx context.Context) guide.Guess {
		if end = runInterior(ctx, p, interior.Run); end.Verdict != guide.Optimal {
			return guide.Guess{}
		}
		return guide.Guess{Verdict: guide.Optimal}
	}
	guess, interiorWon := race(ctx, byPivoting, viaInterior, pivotingHeadStart(p))
	switch {
	case !interiorWon && (!guess.IsStalled() || ctx.Err() != nil):
		return guess
	case end.States == nil: // pivoting gave up within its head start
		return followPath(ctx, p, true)
	}
	return end.guess(ctx, p, true)
}
