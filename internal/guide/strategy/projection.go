package strategy

import (
	"context"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/activeset"
	"github.com/uso-exact/uso/internal/guide/interior"
)

// smallProblem is the number of columns and rows up to which pivoting needs no rival.
const smallProblem = 1000

// pivotingHeadStart is the work that pivoting does alone. An interior-point run
// takes at least ten times as much.
func pivotingHeadStart(p *guide.Problem) int {
	const workPerEntry = 300 // and per non-zero
	return headStart + workPerEntry*(len(p.Cost)+len(p.A.Index))
}

// isProjection reports whether Q is a positive diagonal.
func isProjection(p *guide.Problem) bool {
	for j := range p.Q.Columns() {
		if p.Q.Length(j) != 1 {
			return false
		}
	}
	return true
}

// A projectionEnd is a guess by pivoting, or else the end of a central path.
type projectionEnd struct {
	guide.Guess
	path pathEnd
}

// project races two methods on a projection that is known to have an optimum.
//
// The dual active-set method starts at the optimum under the equations alone,
// and adds the inequalities that this violates. Where few matter, or each moves
// few variables, it can be a hundred times as quick as the interior point, which
// pays for them all. Elsewhere it can be as much slower.
func project(ctx context.Context, p *guide.Problem) guide.Guess {
	byPivoting := func(ctx context.Context) projectionEnd {
		start := make(guide.Basis, len(p.Cost))
		for k := range start {
			if p.Lower[k] == p.Upper[k] {
				start[k] = guide.AtLower
			}
		}
		return projectionEnd{Guess: activeset.Solve(ctx, p, start, activeset.Options{Solvable: true})}
	}
	if len(p.Cost) <= smallProblem {
		return byPivoting(ctx).Guess
	}
	var stalled *pathEnd // read only if both stall by themselves, and the race has then waited for both
	viaInterior := func(ctx context.Context) projectionEnd {
		end := runInterior(ctx, p, interior.Run)
		if end.Verdict != guide.Optimal {
			stalled = &end
			return projectionEnd{}
		}
		return projectionEnd{guide.Guess{Verdict: guide.Optimal}, end}
	}
	end, interiorWon := race(ctx, byPivoting, viaInterior, pivotingHeadStart(p))
	switch {
	case interiorWon:
		return end.path.guess(ctx, p, true)
	case !end.IsStalled() || ctx.Err() != nil:
		return end.Guess
	case stalled != nil:
		return stalled.guess(ctx, p, true)
	}
	return followPath(ctx, p, true)
}
