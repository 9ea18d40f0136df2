package lu

import (
	"context"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// Independent picks from the given columns of a as many as it can while each
// stays at least the tolerance away from the span of the others. It also
// returns the rows whose unit vectors make a basis of them.
func Independent(
	ctx context.Context, a *sparse.Matrix[float64], columns []int32, tolerance float64,
) (picked, rows []int32) {
	size := max(a.Rows, len(columns))
	square, all := sparse.New[float64](size, size, 0), make([]int32, size)
	for p := range all {
		if p < len(columns) {
			guide.AppendColumn(square, a, int(columns[p]))
		} else {
			square.EndColumn()
		}
		all[p] = int32(p)
	}
	f := New(ctx, size)
	f.singular = tolerance
	f.RaiseThreshold()
	f.eliminate(square, all)
	for p, j := range columns {
		if f.slotOfPosition[p] != unpivoted {
			picked = append(picked, j)
		}
	}
	for i, slot := range f.slotOfRow[:a.Rows] {
		if slot == unpivoted {
			rows = append(rows, int32(i))
		}
	}
	return picked, rows
}
