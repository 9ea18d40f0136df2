// Columns and rows are judged alike. Each is a place with a value, which is xⱼ or
// (Ax)ᵢ, with up to two bounds, which are its sides, and with a multiplier.

package solution

import (
	"iter"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// places yields the columns and then the rows of m.
func places(m *model.Model) iter.Seq[certify.Place] {
	return func(yield func(certify.Place) bool) {
		for k := range len(m.Columns) + len(m.Rows) {
			if !yield(modelmath.PlaceOf(m, k)) {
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
	return modelmath.BoundsOf(m, modelmath.EntryOf(m, place))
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
