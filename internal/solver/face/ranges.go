// A column's least and greatest value are its extremes over the primal face. A
// row's two prices are the extremes of its multiplier over the dual face, which
// is the subdifferential of the optimal value.
//
// The other ranges ask how far both bounds of one entry can slide before a face
// is empty. A change of a cost moves that column's multiplier against its bounds,
// and an x stays optimal as long as its dual face is not empty. In an LP, a
// price holds as long as a y that attains it stays optimal, which is as long as
// its primal face is not empty.

package face

import (
	"context"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Ranges answers questions about one optimal model, in the model's own sense.
// It may be used by many goroutines at once, all with the same context.
type Ranges struct {
	// Values and Shifts explore Primal, and Costs and Prices explore Dual.
	Primal, Dual *Spans

	model   *model.Model
	optimum Optimum

	// The origins of the two faces, in lowest terms.
	values, multipliers []rational.Number
}

// NewRanges takes an accepted optimum of m. All searches start there, and the shorter its
// numbers the better. Each face must be opened before a question explores it.
func NewRanges(m *model.Model, base certify.Term) *Ranges {
	return &Ranges{model: m, optimum: At(optimum.FromModel(m), base)}
}

// OpenPrimal sets Primal.
func (r *Ranges) OpenPrimal(ctx context.Context) (err error) {
	primal := Primal(r.optimum)
	if r.values, err = numbers(ctx, primal.Point); err != nil {
		return err
	}
	moves := movesFrom(r.values, primal.bounds)
	fixStrictlyConvex(ctx, r.optimum.Q, moves)
	r.Primal = newSpans(primal.forms.Transpose(), moves)
	return nil
}

// OpenDual sets Dual. The cost ranges will be those of the subject, which is an accepted optimal x.
func (r *Ranges) OpenDual(ctx context.Context, subject rational.Vector) (err error) {
	dual := Dual(Optimum{r.optimum.Problem, valuesAt(r.optimum.Problem, subject), r.optimum.multipliers})
	if r.multipliers, err = numbers(ctx, dual.Point); err == nil {
		r.Dual = newSpans(dual.forms.Transpose(), movesFrom(r.multipliers, dual.bounds))
	}
	return err
}

// numbers returns the entries of v in lowest terms.
func numbers(ctx context.Context, v rational.Vector) ([]rational.Number, error) {
	const gcdCostPerBit = 10 // nanoseconds
	all := make([]rational.Number, v.Len())
	if len(all) == 0 {
		return all, nil
	}
	err := machine.InRanges(ctx, len(all), gcdCostPerBit*v.Den.BitLen(), func(from, to int) {
		for k := from; k < to; k++ {
			all[k] = v.At(k)
		}
	})
	return all, err
}

// movesFrom returns the bounds on a move from the point that stays within the given ones.
func movesFrom(point []rational.Number, bounds []model.Bounds) []model.Bounds {
	moves := make([]model.Bounds, len(bounds))
	for k, b := range bounds {
		moves[k] = modelmath.Shifted(b, point[k].Neg())
	}
	return moves
}

// fixStrictlyConvex fixes the curved columns that may still move, if Q is proved
// positive definite on them, since then any move changes Qx. One proof spares a
// dense LP for each column of a strictly convex QP.
//
// The proof is that this part of Q is semidefinite even with a smaller diagonal.
func fixStrictlyConvex(ctx context.Context, q *padic.Sparse, moves []model.Bounds) {
	const shrinkage = 1 << 24 // the diagonal loses one part in so many, which float64 can still see
	movable := sparse.Where(q.Columns(), func(j int) bool { return q.Length(j) > 0 && !moves[j].IsFixed() })
	part := q.Select(movable, movable)
	m := ModelOf(q.Select(nil, movable), make([]model.Bounds, len(movable)))
	for j := range movable {
		index, values := part.Column(j)
		for t, i := range index {
			entry := model.QuadraticEntry{I: int(i), J: j, Value: values[t]}
			if entry.I == j {
				entry.Value = entry.Value.Mul(rational.New(shrinkage-1, shrinkage))
			}
			if entry.I <= j {
				m.Quadratic = append(m.Quadratic, entry)
			}
		}
	}
	if witness, err := convexity.Prove(ctx, m); err == nil && certify.CheckConvexity(ctx, m, witness) == nil {
		for _, j := range movable {
			moves[j] = atZero()
		}
	}
}

// bothWays returns the interval of moves that reaches down and up by the given lengths.
func bothWays(length func(Direction) (model.Bound, error)) (model.Bounds, error) {
	down, err := length(Down)
	if err != nil {
		return model.Bounds{}, err
	}
	up, err := length(Up)
	return model.Bounds{Lower: Down.times(down), Upper: up}, err
}

// Values returns the least and the greatest value of a column or row over all optima.
func (r *Ranges) Values(ctx context.Context, entry int) (model.Bounds, error) {
	moves, err := bothWays(func(d Direction) (model.Bound, error) { return r.Primal.reach(ctx, entry, d) })
	return modelmath.Shifted(moves, r.values[entry]), err
}

// Costs returns the costs of column j for which the subject stays optimal.
func (r *Ranges) Costs(ctx context.Context, j int) (model.Bounds, error) {
	slides, err := bothWays(func(d Direction) (model.Bound, error) { return r.Dual.slide(ctx, len(r.model.Rows)+j, d, nil) })
	if !r.model.Maximize { // to raise the bounds of a multiplier is to lower the cost of the minimisation
		slides = modelmath.Scaled(slides, rational.Int(-1))
	}
	return modelmath.Shifted(slides, r.model.Columns[j].Cost), err
}

// A Price is a one-sided derivative of the optimal value by the bounds of a row.
type Price struct {
	Rate model.Bound // not finite if the move is infeasible

	attained sparseVector // the move over the dual face to a y with this price
}

// Prices returns the price of moving both bounds of row i in each direction.
func (r *Ranges) Prices(ctx context.Context, i int) (map[Direction]Price, error) {
	prices := map[Direction]Price{}
	for _, d := range [...]Direction{Down, Up} {
		reach, move, err := r.Dual.extreme(ctx, i, d)
		if err != nil {
			return nil, err
		}
		rate := modelmath.Plus(d.times(reach), r.multipliers[i])
		rate.Value = modelmath.Signed(r.model, rate.Value)
		prices[d] = Price{rate, move}
	}
	return prices, nil
}

// Shifts returns the moves of row i's bounds for which its prices in an LP
// hold. Where a move is infeasible, they end at 0.
func (r *Ranges) Shifts(ctx context.Context, i int, prices map[Direction]Price) (model.Bounds, error) {
	return bothWays(func(d Direction) (model.Bound, error) {
		if !prices[d].Rate.Finite {
			return model.Bound{Finite: true}, nil
		}
		return r.Primal.slide(ctx, len(r.model.Columns)+i, d, r.boundsAfter(prices[d].attained))
	})
}

// boundsAfter returns the bounds of the primal face that change when it is
// described by the y that a move over the dual face leads to.
func (r *Ranges) boundsAfter(move sparseVector) map[int]model.Bounds {
	bounds := map[int]model.Bounds{}
	for t, place := range move.places {
		k := (place + len(r.model.Columns)) % len(r.optimum.Bounds) // the dual face has the rows first
		switch before := r.multipliers[place]; {
		case before.IsZero():
			bounds[k] = atZero()
		case IsTight(move.values, t, model.Bound{Value: before.Neg(), Finite: true}):
			bounds[k] = modelmath.Shifted(r.optimum.Bounds[k], r.values[k].Neg())
		}
	}
	return bounds
}
