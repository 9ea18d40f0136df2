// Columns and rows are judged alike. Each is a place with a value, which is xⱼ or
// (Ax)ᵢ, with up to two bounds, which are its sides, and with a multiplier.

package solution

import (
	"iter"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// places yields the columns and then the rows of m.
func places(m *model.Model) iter.Seq[certify.Place] {
	return func(yield func(certify.Place) bool) {
		for k := range len(m.Columns) + len(m.Rows) {
			place := certify.Place{Index: k}
			if k >= len(m.Columns) {
				place = certify.Place{IsRow: true, Index: k - len(m.Columns)}
			}
			if !yield(place) {
				return
			}
		}
	}
}

// pick returns one thing for a column and another for a row.
func pick[T any](place certify.Place, forColumn, forRow T) T {
	if place.IsRow {
		return forRow
	}
	return forColumn
}

// at returns the entry of a place. A nil slice stands for zeros.
func at[T any](place certify.Place, columns, rows []T) (entry T) {
	if entries := pick(place, columns, rows); entries != nil {
		return entries[place.Index]
	}
	return entry
}

func boundsAt(m *model.Model, place certify.Place) *model.Bounds {
	if place.IsRow {
		return &m.Rows[place.Index].Bounds
	}
	return &m.Columns[place.Index].Bounds
}

// withOwnBounds returns a copy of m whose bounds may be changed.
func withOwnBounds(m *model.Model) *model.Model {
	copied := *m
	copied.Columns, copied.Rows = slices.Clone(m.Columns), slices.Clone(m.Rows)
	return &copied
}

// A side is one bound of a column or row.
type side struct {
	certify.Place
	model.Bound
	which  model.Sides
	inward rational.Number // 1 for a lower bound, -1 for an upper one
}

// sideOf returns the lower side for a positive sign, and otherwise the upper.
// That is the side at which a multiplier of this sign holds the value.
func sideOf(m *model.Model, place certify.Place, sign int) side {
	if sign > 0 {
		return side{place, boundsAt(m, place).Lower, model.LowerSide, rational.Int(1)}
	}
	return side{place, boundsAt(m, place).Upper, model.UpperSide, rational.Int(-1)}
}

// finiteSides yields all the finite bounds of m.
func finiteSides(m *model.Model) iter.Seq[side] {
	return func(yield func(side) bool) {
		for place := range places(m) {
			lower, upper := sideOf(m, place, 1), sideOf(m, place, -1)
			if lower.Finite && !yield(lower) || upper.Finite && !yield(upper) {
				return
			}
		}
	}
}

// narrow cuts b down to what also lies within other.
func narrow(b *model.Bounds, other model.Bounds) {
	if other.Lower.Finite && (!b.Lower.Finite || other.Lower.Value.Cmp(b.Lower.Value) > 0) {
		b.Lower = other.Lower
	}
	if other.Upper.Finite && (!b.Upper.Finite || other.Upper.Value.Cmp(b.Upper.Value) < 0) {
		b.Upper = other.Upper
	}
}
