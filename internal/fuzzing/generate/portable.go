package generate

import (
	"errors"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Portable returns m without what solvers read in different ways. The result
// minimises, has doubles for data, and has no constant, no free row and no
// range whose width, as MPS states it, is not a double.
func Portable(m *model.Model) (*model.Model, error) {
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
	allFinite := true
	EachNumber(m, func(x *rational.Number) {
		rounded, finite := rational.FromFloat64(x.Float64())
		*x, allFinite = rounded, allFinite && finite
	})
	if !allFinite {
		return nil, errors.New("the model has a number beyond the range of float64")
	}
	for i := len(m.Rows) - 1; i >= 0; i-- {
		switch b := m.Rows[i].Bounds; {
		case !b.Lower.Finite && !b.Upper.Finite:
			RemoveRows(m, i, i+1)
		case b.Lower.Finite && b.Upper.Finite && (b.IsCrossed() || !isDouble(b.Upper.Value.Sub(b.Lower.Value))):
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
