// A direction that leads from a face's point into the face either keeps every
// tight side tight, and then spans a line through the point, or it leaves some
// tight side. There is no line exactly when the point is a vertex, and a vertex
// without the other kind of direction is the whole face.

package face

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func (f *Face) isLoose(k int) bool { return !f.cone[k].Lower.Finite && !f.cone[k].Upper.Finite }

func (f *Face) tightForms() []int {
	return sparse.Where(f.forms.Columns(), func(i int) bool { return !f.isLoose(f.forms.Rows + i) })
}

// Line returns a direction that keeps every tight side tight, or an empty vector if there is none.
func (f *Face) Line(ctx context.Context) (d rational.Vector, err error) {
	loose := sparse.Where(f.forms.Rows, f.isLoose)
	err = padic.WithKernel(ctx, f.forms.Select(loose, f.tightForms()), func(k *padic.Kernel) error {
		if len(k.Free) == 0 {
			return nil
		}
		v, err := k.Vector(ctx, k.Free[0])
		if err == nil {
			d = vectors.Scatter(v, loose, f.forms.Rows)
		}
		return err
	})
	return d, cmp.Or(err, ctx.Err())
}

// EdgeLP returns the LP whose rays are the directions that leave some tight
// side: it maximises the sum of their slacks over the cone. Its columns are the
// listed variables. It is nil if no tight side can be left.
func (f *Face) EdgeLP() (lp *model.Model, variables []int) {
	if !slices.ContainsFunc(f.cone, func(b model.Bounds) bool { return b.Directions() != 0 }) {
		return nil, nil
	}
	n, forms := f.forms.Rows, f.tightForms()
	variables = sparse.Where(n, func(j int) bool { return !f.cone[j].IsFixed() })
	bounds := append(sparse.Gather(f.cone, variables), sparse.Gather(f.cone[n:], forms)...)
	lp = ModelOf(f.forms.SelectRows(variables, forms), bounds)
	lp.Maximize = true
	for j := range lp.Columns {
		column := &lp.Columns[j]
		column.Cost = inward(column.Bounds).sign()
		for _, e := range column.Entries {
			column.Cost = column.Cost.Add(e.Value.Mul(inward(lp.Rows[e.Row].Bounds).sign()))
		}
	}
	return lp, variables
}

// Walk returns the variables at the last point of the face along d, or after
// one step of d if no bound blocks the way.
func (f *Face) Walk(ctx context.Context, d rational.Vector) (point rational.Vector, blocked bool) {
	change := vectors.Concat(d, padic.Apply(f.forms, d))
	// The ratio test takes no gcd: the step is num/den in units of change.Den/Point.Den.
	var num, den *big.Int
	for k, b := range f.bounds {
		sign := change.Num[k].Sign()
		ahead := Direction(sign).ahead(b)
		if sign == 0 || !ahead.Finite {
			continue
		}
		room, speed := gap(f.Point, k, ahead.Value), ahead.Value.Den(new(big.Int))
		room.Abs(room)
		speed.Abs(speed.Mul(speed, &change.Num[k]))
		if num == nil || new(big.Int).Mul(room, den).Cmp(new(big.Int).Mul(num, speed)) < 0 {
			num, den = room, speed
		}
	}
	if num == nil {
		return vectors.Sum(vectors.Slice(f.Point, 0, d.Len()), d), false
	}
	point = rational.Vector{Num: make([]big.Int, d.Len()), Den: new(big.Int).Mul(f.Point.Den, den)}
	var move big.Int
	for j := range point.Num {
		point.Num[j].Add(point.Num[j].Mul(&f.Point.Num[j], den), move.Mul(&change.Num[j], num))
	}
	return vectors.Reduced(ctx, point), true
}
