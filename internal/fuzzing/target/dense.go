package target

import (
	"math"

	"github.com/uso-exact/uso/model"
)

// Dense is a minimisation as a Go solver takes it. Package fuzz documents the fields.
type Dense struct {
	C                  []float64
	Q, A               [][]float64
	RowLower, RowUpper []float64
	Lower, Upper       []float64
}

// NewDense converts a minimisation without a constant.
func NewDense(m *model.Model) *Dense {
	n := len(m.Columns)
	zeros := func(rows int) [][]float64 {
		matrix := make([][]float64, rows)
		for i := range matrix {
			matrix[i] = make([]float64, n)
		}
		return matrix
	}
	side := func(b model.Bound, infinity int) float64 {
		if !b.Finite {
			return math.Inf(infinity)
		}
		return b.Value.Float64()
	}
	d := &Dense{A: zeros(len(m.Rows))}
	for _, row := range m.Rows {
		d.RowLower, d.RowUpper = append(d.RowLower, side(row.Lower, -1)), append(d.RowUpper, side(row.Upper, 1))
	}
	for j, column := range m.Columns {
		d.C = append(d.C, column.Cost.Float64())
		d.Lower, d.Upper = append(d.Lower, side(column.Lower, -1)), append(d.Upper, side(column.Upper, 1))
		for _, e := range column.Entries {
			d.A[e.Row][j] = e.Value.Float64()
		}
	}
	if !m.IsLinear() {
		d.Q = zeros(n)
		for _, q := range m.Quadratic {
			d.Q[q.I][q.J], d.Q[q.J][q.I] = q.Value.Float64(), q.Value.Float64()
		}
	}
	return d
}
