package precise

import (
	"context"
	"slices"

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
var Precisions = [...]int{128, 256, 384, 512, 1024, 2048, 4096, 8192, 16384, 32768}

// Solve pivots from a non-singular basis, with numbers of at least the given
// length or else the longest. The verdict Stalled asks for more digits.
func Solve(ctx context.Context, p *Problem, start guide.Basis, bits int) guide.Guess {
	solvers := [len(Precisions)]func(context.Context, *Problem, guide.Basis) guide.Guess{
		solve[[2]uint64], solve[[4]uint64], solve[[6]uint64], solve[[8]uint64],
		solve[[16]uint64], solve[[32]uint64], solve[[64]uint64],
		solve[[128]uint64], solve[[256]uint64], solve[[512]uint64],
	}
	level, _ := slices.BinarySearch(Precisions[:], bits)
	return solvers[min(level, len(solvers)-1)](ctx, p, start)
}

// solve tries a tableau where one suits. If it is the pairs that lack digits, and
// not the floats, it goes on without them. They never have the last word on a
// ray, since a rate that they have lost would make one.
func solve[M mantissa](ctx context.Context, p *Problem, start guide.Basis) guide.Guess {
	const tableauRuns, headway = 3, 100 // a run that makes so many pivots earns another
	const longWords = 16                // the length from which floats are unlikely to be what fails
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
