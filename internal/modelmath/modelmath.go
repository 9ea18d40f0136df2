// Package modelmath is the arithmetic of a model's bounds and sense, and the numbering
// of its entries, which are the columns and then the rows. The checkers have their own.
package modelmath

import (
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Signed turns a number of m's objective into that of a minimisation, and back.
func Signed(m *model.Model, x rational.Number) rational.Number {
	if m.Maximize {
		return x.Neg()
	}
	return x
}

// SignedVector is [Signed] for a vector, such as the duals.
func SignedVector(m *model.Model, v rational.Vector) rational.Vector {
	if m.Maximize {
		return vectors.Negated(v)
	}
	return v
}

// Editable returns a copy of m that shares only the columns' Entries with it.
func Editable(m *model.Model) *model.Model {
	c := *m
	c.Columns, c.Rows, c.Quadratic = slices.Clone(m.Columns), slices.Clone(m.Rows), slices.Clone(m.Quadratic)
	return &c
}

// Clone returns a copy of m that shares nothing changeable with it.
func Clone(m *model.Model) *model.Model {
	c := Editable(m)
	for j := range c.Columns {
		c.Columns[j].Entries = slices.Clone(c.Columns[j].Entries)
	}
	return c
}

// ColumnNames lists the names of m's columns.
func ColumnNames(m *model.Model) []string {
	return sparse.Mapped(m.Columns, func(column model.Column) string { return column.Name })
}

// RowNames lists the names of m's rows.
func RowNames(m *model.Model) []string {
	return sparse.Mapped(m.Rows, func(row model.Row) string { return row.Name })
}

// EntryOf returns the number of a place among the columns and then the rows of m.
func EntryOf(m *model.Model, place certify.Place) int {
	if place.IsRow {
		return len(m.Columns) + place.Index
	}
	return place.Index
}

// PlaceOf is the inverse of EntryOf.
func PlaceOf(m *model.Model, k int) certify.Place {
	if k >= len(m.Columns) {
		return certify.Place{IsRow: true, Index: k - len(m.Columns)}
	}
	return certify.Place{Index: k}
}

// BoundsOf returns the bounds of entry k within m.
func BoundsOf(m *model.Model, k int) *model.Bounds {
	if k >= len(m.Columns) {
		return &m.Rows[k-len(m.Columns)].Bounds
	}
	return &m.Columns[k].Bounds
}
