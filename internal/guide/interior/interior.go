package interior

import (
	"context"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
)

// A Result is the best point found, whatever the verdict.
type Result struct {
	guide.Point
	Verdict guide.Verdict

	// States has AtLower or AtUpper for each entry that seems to rest on that bound,
	// AtLower for each with equal bounds, and Basic for the rest. Its equations may be singular.
	States []guide.State

	Iterations int

	// IsSharp says that States is beyond doubt: the error has settled, or is acceptable with every side decided.
	IsSharp bool
}

// Run follows the central path of p. With Unbounded, the point is feasible, as
// far as the method can tell. When ctx ends first, the verdict is Stalled unless
// the best point so far is good enough.
func Run(ctx context.Context, p *guide.Problem) Result {
	result := newForm(p).solve(ctx)
	if result.Verdict != guide.Unbounded {
		return result
	}
	// An improving ray does not show that there is a point to start from.
	costless := &guide.Problem{A: p.A, Cost: make([]float64, len(p.Cost)), Lower: p.Lower, Upper: p.Upper}
	feasibility := newForm(costless).solve(ctx)
	feasibility.Iterations += result.Iterations
	if feasibility.Verdict != guide.Infeasible {
		feasibility.Verdict = guide.Unbounded
	}
	return feasibility
}

// maxLPFactorEntries keeps the factor of an LP, for which there are other methods, within 2 GiB.
const maxLPFactorEntries = 1 << 28

// Approach is [Run] for an LP whose solution goes to a crossover, which needs
// less accuracy. With Unbounded, there may be no feasible point.
func Approach(ctx context.Context, p *guide.Problem) Result {
	f := newForm(p)
	f.forCrossover, f.maxEntries = true, maxLPFactorEntries
	return f.solve(ctx)
}

// The meter's counts for each entry and non-zero: of setting up, and of an iteration outside the Newton equations.
const formWork, iterationWork = 40, 20

// settings are what differs from one attempt to the next.
type settings struct {
	plan           func(context.Context, *kktSystem) plan
	proximalWeight float64 // the weight of the proximal terms
	startScale     float64 // a factor on the first slacks and multipliers
	equalSteps     bool    // in a QP, go equally far in the primal and the dual
}

// The first attempt has a proximal term at the level of rounding errors, which does not
// slow it. The second regularises more and starts further inside, where steps are safer.
var (
	fastSettings = settings{plan: choose, proximalWeight: 1e-16, startScale: 1}
	safeSettings = settings{plan: chooseFull, proximalWeight: 1e-11, startScale: 100, equalSteps: true}
)

// solve tries the fast settings and, if they stall, the safe ones.
func (f *form) solve(ctx context.Context) Result {
	guide.MeterOf(ctx)(formWork * (len(f.A.Index) + len(f.cost)))
	best := f.follow(ctx, fastSettings)
	iterations := best.iterations
	worthAnother := !f.forCrossover || iterations > 0
	if best.verdict == guide.Stalled && ctx.Err() == nil && worthAnother {
		fallback.Note(ctx, fallback.InteriorRestart)
		second := f.follow(ctx, safeSettings)
		iterations += second.iterations
		if second.verdict != guide.Stalled || second.error() < best.error() {
			best = second
		}
	}
	isSharp := best.error() < settled || best.error() < acceptable && best.undecided == 0
	return Result{f.restore(best.at), best.verdict, f.states(best.at, best.indicator), iterations, isSharp}
}
