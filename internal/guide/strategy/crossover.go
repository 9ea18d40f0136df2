package strategy

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/activeset"
	"github.com/uso-exact/uso/internal/guide/interior"
	"github.com/uso-exact/uso/internal/guide/simplex"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// An interior optimum says which bounds are active, but a basis must also be
// non-singular. It is not if the optimum is not unique (too few bounds are active)
// or its multipliers are not (the active bounds are dependent). A crossover mends
// both, at the price of two LU factorisations. A problem whose optimum is
// sharp is spared that until the exact solve finds its active set singular.

const (
	// A problem is large from this many columns and rows on.
	largeProblem = 5000

	// Active rows are unlikely to be dependent if there are freePerActive free columns for each.
	freePerActive = 100

	// Looking for dependent bounds may add one part in releaseShare to the work of the interior point.
	releaseShare = 8

	// More loose columns than this are moved to a vertex on the LP's
	// factors, which is safer and quicker than pushing each on the QP's.
	manyPushes = 100
)

// A pathEnd is the result of the interior-point method, with the work that it took.
type pathEnd struct {
	interior.Result
	work int
}

func runInterior(
	ctx context.Context, p *guide.Problem, run func(context.Context, *guide.Problem) interior.Result,
) (end pathEnd) {
	if !mayStart(ctx, p) {
		return end
	}
	meter := guide.MeterOf(ctx)
	count := func(work int) {
		end.work += work
		meter(work)
	}
	end.Result = run(guide.WithMeter(ctx, count), p)
	guide.Arrived.Report(ctx, end.work)
	return end
}

// followPath runs the interior-point method and turns its result into a basis.
func followPath(ctx context.Context, p *guide.Problem, solvable bool) guide.Guess {
	return runInterior(ctx, p, interior.Run).guess(ctx, p, solvable)
}

// guess turns the end of the central path into a basis, by the cheapest way that is likely to work.
func (end pathEnd) guess(ctx context.Context, p *guide.Problem, solvable bool) guide.Guess {
	if !mayStart(ctx, p) {
		return withoutBasis(p, guide.Stalled)
	}
	if !solvable && (end.Verdict == guide.Infeasible || end.Verdict == guide.Unbounded) {
		return guide.Guess{Verdict: end.Verdict, Basis: end.States, Witness: -1}
	}
	viaVertex := func() guide.Guess {
		states := towardsVertex(ctx, p, end.Result)
		if !mayStart(ctx, p) {
			return withoutBasis(p, guide.Stalled)
		}
		return activeset.Solve(ctx, p, states, activeset.Options{Solvable: solvable, Near: &end.Point})
	}
	if !end.IsSharp {
		return viaVertex()
	}
	// A projection's values are unique, so only dependent bounds can make its active set singular.
	byReleasing := func() guide.Guess {
		return unconfirmed(ctx, simplex.ReleaseDependent(ctx, p, end.Multiplier, end.States), viaVertex)
	}
	if solvable && isProjection(p) {
		if len(p.Cost) >= largeProblem && !mayBeDependent(p, end.States) {
			return unconfirmed(ctx, end.States, byReleasing)
		}
		return byReleasing()
	}
	// With more loose entries than rows, the optimum is not unique, and its active set is singular.
	if len(looseEntries(p, end.States)) > p.A.Rows {
		return viaVertex()
	}
	if mayBeDependent(p, end.States) {
		if states, isReleased := releaseWithin(ctx, p, end.Result, end.work/releaseShare); isReleased {
			return unconfirmed(ctx, states, viaVertex)
		}
		if isProjection(p) {
			return unconfirmed(ctx, end.States, byReleasing)
		}
	}
	return unconfirmed(ctx, end.States, viaVertex)
}

// unconfirmed returns an active set that has not been factored, and the way on if it proves singular.
func unconfirmed(ctx context.Context, states guide.Basis, crossOver func() guide.Guess) guide.Guess {
	return guide.Guess{Verdict: guide.Optimal, Basis: states, Witness: -1, IfSingular: func() guide.Guess {
		if len(states) >= largeProblem { // on a smaller one, the attempt costs too little to report
			fallback.Note(ctx, fallback.CrossoverNeeded)
		}
		return crossOver()
	}}
}

// mayBeDependent reports false if the active rows are very few beside the free columns.
func mayBeDependent(p *guide.Problem, states guide.Basis) bool {
	free, active := 0, 0
	for k, state := range states {
		if k < p.A.Columns() && state == guide.Basic {
			free++
		} else if k >= p.A.Columns() && state != guide.Basic {
			active++
		}
	}
	return active*freePerActive > free
}

// releaseWithin returns the active set of an interior optimum without its
// dependent bounds. It reports false if finding those takes more than the given work.
func releaseWithin(ctx context.Context, p *guide.Problem, end interior.Result, budget int) (guide.Basis, bool) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	spend := func(work int) {
		budget -= work
		if budget < 0 {
			stop()
		}
	}
	released := simplex.ReleaseDependent(guide.WithMeter(ctx, spend), p, end.Multiplier, end.States)
	return released, ctx.Err() == nil
}

// looseEntries lists those that neither a bound nor curvature holds in place.
func looseEntries(p *guide.Problem, states guide.Basis) []int {
	return sparse.Where(len(states), func(k int) bool {
		isCurved := p.Q != nil && k < p.Q.Columns() && p.Q.Length(k) > 0
		return states[k] == guide.Basic && !isCurved
	})
}

// towardsVertex returns the active set of an interior optimum. If the optimal
// face is wide, it first adds the bounds that are active at one of its vertices.
func towardsVertex(ctx context.Context, p *guide.Problem, end interior.Result) guide.Basis {
	states, loose := slices.Clone(end.States), looseEntries(p, end.States)
	// Each row can determine one loose entry, and the others need a push. A large problem
	// gets here only if its active set is singular or in doubt, so there the rows are not counted on.
	held := p.A.Rows
	if len(p.Cost) >= largeProblem {
		held = 0
	}
	if len(loose) <= held+manyPushes || end.Verdict != guide.Optimal {
		return states
	}
	face := &guide.Problem{A: p.A, Cost: make([]float64, len(p.Cost))}
	face.Lower, face.Upper = slices.Clone(end.Value), slices.Clone(end.Value)
	onFace := slices.Repeat(guide.Basis{guide.AtLower}, len(states))
	for k, state := range states {
		switch state {
		case guide.AtLower:
			face.Lower[k], face.Upper[k] = p.Lower[k], p.Lower[k]
		case guide.AtUpper:
			face.Lower[k], face.Upper[k] = p.Upper[k], p.Upper[k]
		}
	}
	for _, k := range loose {
		face.Lower[k], face.Upper[k], onFace[k] = p.Lower[k], p.Upper[k], guide.Basic
	}
	vertex := simplex.VertexNear(ctx, face, end.Value, onFace)
	for _, k := range loose {
		states[k] = vertex[k]
	}
	return states
}
