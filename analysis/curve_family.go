package analysis

import (
	"fmt"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Datum is a kind of number in a model that a curve can vary.
type Datum string

// The kinds.
const (
	Cost        Datum = "cost"      // of a column
	ColumnLower Datum = "lower"     // a column's lower bound
	ColumnUpper Datum = "upper"     // a column's upper bound
	RowBounds   Datum = "row"       // both bounds of a row
	RowLower    Datum = "row-lower" // a row's lower bound alone
	RowUpper    Datum = "row-upper" // a row's upper bound alone
)

// A Move is one part of a direction: it adds Rate times the parameter to a datum.
type Move struct {
	Of   Datum
	Name string // of a column or row. If the model lacks it, * stands for any text.
	Rate rational.Number
}

// A family is a model whose data move with a parameter.
type family struct {
	face.Rates
	model   *model.Model
	current rational.Number // the parameter of the model itself
}

func newFamily(m *model.Model, moves []Move) (*family, error) {
	n, entries := len(m.Columns), len(m.Columns)+len(m.Rows)
	f := &family{model: m}
	f.Costs, f.Lower, f.Upper = make([]rational.Number, n), make([]rational.Number, entries), make([]rational.Number, entries)
	names := newNameIndex(m)
	for _, move := range moves {
		if err := f.add(move, names); err != nil {
			return nil, err
		}
	}
	for k := range entries {
		if b := modelmath.BoundsOf(m, k); !b.Lower.Finite {
			f.Lower[k] = f.Upper[k]
		} else if !b.Upper.Finite {
			f.Upper[k] = f.Lower[k]
		}
	}
	return f, nil
}

func (f *family) add(move Move, names nameIndex) error {
	const both = model.LowerSide | model.UpperSide
	sides, isKnown := map[Datum]model.Sides{
		Cost: 0, ColumnLower: model.LowerSide, ColumnUpper: model.UpperSide,
		RowBounds: both, RowLower: model.LowerSide, RowUpper: model.UpperSide,
	}[move.Of]
	if !isKnown {
		return fmt.Errorf("a curve can vary cost, lower, upper, row, row-lower or row-upper, but not %q", move.Of)
	}
	first, list := 0, names.columns
	if move.Of == RowBounds || move.Of == RowLower || move.Of == RowUpper {
		first, list = len(f.model.Columns), names.rows
	}
	indices, err := list.matchAll([]string{move.Name})
	if err != nil {
		return err
	}
	if move.Of == Cost {
		for _, j := range indices {
			f.Costs[j] = f.Costs[j].Add(modelmath.Signed(f.model, move.Rate))
		}
		return nil
	}
	hasMoved := false
	for _, index := range indices {
		k := first + index
		if sides&model.LowerSide != 0 && modelmath.BoundsOf(f.model, k).Lower.Finite {
			f.Lower[k], hasMoved = f.Lower[k].Add(move.Rate), true
		}
		if sides&model.UpperSide != 0 && modelmath.BoundsOf(f.model, k).Upper.Finite {
			f.Upper[k], hasMoved = f.Upper[k].Add(move.Rate), true
		}
	}
	if !hasMoved {
		which := map[model.Sides]string{model.LowerSide: "lower ", model.UpperSide: "upper "}[sides]
		return fmt.Errorf("the %s %q has no %sbound to vary", list.kind, move.Name, which)
	}
	return nil
}

// at returns the model for one value of the parameter.
func (f *family) at(parameter rational.Number) *model.Model {
	m, t := modelmath.Editable(f.model), parameter.Sub(f.current)
	for j, rate := range f.Costs {
		m.Columns[j].Cost = m.Columns[j].Cost.Add(modelmath.Signed(m, t.Mul(rate)))
	}
	for _, k := range sparse.Where(len(f.Lower), func(k int) bool { return !f.Lower[k].IsZero() || !f.Upper[k].IsZero() }) {
		b := modelmath.BoundsOf(m, k)
		b.Lower, b.Upper = modelmath.Plus(b.Lower, t.Mul(f.Lower[k])), modelmath.Plus(b.Upper, t.Mul(f.Upper[k]))
	}
	return m
}
