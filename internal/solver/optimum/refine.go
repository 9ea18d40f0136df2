package optimum

import (
	"context"
	"errors"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/precise"
)

// A Guide guesses optimal bases. Nothing that it returns is trusted.
type Guide interface {
	// Start solves a problem from nothing. If solvable is set, the problem is
	// known to have an optimum.
	Start(ctx context.Context, p *guide.Problem, solvable bool) guide.Guess

	// Resume solves a problem, scaled so that the violations that matter are
	// about 1, from a basis that may be singular.
	Resume(ctx context.Context, p *guide.Problem, start guide.Basis, solvable bool) guide.Guess

	// Restart solves a problem that has an optimum, given the basis of a similar one.
	Restart(ctx context.Context, p *guide.Problem, start guide.Basis) guide.Guess
}

// ErrStuck says that no optimal basis was found, although there may be one.
var ErrStuck = errors.New("no optimal basis was found")

// firstRoundSize is how large the data are made for a first solve. It leaves a
// guide's tolerance some way above the rounding errors of the largest.
const firstRoundSize = 1e3

// Optimize returns an optimum of a problem that is known to have one. The start
// is a basis of a similar problem, or nil.
func (p *Problem) Optimize(ctx context.Context, g Guide, start guide.Basis) (*Point, error) {
	var guess guide.Guess
	if start == nil {
		guess = g.Start(ctx, p.magnified(p.origin(), firstRoundSize), true)
	} else {
		guess = g.Restart(ctx, p.magnified(p.origin(), firstRoundSize), start)
	}
	point, _, err := p.Refine(ctx, g, guess, true)
	return point, err
}

// Refine improves a guess until it is exactly optimal. Unless the problem is
// known to be solvable, it may instead return no point and the guess of a guide
// that believes that there is none.
func (p *Problem) Refine(ctx context.Context, g Guide, guess guide.Guess, solvable bool) (*Point, guide.Guess, error) {
	// A round without progress is followed by one at another magnification.
	sizes := [...]float64{1, 1e4}
	var best record
	if words(p.Cost, p.Shift) >= longFirstPoint {
		guess = p.refineByEstimates(ctx, g, guess, words(p.Cost, p.Shift))
	}
	for idle := 0; solvable || guess.Verdict == guide.Optimal || guess.Verdict == guide.Stalled; {
		point, err := p.evaluate(ctx, guess)
		if err != nil || point.IsOptimal() {
			return point, guess, err
		}
		idle++
		if best.update(point) {
			idle = 0
		}
		if idle == len(sizes) || guess.Verdict == guide.Stalled && guess.Iterations > 0 {
			return p.raisePrecision(ctx, best.point, solvable)
		}
		guess = g.Resume(ctx, p.magnified(point.Readings, sizes[idle]), slices.Clone(point.Basis), solvable)
		if words(point.X, point.Y) >= longPoint {
			guess = p.refineByEstimates(ctx, g, guess, words(point.X, point.Y))
		}
	}
	return nil, guess, ctx.Err()
}

// RaisePrecision is [Problem.Refine] for a guess that has misled float64.
func (p *Problem) RaisePrecision(ctx context.Context, guess guide.Guess) (*Point, guide.Guess, error) {
	point, err := p.evaluate(ctx, guess)
	if err != nil {
		return nil, guess, err
	}
	return p.raisePrecision(ctx, point, false)
}

// raisePrecision goes on with ever longer numbers, and at last with exact ones.
func (p *Problem) raisePrecision(ctx context.Context, from *Point, solvable bool) (*Point, guide.Guess, error) {
	guess := guide.Guess{Basis: from.Basis, Witness: -1}
	// A basis that is mostly noise is worse conditioned than those on the way from nothing.
	violated, _ := from.violations()
	if violated > len(p.Bounds)/8 {
		guess.Basis = p.SlackBasis()
	}
	for _, bits := range precise.Precisions {
		start, err := p.factorRepaired(ctx, guess.Basis)
		if err != nil {
			return nil, guess, err
		}
		guess = precise.Solve(ctx, p.precise(), start.basis, bits)
		if guess.Verdict == guide.Optimal {
			point, err := p.evaluate(ctx, guess)
			if err != nil || point.IsOptimal() {
				return point, guess, err
			}
		} else if guess.Verdict != guide.Stalled && !solvable {
			return nil, guess, ctx.Err()
		}
	}
	if !solvable {
		return nil, guess, ctx.Err()
	}
	point, err := p.evaluate(ctx, guess)
	if err == nil {
		point, err = p.pivotExactly(ctx, point)
	}
	return point, guess, err
}

// A record tracks how near refinement has come.
type record struct {
	point   *Point // the one with the fewest violations
	fewest  int
	largest float64 // the least that the largest violation has been
}

// update takes in a point, and reports whether it is progress.
func (r *record) update(point *Point) (progress bool) {
	const gain = 1e3
	count, largest := point.violations()
	if r.point == nil || gain*largest < r.largest {
		r.largest, progress = largest, true
	}
	if r.point == nil || count < r.fewest {
		r.point, r.fewest, progress = point, count, true
	}
	return progress
}

// violations returns how many entries violate a condition, and the largest amount.
func (r Readings) violations() (count int, largest float64) {
	for k := range r.Multiplier {
		primal, dual := r.Violations(k)
		if primal > 0 || dual > 0 {
			count, largest = count+1, max(largest, primal, dual)
		}
	}
	return count, largest
}
