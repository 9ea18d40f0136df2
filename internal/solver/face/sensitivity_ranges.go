package face

import (
	"context"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Ranges answers questions about one optimal model, in the model's own sense.
// It may be used by many goroutines at once, all with the same context.
type Ranges struct {
	model        *model.Model
	problem      *optimum.Problem
	primal, dual *face
}

// NewRanges takes two accepted optima of m. Cost ranges are those of the subject. The
// base is where all searches start, and the shorter its numbers the better.
func NewRanges(ctx context.Context, m *model.Model, subject, base certify.Term) (*Ranges, error) {
	p := optimum.FromModel(m)
	multipliers, err := multipliersAt(ctx, p, base.X, base.Y)
	if err != nil {
		return nil, err
	}
	baseValues, err := valuesAt(ctx, p, base.X)
	if err != nil {
		return nil, err
	}
	subjectValues, err := valuesAt(ctx, p, subject.X)
	if err != nil {
		return nil, err
	}
	return &Ranges{m, p, primalFace(ctx, p, baseValues, multipliers), dualFace(p, subjectValues, multipliers)}, nil
}

// ShrinkPrimal makes many calls of Values or Shifts quicker. Nothing else may run meanwhile.
func (r *Ranges) ShrinkPrimal(ctx context.Context) error { return r.primal.spans.Shrink(ctx) }

// ShrinkDual does the same for Costs and Price.
func (r *Ranges) ShrinkDual(ctx context.Context) error { return r.dual.spans.Shrink(ctx) }

// Values returns the least and the greatest value of column j over all optima.
func (r *Ranges) Values(ctx context.Context, j int) (model.Bounds, error) {
	moves, err := bothWays(func(d Direction) (model.Bound, error) {
		return r.primal.spans.Reach(ctx, j, d)
	})
	return Shifted(moves, r.primal.origin[j]), err
}

// Costs returns the costs of column j for which the subject stays optimal.
func (r *Ranges) Costs(ctx context.Context, j int) (model.Bounds, error) {
	changes, err := r.dual.slides(ctx, len(r.model.Rows)+j)
	return r.costsAfter(j, changes), err
}

// costsAfter returns the costs of column j that match slides of its multiplier's
// bounds. To raise those bounds is to lower the cost of the minimisation.
func (r *Ranges) costsAfter(j int, slides model.Bounds) model.Bounds {
	if !r.model.Maximize {
		slides = model.Bounds{Lower: along(Down, slides.Upper), Upper: along(Down, slides.Lower)}
	}
	return Shifted(slides, r.model.Columns[j].Cost)
}

// A Price is a one-sided derivative of the optimal value by the bounds of a row.
type Price struct {
	Rate model.Bound // not finite if the move is infeasible

	row      int
	attained Sparse // the move over the dual face to a y with this price
}

// Price returns the price of moving both bounds of row i in a direction.
func (r *Ranges) Price(ctx context.Context, i int, d Direction) (Price, error) {
	extreme, err := r.dual.spans.Extreme(ctx, i, d)
	rate := plus(along(d, extreme.Reach), r.dual.origin[i])
	if r.model.Maximize {
		rate.Value = rate.Value.Neg()
	}
	return Price{rate, i, extreme.Point}, err
}

// Shifts returns the moves of a row's bounds for which its two prices in an LP
// hold. Where a move is infeasible, they end at 0.
func (r *Ranges) Shifts(ctx context.Context, down, up Price) (model.Bounds, error) {
	return bothWays(func(d Direction) (model.Bound, error) {
		price := up
		if d == Down {
			price = down
		}
		if !price.Rate.Finite {
			return model.Bound{Finite: true}, nil
		}
		return r.primal.slide(ctx, len(r.model.Columns)+price.row, d, r.boundsAfter(price.attained))
	})
}

// boundsAfter returns the bounds of the primal face that change when it is
// described by the y that a move over the dual face leads to.
func (r *Ranges) boundsAfter(move Sparse) boundsByEntry {
	bounds := boundsByEntry{}
	for t, place := range move.Places {
		k, before := r.entryAt(place), r.dual.origin[place]
		switch {
		case before.IsZero():
			bounds[k] = model.Exactly(rational.Number{})
		case move.Equals(t, before.Neg()):
			bounds[k] = movesFrom(r.primal.origin[k], r.problem.Bounds[k])
		}
	}
	return bounds
}

// entryAt returns the model's entry at a place of the dual face, which has the rows first.
func (r *Ranges) entryAt(place int) int {
	return (place + len(r.model.Columns)) % len(r.problem.Bounds)
}

// numbers returns the entries of v in lowest terms.
func numbers(ctx context.Context, v rational.Vector) ([]rational.Number, error) {
	all := make([]rational.Number, v.Len())
	if len(all) == 0 {
		return all, nil
	}
	err := machine.InRanges(ctx, len(all), 10*v.Den.BitLen(), func(from, to int) {
		for k := from; k < to; k++ {
			all[k] = v.At(k)
		}
	})
	return all, err
}
