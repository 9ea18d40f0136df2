package target

import (
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Problem is
//
//	minimise    Cᵀx + ½xᵀQx
//	subject to  RowLower ≤ Ax ≤ RowUpper,  Lower ≤ x ≤ Upper
//
// where a missing bound is an infinity. Matrices are lists of rows. Q is nil
// for an LP, and otherwise symmetric and positive semidefinite.
type Problem struct {
	C                  []float64
	Q, A               [][]float64
	RowLower, RowUpper []float64
	Lower, Upper       []float64
}

// NewProblem converts a minimisation without a constant.
func NewProblem(m *model.Model) *Problem {
	n := len(m.Columns)
	zeros := func(rows int) [][]float64 {
		matrix := make([][]float64, rows)
		for i := range matrix {
			matrix[i] = make([]float64, n)
		}
		return matrix
	}
	p := &Problem{A: zeros(len(m.Rows))}
	for _, row := range m.Rows {
		lower, upper := modelmath.Floats(row.Bounds, rational.Number.Float64)
		p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
	}
	for j, column := range m.Columns {
		p.C = append(p.C, column.Cost.Float64())
		lower, upper := modelmath.Floats(column.Bounds, rational.Number.Float64)
		p.Lower, p.Upper = append(p.Lower, lower), append(p.Upper, upper)
		for _, e := range column.Entries {
			p.A[e.Row][j] = e.Value.Float64()
		}
	}
	if !m.IsLinear() {
		p.Q = zeros(n)
		for _, q := range m.Quadratic {
			p.Q[q.I][q.J], p.Q[q.J][q.I] = q.Value.Float64(), q.Value.Float64()
		}
	}
	return p
}
