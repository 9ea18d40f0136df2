package optimum

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/precise"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/rational"
)

// An estimate of a point, in 256 bits, costs a factorisation but no lifting.
// It pays when the exact point has this many words. The bar is higher for a first
// guess, which is usually right, so that its estimate is usually wasted.
const longFirstPoint, longPoint = 250, 80

// words returns the length of the longer denominator.
func words(x, y rational.Vector) int { return max(len(x.Den.Bits()), len(y.Den.Bits())) }

// precise returns the problem for the precise guide, with x and y as the origin.
func (p *Problem) precise(x, y rational.Vector) *precise.Problem {
	return &precise.Problem{
		A: p.A, Rows: p.Rows, Q: p.Q, Bounds: p.Bounds,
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
