package generate

import (
	"errors"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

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

// An Item is a row, a column or a number. It goes by names, which outlast the deletion of others.
type Item struct {
	Row, Column string
	Part        Part // zero for a whole row or column
}

// A Part says which number of a row or column is meant.
type Part int

// The parts.
const (
	Cost  Part = iota + 1
	Lower      // both sides of an equation or a fixed column, so that it stays one
	Upper
	Entry
	Hessian // its Row is the name of a column
)

// EachNumber visits the costs, finite bounds, coefficients and Hessian entries of m, which visit may change.
func EachNumber(m *model.Model, visit func(Item, *rational.Number)) {
	sides := func(row, column string, b *model.Bounds) {
		isFixed := b.IsFixed()
		if b.Lower.Finite {
			visit(Item{row, column, Lower}, &b.Lower.Value)
		}
		if isFixed && !b.IsFixed() { // a visit that only reads must not write, since models are shared
			b.Upper = b.Lower
		} else if !isFixed && b.Upper.Finite {
			visit(Item{row, column, Upper}, &b.Upper.Value)
		}
	}
	for j, column := range m.Columns {
		visit(Item{"", column.Name, Cost}, &m.Columns[j].Cost)
	}
	for i, row := range m.Rows {
		sides(row.Name, "", &m.Rows[i].Bounds)
	}
	for j, column := range m.Columns {
		sides("", column.Name, &m.Columns[j].Bounds)
		for k, e := range column.Entries {
			visit(Item{m.Rows[e.Row].Name, column.Name, Entry}, &column.Entries[k].Value)
		}
	}
	for k, q := range m.Quadratic {
		visit(Item{m.Columns[q.I].Name, m.Columns[q.J].Name, Hessian}, &m.Quadratic[k].Value)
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

// RemoveRows deletes the rows that are chosen, by their index before any is deleted.
func RemoveRows(m *model.Model, isChosen func(i int) bool) {
	var now []int
	m.Rows, now = without(m.Rows, isChosen)
	for j := range m.Columns {
		entries := slices.DeleteFunc(m.Columns[j].Entries, func(e model.Entry) bool { return now[e.Row] < 0 })
		for k := range entries {
			entries[k].Row = now[entries[k].Row]
		}
		m.Columns[j].Entries = entries
	}
}

// RemoveColumns is [RemoveRows] for columns.
func RemoveColumns(m *model.Model, isChosen func(j int) bool) {
	var now []int
	m.Columns, now = without(m.Columns, isChosen)
	m.Quadratic = slices.DeleteFunc(m.Quadratic, func(q model.QuadraticEntry) bool { return now[q.I] < 0 || now[q.J] < 0 })
	for k := range m.Quadratic {
		q := &m.Quadratic[k]
		q.I, q.J = now[q.I], now[q.J]
	}
}

// without returns the items that are not chosen, and the new index of each item or -1.
func without[T any](items []T, isChosen func(int) bool) (kept []T, now []int) {
	now = slices.Repeat([]int{-1}, len(items))
	for k, item := range items {
		if !isChosen(k) {
			now[k], kept = len(kept), append(kept, item)
		}
	}
	return kept, now
}

// Minimisation returns a copy of m that minimises, and has no constant and no
// free row. Solvers read each of those three in different ways.
func Minimisation(m *model.Model) *model.Model {
	m = modelmath.Clone(m)
	if m.Maximize {
		for j := range m.Columns {
			m.Columns[j].Cost = m.Columns[j].Cost.Neg()
		}
		for k := range m.Quadratic {
			m.Quadratic[k].Value = m.Quadratic[k].Value.Neg()
		}
	}
	m.Maximize, m.Constant = false, rational.Number{}
	RemoveRows(m, func(i int) bool { return !m.Rows[i].Lower.Finite && !m.Rows[i].Upper.Finite })
	return m
}

// Portable returns the [Minimisation] of m in the form that every solver reads
// alike: with plain names, doubles for data, and no range whose width, as MPS
// states it, is not a double.
func Portable(m *model.Model) (*model.Model, error) {
	m = Minimisation(m)
	allFinite := true
	EachNumber(m, func(_ Item, x *rational.Number) {
		rounded, finite := rational.FromFloat64(x.Float64())
		*x, allFinite = rounded, allFinite && finite
	})
	if !allFinite {
		return nil, errors.New("the model has a number beyond the range of float64")
	}
	for i := len(m.Rows) - 1; i >= 0; i-- {
		if b := m.Rows[i].Bounds; isAwkwardRange(m.Rows[i]) {
			m.Rows[i].Upper = model.Bound{}
			copyRow(m, i, rational.Int(1), model.Bounds{Upper: b.Upper})
		}
	}
	Rename(m)
	return m, nil
}

// HasPortableNumbers reports whether [Portable] would leave the numbers and the ranges of m as they are.
func HasPortableNumbers(m *model.Model) bool {
	allDoubles := true
	EachNumber(m, func(_ Item, x *rational.Number) { allDoubles = allDoubles && isDouble(*x) })
	return allDoubles && !slices.ContainsFunc(m.Rows, isAwkwardRange)
}

func isAwkwardRange(r model.Row) bool {
	return r.Lower.Finite && r.Upper.Finite && (r.IsCrossed() || !isDouble(r.Upper.Value.Sub(r.Lower.Value)))
}

func isDouble(x rational.Number) bool {
	rounded, finite := rational.FromFloat64(x.Float64())
	return finite && rounded.Equal(x)
}
