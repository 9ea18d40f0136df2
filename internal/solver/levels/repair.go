package levels

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A repair is a point at which the rows' violations have their least sum. If
// that is not zero, its y is a Farkas vector.
type repair struct {
	*optimum.Point                 // of the model with a column for each side of each row
	x, amounts     rational.Vector // the model's columns, and those others
	rows           []int32         // the row of each amount
}

func leastTotalRepair(ctx context.Context, p *optimum.Problem, g optimum.Guide) (*repair, error) {
	n, m := p.Size()
	columns := sparse.New[rational.Number](m, 2*m, 2*m)
	for i, bounds := range p.Bounds[n:] {
		for side, bound := range [2]model.Bound{bounds.Lower, bounds.Upper} {
			if bound.Finite {
				columns.Add(i, rational.Int(int64(1-2*side)))
				columns.EndColumn()
			}
		}
	}
	elastic := withRepairs(p, columns, nil, model.AtLeast(rational.Number{}))
	for j := n; j < elastic.Cost.Len(); j++ {
		elastic.Cost.Num[j].SetInt64(1)
	}
	point, err := elastic.Optimize(ctx, g, nil)
	if err != nil {
		return nil, err
	}
	return &repair{point, vectors.Slice(point.X, 0, n), vectors.Slice(point.X, n, point.X.Len()), columns.Index}, nil
}

// isFaint reports whether the repair is so small beside x that a solve from
// nothing, in floating point, would take the model for feasible.
func (r *repair) isFaint() bool {
	largest := func(v rational.Vector) (size float64) {
		for i := range v.Num {
			size = max(size, math.Abs(optimum.Reading(v, i)))
		}
		return size
	}
	return largest(r.amounts) < 1e-6*largest(r.x)
}

// shortestShift returns y₋₁: the shortest vector that makes the model feasible
// when it is added to Ax. The basis is a start for the shifted model.
func shortestShift(
	ctx context.Context, p *optimum.Problem, g optimum.Guide, r *repair,
) (rational.Vector, guide.Basis, error) {
	n, m := p.Size()
	elastic := withRepairs(p, identity(m, 0), identity(m, n), model.Bounds{})
	var point *optimum.Point
	var err error
	if r.isFaint() {
		point, _, err = elastic.Refine(ctx, g, guide.Guess{Basis: r.elasticBasis()}, true)
	} else {
		point, err = elastic.Optimize(ctx, g, r.elasticBasis())
	}
	if err != nil {
		return rational.Vector{}, nil, err
	}
	return vectors.Reduced(ctx, point.Y), slices.Delete(point.Basis, n, n+m), nil
}

// elasticBasis returns the repair's basis for the model with one free column for each row.
func (r *repair) elasticBasis() guide.Basis {
	n, rows := r.x.Len(), r.Basis[r.X.Len():]
	basis := slices.Concat(r.Basis[:n], slices.Repeat(guide.Basis{guide.AtZero}, len(rows)), rows)
	for t, i := range r.rows {
		if r.Basis[n+t] == guide.Basic {
			basis[n+int(i)] = guide.Basic
		}
	}
	return basis
}

// withRepairs returns p's constraints with more columns, and no linear cost.
func withRepairs(p *optimum.Problem, repairs, q *padic.Sparse, bounds model.Bounds) *optimum.Problem {
	n, _ := p.Size()
	return &optimum.Problem{
		Matrices: optimum.NewMatrices(p.A.Beside(repairs), q),
		Cost:     rational.NewVector(n + repairs.Columns()),
		Shift:    p.Shift,
		Bounds:   slices.Concat(p.Bounds[:n], slices.Repeat([]model.Bounds{bounds}, repairs.Columns()), p.Bounds[n:]),
	}
}

// identity returns the diagonal matrix of some zeros followed by n ones.
func identity(n, zeros int) *padic.Sparse {
	a := sparse.New[rational.Number](zeros+n, zeros+n, n)
	for j := range zeros + n {
		if j >= zeros {
			a.Add(j, rational.Int(1))
		}
		a.EndColumn()
	}
	return a
}
