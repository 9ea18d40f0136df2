package strategy

import (
	"context"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/activeset"
)

// pivotingStart is the work, for each entry and non-zero, that pivoting on a
// projection does alone. An interior-point run takes at least ten times as much.
const pivotingStart = 300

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
	viaInterior := func(ctx context.Context) projectionEnd {
		end := runInterior(ctx, p)
		return projectionEnd{guide.Guess{Verdict: end.Verdict}, end}
	}
	end, interiorWon := race(ctx, byPivoting, viaInterior, headStart+pivotingStart*(len(p.Cost)+len(p.A.Index)))
	if interiorWon {
		return end.path.guess(ctx, p, true)
	}
	return end.Guess
}
