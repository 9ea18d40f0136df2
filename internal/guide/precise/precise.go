// Package precise is the guide for LPs and convex QPs on which float64 fails. It
// is written once, over numbers of 128 to 4096 bits, and starts from any basis.
//
// Each entry of a problem has two variables, its value and its multiplier, and
// the optimality conditions are one linear equation per entry in them. A basis
// holds one variable of each pair still, and is optimal if the others are within
// their limits: a value within its bounds, a multiplier of the right sign.
//
// The method is parametric principal pivoting. It widens each limit of the start
// by λ times a random amount, enough for the start to be optimal at λ = 1, and
// follows the optimum as λ falls to 0. Between pivots every variable is linear
// in λ. When one reaches its limit it is held there, and its partner is set free.
// If that alone would be singular, as it always is in an LP, the partner moves
// until a second variable blocks it, and that pair is exchanged too. The amounts
// are random, so no two limits are reached at once and no basis comes twice.
//
// Nothing here needs scaled data or a tolerance in the problem's units, which is
// what makes models with coefficients of all sizes hard in float64. A run gives
// up as soon as two ways to compute a number disagree or a basis does come twice,
// and the caller goes on from its last basis with more digits.
//
// A sparse basis is kept as factors (product.go), and a dense one as a tableau
// (tableau.go), on which an LP first takes greedy pivots (greedy.go).
package precise

import (
	"context"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Problem is
//
//	minimise cᵀx + ½xᵀQx  subject to Bounds on x and then on Ax + shift.
//
// It is given by what c and the shift make of the values and the multipliers at
// one x and y, the origin. All variables are measured from there.
type Problem struct {
	A, Rows, Q *sparse.Matrix[rational.Number] // Rows is Aᵀ; Q has both triangles
	Bounds     []model.Bounds

	Values, Multipliers [2]rational.Vector // at the origin: of the columns, and of the rows
}

// Precisions are the lengths in bits that [Solve] offers, in rising order.
var Precisions = [...]int{128, 256, 384, 512, 1024, 2048, 4096}

// Solve pivots from a non-singular basis, with numbers of at least the given
// length or else the longest. The verdict Stalled asks for more digits.
func Solve(ctx context.Context, p *Problem, start guide.Basis, bits int) guide.Guess {
	switch {
	case bits <= 128:
		return solve[[2]uint64](ctx, p, start)
	case bits <= 256:
		return solve[[4]uint64](ctx, p, start)
	case bits <= 384:
		return solve[[6]uint64](ctx, p, start)
	case bits <= 512:
		return solve[[8]uint64](ctx, p, start)
	case bits <= 1024:
		return solve[[16]uint64](ctx, p, start)
	case bits <= 2048:
		return solve[[32]uint64](ctx, p, start)
	}
	return solve[[64]uint64](ctx, p, start)
}

// solve tries a tableau where one suits. If it is the pairs that lack digits, and
// not the floats, it goes on without them. They never have the last word on a
// ray, since a rate that they have lost would make one.
func solve[M mantissa](ctx context.Context, p *Problem, start guide.Basis) guide.Guess {
	const tableauRuns, headway = 3, 100 // a run that makes so many pivots earns another
	const longWords = 16
	rounded, err := round[M](ctx, p)
	if err != nil {
		return guide.Guess{Basis: start, Witness: -1}
	}
	inPairs, pivots := p.suitsTableau(ctx), 0
	for run := 1; ; run++ {
		s, source := newSolver(ctx, rounded, start), newProductForm(ctx, rounded.columns)
		s.inverse = source
		if inPairs {
			s.inverse = newTableau(source, len(p.Q.Index) == 0)
		}
		verdict := s.follow()
		start, pivots = s.states, pivots+s.pivots
		// Where even long floats fail, it is more likely the pairs' range that is too narrow.
		lacksDigits := s.basic == nil && len(s.lambda.words) < longWords
		if verdict == guide.Optimal || !inPairs || lacksDigits || ctx.Err() != nil {
			return guide.Guess{Verdict: verdict, Basis: s.states, Witness: s.witness, Iterations: pivots}
		}
		inPairs = verdict == guide.Stalled && run < tableauRuns && s.pivots >= headway && !s.inverse.isWasteful()
		if !inPairs {
			fallback.Note(ctx, fallback.PreciseTableauDropped)
		}
	}
}
