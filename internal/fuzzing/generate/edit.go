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

// EachNumber visits the costs, finite bounds, coefficients and Hessian entries of m, which
// visit may change. The two sides of an equation are one number, so it stays an equation.
func EachNumber(m *model.Model, visit func(*rational.Number)) {
	sides := func(b *model.Bounds) {
		isFixed := b.IsFixed()
		if b.Lower.Finite {
			visit(&b.Lower.Value)
		}
		if isFixed {
			b.Upper = b.Lower
		} else if b.Upper.Finite {
			visit(&b.Upper.Value)
		}
	}
	for j := range m.Columns {
		visit(&m.Columns[j].Cost)
	}
	for i := range m.Rows {
		sides(&m.Rows[i].Bounds)
	}
	for j := range m.Columns {
		sides(&m.Columns[j].Bounds)
		for k := range m.Columns[j].Entries {
			visit(&m.Columns[j].Entries[k].Value)
		}
	}
	for k := range m.Quadratic {
		visit(&m.Quadratic[k].Value)
	}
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
