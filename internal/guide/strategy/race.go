package strategy

import (
	"context"
	"time"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/simplex"
)

const (
	// The simplex method is the quicker on most LPs, and has this long alone.
	headStart = 150 * time.Millisecond

	// Below this many non-zeros there is not even a timer.
	racingSize = 2000
)

// solveLP runs the simplex method. If that takes long, the interior-point
// method starts beside it, and the first to find an optimum stops the other.
// No cheap rule tells beforehand which it will be.
func solveLP(ctx context.Context, p *guide.Problem) guide.Guess {
	if len(p.A.Index) < racingSize {
		return simplex.Solve(ctx, p)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	rival := make(chan guide.Guess, 1)
	timer := time.AfterFunc(headStart, func() {
		guess := followPath(ctx, scaled(p), false)
		if guess.IfSingular != nil {
			guess = guess.IfSingular()
		}
		if rival <- guess; guess.Verdict == guide.Optimal {
			stop()
		}
	})
	guess := simplex.Solve(ctx, p)
	if started := !timer.Stop(); started && guess.Verdict == guide.Stalled {
		if other := <-rival; other.Verdict == guide.Optimal {
			return other
		}
	}
	return guess
}
