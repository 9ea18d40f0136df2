package analysis

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strconv"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// An optimalFace is a polyhedron with one of its points. Its entries are the variables
// and then some affine functions of them.
type optimalFace struct {
	forms  *padic.Sparse   // one column for the linear part of each function
	value  rational.Vector // of each entry at the point
	bounds []model.Bounds

	// cone holds the bounds on a direction that leads from the point into the
	// face: zero on the tight sides, and none elsewhere. So it has no long numbers.
	cone []model.Bounds
}

func newFace(forms *padic.Sparse, value rational.Vector, bounds []model.Bounds) *optimalFace {
	cone := make([]model.Bounds, len(bounds))
	for k, b := range bounds {
		cone[k].Lower.Finite, cone[k].Upper.Finite = isTight(value, k, b.Lower), isTight(value, k, b.Upper)
	}
	return &optimalFace{forms, value, bounds, cone}
}

func isTight(v rational.Vector, k int, b model.Bound) bool {
	return b.Finite && gap(v, k, b.Value).Sign() == 0
}

func (f *optimalFace) isLoose(k int) bool { return !f.cone[k].Lower.Finite && !f.cone[k].Upper.Finite }

func (f *optimalFace) tightForms() []int {
	return sparse.Where(f.forms.Columns(), func(i int) bool { return !f.isLoose(f.forms.Rows + i) })
}

// otherPoint returns a second point of the face, if there is one.
func (f *optimalFace) otherPoint(ctx context.Context) (point rational.Vector, found bool, err error) {
	d, found, err := f.line(ctx)
	if err == nil && !found {
		d, found, err = f.edge(ctx)
	}
	if err != nil || !found {
		return rational.Vector{}, false, err
	}
	point, blocked := f.walk(ctx, d)
	if !blocked {
		point = vectors.Sum(vectors.Slice(f.value, 0, d.Len()), d)
	}
	return point, true, ctx.Err()
}

// line returns a direction that keeps every tight side tight. There is none
// exactly when the point is a vertex.
func (f *optimalFace) line(ctx context.Context) (d rational.Vector, found bool, err error) {
	err = withKernel(ctx, f.forms, f.tightForms(), sparse.Where(f.forms.Rows, f.isLoose), func(k *kernel) (err error) {
		found = len(k.free) > 0
		if found {
			d, err = k.vector(ctx, k.free[0])
		}
		return err
	})
	return d, found, cmp.Or(err, ctx.Err())
}

// edge returns a direction that leaves some tight side. It maximises the sum
// of their slacks over the cone, which is unbounded exactly if there is one.
func (f *optimalFace) edge(ctx context.Context) (d rational.Vector, found bool, err error) {
	if !slices.ContainsFunc(f.cone, func(b model.Bounds) bool { return b.Directions() != 0 }) {
		return rational.Vector{}, false, nil
	}
	n := f.forms.Rows
	variables, forms := sparse.Where(n, func(j int) bool { return !f.cone[j].IsFixed() }), f.tightForms()
	a := f.forms.Select(variables, forms).Transpose()
	lp := modelOf(a, sparse.Gather(f.cone, variables), sparse.Gather(f.cone[n:], forms))
	lp.Maximize = true
	for j := range lp.Columns {
		column := &lp.Columns[j]
		column.Cost = inward(column.Bounds)
		for _, e := range column.Entries {
			column.Cost = column.Cost.Add(e.Value.Mul(inward(lp.Rows[e.Row].Bounds)))
		}
	}
	result, err := uso.Solve(ctx, lp, uso.Options{Prove: certify.Answer})
	if err != nil || result.Status != certify.Unbounded {
		return rational.Vector{}, false, err
	}
	return vectors.Scatter(result.Ray, variables, n), true, nil
}

// inward returns the sign of the moves that a side of the cone allows.
func inward(cone model.Bounds) rational.Number {
	switch cone.Directions() {
	case model.LowerSide:
		return rational.Int(1)
	case model.UpperSide:
		return rational.Int(-1)
	}
	return rational.Number{}
}

// walk returns the last point of the face along d, unless nothing blocks the way.
func (f *optimalFace) walk(ctx context.Context, d rational.Vector) (point rational.Vector, blocked bool) {
	change := vectors.Concat(d, padic.NewForms(f.forms).Apply(d))
	// The step is num/den in units of change.Den/value.Den.
	var num, den *big.Int
	for k, b := range f.bounds {
		sign, ahead := change.Num[k].Sign(), b.Upper
		if sign < 0 {
			ahead = b.Lower
		}
		if sign == 0 || !ahead.Finite {
			continue
		}
		room, speed := gap(f.value, k, ahead.Value), ahead.Value.Den(new(big.Int))
		room.Abs(room)
		speed.Abs(speed.Mul(speed, &change.Num[k]))
		if num == nil || new(big.Int).Mul(room, den).Cmp(new(big.Int).Mul(num, speed)) < 0 {
			num, den = room, speed
		}
	}
	if num == nil {
		return rational.Vector{}, false
	}
	point = rational.Vector{Num: make([]big.Int, d.Len()), Den: new(big.Int).Mul(f.value.Den, den)}
	var move big.Int
	for j := range point.Num {
		point.Num[j].Add(point.Num[j].Mul(&f.value.Num[j], den), move.Mul(&change.Num[j], num))
	}
	return vectors.Reduced(ctx, point), true
}

// modelOf returns the model with the given matrix and bounds, and no objective.
func modelOf(a *padic.Sparse, columns, rows []model.Bounds) *model.Model {
	m := &model.Model{Columns: make([]model.Column, len(columns)), Rows: make([]model.Row, len(rows))}
	for j, bounds := range columns {
		index, values := a.Column(j)
		entries := make([]model.Entry, len(index))
		for t, i := range index {
			entries[t] = model.Entry{Row: int(i), Value: values[t]}
		}
		m.Columns[j] = model.Column{Name: strconv.Itoa(j), Bounds: bounds, Entries: entries}
	}
	for i, bounds := range rows {
		m.Rows[i] = model.Row{Name: strconv.Itoa(i), Bounds: bounds}
	}
	return m
}
