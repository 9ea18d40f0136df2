package convexity

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// kernel returns independent columns that span the block, and for each other
// column a kernel vector that drops it. A symmetric matrix is non-singular on
// such a set of columns and the same set of rows.
func (b *block) kernel(ctx context.Context) (kernel []certify.KernelVector, kept []int, err error) {
	q := bothTriangles(b, func(e model.QuadraticEntry) rational.Number { return e.Value })
	factors, err := padic.Factor(ctx, q)
	if err != nil {
		return nil, nil, err
	}
	kept = slices.Sorted(slices.Values(factors.Unknowns))
	for j := range b.size() {
		_, isKept := slices.BinarySearch(kept, j)
		if isKept {
			continue
		}
		rows, values := q.Column(j)
		column, rhs := rational.VectorOf(values), rational.NewVector(b.size())
		for p, i := range rows {
			rhs.Num[i].Neg(&column.Num[p])
		}
		rhs.Den = column.Den
		x, err := factors.Solve(ctx, rhs)
		if err != nil {
			return nil, nil, err
		}
		x = vectors.Reduced(ctx, x)
		x.Num[j].Set(x.Den)
		v := certify.KernelVector{Drop: j}
		for i := range x.Num {
			if x.Num[i].Sign() != 0 {
				v.Columns, v.Values = append(v.Columns, i), append(v.Values, x.Num[i])
			}
		}
		kernel = append(kernel, v)
	}
	return kernel, kept, nil
}
