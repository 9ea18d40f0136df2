package generate

import (
	"errors"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Clone returns a copy of m that shares nothing changeable with it.
func Clone(m *model.Model) *model.Model {
	c := *m
	c.Rows, c.Columns, c.Quadratic = slices.Clone(m.Rows), slices.Clone(m.Columns), slices.Clone(m.Quadratic)
	for j := range c.Columns {
		c.Columns[j].Entries = slices.Clone(c.Columns[j].Entries)
	}
	return &c
}

// Rename calls the columns x1, x2, … and the rows r1, r2, …, which every solver can read.
func Rename(m *model.Model) {
	m.ObjectiveName = "obj"
	for j := range m.Columns {
		m.Columns[j].Name = "x" + strconv.Itoa(j+1)
	}
	for i := range m.Rows {
		m.Rows[i].Name = "r" + strconv.Itoa(i+1)
	}
}

// EachNumber visits the costs, coefficients and finite bounds of m.
func EachNumber(m *model.Model, visit func(*rational.Number)) {
	sides := func(b *model.Bounds) {
		for _, side := range [...]*model.Bound{&b.Lower, &b.Upper} {
			if side.Finite {
				visit(&side.Value)
			}
		}
	}
	for j := range m.Columns {
		column := &m.Columns[j]
		visit(&column.Cost)
		sides(&column.Bounds)
		for k := range column.Entries {
			visit(&column.Entries[k].Value)
		}
	}
	for i := range m.Rows {
		sides(&m.Rows[i].Bounds)
	}
	for k := range m.Quadratic {
		visit(&m.Quadratic[k].Value)
	}
}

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

// copyRow adds a multiple of row i with the given bounds.
func copyRow(m *model.Model, i int, factor rational.Number, bounds model.Bounds) {
	for j := range m.Columns {
		column := &m.Columns[j]
		if k := slices.IndexFunc(column.Entries, func(e model.Entry) bool { return e.Row == i }); k >= 0 {
			column.Entries = append(column.Entries, model.Entry{Row: len(m.Rows), Value: column.Entries[k].Value.Mul(factor)})
		}
	}
	m.Rows = append(m.Rows, model.Row{Bounds: bounds})
}

// RemoveRows deletes the rows from to to-1.
func RemoveRows(m *model.Model, from, to int) {
	m.Rows = slices.Delete(m.Rows, from, to)
	for j := range m.Columns {
		entries := slices.DeleteFunc(m.Columns[j].Entries, func(e model.Entry) bool { return from <= e.Row && e.Row < to })
		for k := range entries {
			entries[k].Row = closeGap(entries[k].Row, from, to)
		}
		m.Columns[j].Entries = entries
	}
}

// RemoveColumns deletes the columns from to to-1.
func RemoveColumns(m *model.Model, from, to int) {
	m.Columns = slices.Delete(m.Columns, from, to)
	m.Quadratic = slices.DeleteFunc(m.Quadratic, func(q model.QuadraticEntry) bool {
		return from <= q.I && q.I < to || from <= q.J && q.J < to
	})
	for k := range m.Quadratic {
		q := &m.Quadratic[k]
		q.I, q.J = closeGap(q.I, from, to), closeGap(q.J, from, to)
	}
}

func closeGap(index, from, to int) int {
	if index >= to {
		return index - (to - from)
	}
	return index
}
