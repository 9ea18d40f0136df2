package generate

import (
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
