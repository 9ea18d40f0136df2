// Package guidetest makes problems for the tests of the guides, and checks their guesses.
package guidetest

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
)

// FromModel rounds a model, as a minimisation, to float64.
func FromModel(m *model.Model) *guide.Problem {
	n, sense := len(m.Columns), 1.0
	if m.Maximize {
		sense = -1
	}
	p := &guide.Problem{A: sparse.New[float64](len(m.Rows), n, 0), Cost: make([]float64, n+len(m.Rows))}
	addBounds := func(b model.Bounds) {
		lower, upper := math.Inf(-1), math.Inf(1)
		if b.Lower.Finite {
			lower = b.Lower.Value.Float64()
		}
		if b.Upper.Finite {
			upper = b.Upper.Value.Float64()
		}
		p.Lower, p.Upper = append(p.Lower, lower), append(p.Upper, upper)
	}
	for j, column := range m.Columns {
		p.Cost[j] = sense * column.Cost.Float64()
		addBounds(column.Bounds)
		for _, e := range column.Entries {
			if !e.Value.IsZero() {
				p.A.Add(e.Row, e.Value.Float64())
			}
		}
		p.A.EndColumn()
	}
	for _, row := range m.Rows {
		addBounds(row.Bounds)
	}
	if m.IsLinear() {
		return p
	}
	p.Q = sparse.Symmetric(n, func(add func(i, j int, value float64)) {
		for _, q := range m.Quadratic {
			if !q.Value.IsZero() {
				add(q.I, q.J, sense*q.Value.Float64())
			}
		}
	})
	return p
}
