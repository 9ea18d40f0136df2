package guide

import (
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// The loops over a sparse float64 matrix that several guides need.

// ColumnDot returns the product of column j of a with x.
func ColumnDot(a *sparse.Matrix[float64], j int, x []float64) (sum float64) {
	rows, values := a.Column(j)
	for p, i := range rows {
		sum += values[p] * x[i]
	}
	return sum
}

// AppendColumn gives a one more column, a copy of column j of from.
func AppendColumn(a, from *sparse.Matrix[float64], j int) {
	rows, values := from.Column(j)
	a.Index, a.Value = append(a.Index, rows...), append(a.Value, values...)
	a.EndColumn()
}

// Count is 1 for true. Adding it, where a branch would be unpredictable, is faster.
func Count(b bool) int {
	if b {
		return 1
	}
	return 0
}
