package generate

import (
	"errors"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Minimisation returns a copy of m that minimises, and has no constant and no
// free row. Solvers read each of those three in different ways.
func Minimisation(m *model.Model) *model.Model {
	m = Clone(m)
	if m.Maximize {
		for j := range m.Columns {
			m.Columns[j].Cost = m.Columns[j].Cost.Neg()
		}
		for k := range m.Quadratic {
			m.Quadratic[k].Value = m.Quadratic[k].Value.Neg()
		}
	}
	m.Maximize, m.Constant = false, rational.Number{}
	for i := len(m.Rows) - 1; i >= 0; i-- {
		if !m.Rows[i].Lower.Finite && !m.Rows[i].Upper.Finite {
			RemoveRows(m, i, i+1)
		}
	}
	return m
}

// Portable returns the [Minimisation] of m in the form that every solver reads
// alike: with plain names, doubles for data, and no range whose width, as MPS
// states it, is not a double.
func Portable(m *model.Model) (*model.Model, error) {
	m = Minimisation(m)
	allFinite := true
	EachNumber(m, func(x *rational.Number) {
		rounded, finite := rational.FromFloat64(x.Float64())
		*x, allFinite = rounded, allFinite && finite
	})
	if !allFinite {
		return nil, errors.New("the model has a number beyond the range of float64")
	}
	for i := len(m.Rows) - 1; i >= 0; i-- {
		b := m.Rows[i].Bounds
		if b.Lower.Finite && b.Upper.Finite && (b.IsCrossed() || !isDouble(b.Upper.Value.Sub(b.Lower.Value))) {
			m.Rows[i].Upper = model.Bound{}
			copyRow(m, i, rational.Int(1), model.Bounds{Upper: b.Upper})
		}
	}
	Rename(m)
	return m, nil
}

func isDouble(x rational.Number) bool {
	rounded, finite := rational.FromFloat64(x.Float64())
	return finite && rounded.Equal(x)
}
