package optimum

import (
	"context"
	"errors"
	"slices"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/precise"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/rational"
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

// violationSizes are what a round of refinement magnifies the largest violation
// to. If the first size brings no progress, the violations that matter may be far
// smaller than the largest, and the second lifts them above a guide's tolerance.
var violationSizes = [...]float64{1, 1e4}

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
	var best record
	allowance := p.preciseWork()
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
		allowance -= p.exactWork(point)
		if idle == len(violationSizes) || allowance < 0 || guess.Verdict == guide.Stalled && guess.Iterations > 0 {
			return p.raisePrecision(ctx, best.point, solvable)
		}
		guess = g.Resume(ctx, p.magnified(point.Readings, violationSizes[idle]), slices.Clone(point.Basis), solvable)
		if words(point.X, point.Y) >= longPoint {
			guess = p.refineByEstimates(ctx, g, guess, words(point.X, point.Y))
		}
	}
	return nil, guess, ctx.Err()
}

// preciseWork estimates the precise guide's work if the problem were dense, in the
// unit of exactWork. Once refinement has used that much, it hands over to the precise
// guide. That matters for a small problem with long numbers, where float64 can crawl
// through dozens of rounds that each take longer than the precise guide's whole run.
func (p *Problem) preciseWork() float64 {
	size := float64(len(p.Bounds))
	return size * size * size
}

// exactWork is about what it took to find a point: a pass over the matrices for each word.
func (p *Problem) exactWork(point *Point) float64 {
	return float64(words(point.X, point.Y)) * float64(len(p.A.Index)+len(p.Q.Index))
}

// RaisePrecision is [Problem.Refine] for a guess that has misled float64.
func (p *Problem) RaisePrecision(ctx context.Context, guess guide.Guess) (*Point, guide.Guess, error) {
	point, err := p.evaluate(ctx, guess)
	if err != nil {
		return nil, guess, err
	}
	return p.raisePrecision(ctx, point, false)
}

// raisePrecision goes on with ever longer numbers.
// Each run is measured from the exact point at which the one before has ended.
func (p *Problem) raisePrecision(ctx context.Context, from *Point, solvable bool) (*Point, guide.Guess, error) {
	// A basis with more than this share of violations is mostly noise, and is
	// worse conditioned than those on the way from the slack basis.
	const noisyShare = 1.0 / 8
	fallback.Note(ctx, fallback.MoreDigits)
	var guess guide.Guess
	var err error
	if violated, _ := from.violations(); float64(violated) > noisyShare*float64(len(p.Bounds)) {
		from, err = p.evaluate(ctx, guide.Guess{Basis: p.SlackBasis()})
		if err != nil {
			return nil, guess, err
		}
	}
	for level := 0; level < len(precise.Precisions); {
		before, _ := from.violations()
		guess = precise.Solve(ctx, p.precise(from.X, from.Y), from.Basis, precise.Precisions[level])
		if ctx.Err() != nil || !solvable && (guess.Verdict == guide.Infeasible || guess.Verdict == guide.Unbounded) {
			return nil, guess, ctx.Err()
		}
		if guess.Iterations > 0 {
			from, err = p.evaluate(ctx, guess)
		}
		if err != nil || from.IsOptimal() {
			return from, guess, err
		}
		// A run that ends well but too soon may only have begun too far away to see the rest.
		if after, _ := from.violations(); guess.Verdict != guide.Optimal || after >= before {
			level++
		}
	}
	if !solvable {
		return nil, guess, nil
	}
	return nil, guess, ErrStuck
}

// A record tracks how near refinement has come.
type record struct {
	point   *Point // the one with the fewest violations
	fewest  int
	largest float64 // the least that the largest violation has been
}

// update takes in a point, and reports whether it is progress.
func (r *record) update(point *Point) (progress bool) {
	// A round that works gains about nine digits. With under three, it has only moved the error around.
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

// An estimate of a point, in 256 bits, costs a factorisation but no lifting.
// It pays when the exact point has this many words. The bar is higher for a first
// guess, which is usually right, so that its estimate is usually wasted.
const longFirstPoint, longPoint = 250, 80

// words returns the length of the longer denominator.
func words(x, y rational.Vector) int { return max(len(x.Den.Bits()), len(y.Den.Bits())) }

// precise returns the problem for the precise guide, with x and y as the origin.
func (p *Problem) precise(x, y rational.Vector) *precise.Problem {
	return &precise.Problem{
		A: p.A, Rows: p.Rows(), Q: p.Q, Bounds: p.Bounds,
		Values:      [2]rational.Vector{x, p.RowValues(x, sparse.All(y.Len()))},
		Multipliers: [2]rational.Vector{p.ColumnMultipliers(x, y, sparse.All(x.Len())), y},
	}
}

// refineByEstimates is iterative refinement with estimates in place of exact points
// of the given length. A model whose values fall off by orders of magnitude takes
// a round for every nine of them, and only the last round need be exact.
func (p *Problem) refineByEstimates(ctx context.Context, g Guide, guess guide.Guess, length int) guide.Guess {
	const (
		mostRounds       = 12 // more than it takes to use up the 77 digits of an estimate
		nonzerosPerEntry = 4  // how many non-zeros cost the exact solve as much as one unknown
		wordsPerProduct  = 8  // keeps a factorisation that fills in to a small part of the exact solve
	)
	n, m := p.Size()
	mostProducts := length * (len(p.Bounds) + len(p.A.Index)/nonzerosPerEntry) / wordsPerProduct
	estimate := precise.Estimator(ctx, p.precise(rational.NewVector(n), rational.NewVector(m)), mostProducts)
	var best record
	for range mostRounds {
		if guess.Verdict != guide.Optimal {
			break
		}
		e, ok := estimate(p.legal(guess.Basis))
		point := &Point{Readings: Readings(e)}
		if !ok || point.IsOptimal() || !best.update(point) {
			break
		}
		next := g.Resume(ctx, p.magnified(point.Readings, 1), slices.Clone(guess.Basis), true)
		if next.Verdict != guide.Optimal || next.Iterations == 0 {
			break
		}
		guess = next
	}
	return guess
}
