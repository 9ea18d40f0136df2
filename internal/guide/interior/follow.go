package interior

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
)

const (
	// An iterate with an error below acceptable is Optimal, if no better one is found.
	acceptable = 1e-8
	// A residual below settled is as good as gone.
	settled = 1e-11
	// A run is done at sharpGap if every side is decided, and at exhaustedGap in any case.
	sharpGap, exhaustedGap = 1e-13, 1e-20

	// A run for a crossover may leave one side in undecidedShare undecided.
	undecidedShare = 200
	// It settles for this error once its steps are poor.
	roughlyAcceptable = 1e-6

	// A ray of convincing strength (see rays.go) ends a run. A plausible one explains a run that stalls.
	convincing, plausible = 1e7, 1e4

	// An ordinary run takes a few dozen iterations.
	maxIterations = 300
	// A run ends after patience iterations without progress, or finalPatience once it is acceptable.
	patience, finalPatience = 20, 3
	// Progress is a fall to progressRatio of the last mark.
	progressRatio = 0.8
)

// A record is the best iterate of a run, and the run's outcome.
type record struct {
	quality
	at        *variables
	indicator []float64 // by side; see indicate
	undecided int

	undecidedBefore int // at the best iterate before this one

	verdict    guide.Verdict
	iterations int
}

// done reports whether further iterations would tell no more. With curvature, a side's
// slack and multiplier may both vanish. It is never decided, and either state will do.
func (r *record) done(isCurved bool) bool {
	hasSettled := r.undecided == 0 || isCurved && r.undecided >= r.undecidedBefore
	return r.infeasibility() < settled && (r.gap < exhaustedGap || r.gap < sharpGap && hasSettled)
}

func (r *record) nearlyDone(poorStep bool) bool {
	if poorStep {
		return r.error() < roughlyAcceptable
	}
	return r.error() < acceptable && (r.gap < settled || r.undecided <= len(r.indicator)/undecidedShare)
}

// endsWithoutFactor makes the iterate the best if the step to it has decided
// nearly all sides, which saves factoring once more for the indicators.
func (p *path) endsWithoutFactor(best *record) bool {
	if !(p.error() < acceptable) || best.iterations == 0 || !p.beats(best.quality) {
		return false
	}
	indicator := p.target // free until the next prediction
	for t, s := range p.at.s {
		indicator[t] = p.at.z[t]/best.at.z[t] - s/best.at.s[t]
	}
	if countUndecided(indicator) > len(indicator)/undecidedShare {
		return false
	}
	best.quality, best.at = p.quality, p.at
	copy(best.indicator, indicator)
	return true
}

// beats reports whether q is the better iterate. Residuals near the rounding
// error come and go, and must not hide progress in the gap.
func (q quality) beats(other quality) bool {
	if q.infeasibility() < settled && other.infeasibility() < settled && q.gap != other.gap {
		return q.gap < other.gap
	}
	return q.error() < other.error()
}

// follow iterates until the run is done, diverges or stalls.
func (f *form) follow(ctx context.Context, s settings) *record {
	inf := math.Inf(1)
	best := &record{quality: quality{inf, inf, inf, inf, inf, inf}, at: f.newVariables()}
	best.indicator = make([]float64, len(f.sides))
	if f.contradictory {
		best.verdict = guide.Infeasible
		return best
	}
	solver := newKKTSolver(ctx, &f.kktSystem, s.plan(ctx, &f.kktSystem))
	if solver == nil {
		best.verdict = guide.GiveUp(ctx, fallback.InteriorFactorTooLarge)
		return best
	}
	p := newPath(f, s, solver)
	if p.start(ctx) != nil {
		return best
	}
	var ray diagnosis
	marks, idle := best.quality, 0
	for ; best.iterations < maxIterations && ctx.Err() == nil; best.iterations++ {
		guide.MeterOf(ctx)(iterationWork * (len(p.A.Index)/4 + 4*len(p.sides)))
		p.measure()
		if math.IsNaN(p.gap) || p.forCrossover && p.endsWithoutFactor(best) || p.predict(ctx) != nil {
			break
		}
		if p.beats(best.quality) {
			best.undecidedBefore = best.undecided
			best.quality, best.undecided = p.quality, p.indicate(best.indicator)
			p.keep(best.at)
		}
		limit := finalPatience
		if best.error() >= acceptable {
			limit = patience
			p.lookForRays(&ray)
		}
		idle++
		if marks.lowerTo(p.quality) {
			idle = 0
		}
		isDone := best.done(len(p.Q.Index) > 0) || p.forCrossover && best.nearlyDone(p.poorStep)
		if isDone || ray.strength > convincing || idle >= limit {
			break
		}
		p.advance()
	}
	switch {
	case best.error() < acceptable, p.forCrossover && best.error() < roughlyAcceptable:
		best.verdict = guide.Optimal
	case ray.strength > plausible:
		best.verdict = ray.verdict
	case math.IsNaN(p.gap):
		best.verdict = guide.GiveUp(ctx, fallback.InteriorOverflow)
	case best.iterations == maxIterations:
		best.verdict = guide.GiveUp(ctx, fallback.InteriorIterationLimit)
	default:
		best.verdict = guide.GiveUp(ctx, fallback.InteriorNoProgress)
	}
	return best
}

// lowerTo takes over each measure of now that is clearly lower, and reports
// whether one of them still stood in the way.
func (q *quality) lowerTo(now quality) (progress bool) {
	take := func(mark *float64, v float64, matters bool) {
		if v < *mark*progressRatio {
			*mark, progress = v, progress || matters
		}
	}
	take(&q.primalSum, now.primalSum, now.primalError > settled)
	take(&q.dualSum, now.dualSum, now.dualError > settled)
	take(&q.mu, now.mu, now.gap > settled || now.infeasibility() < settled)
	return progress
}
