package mps

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

// A boundType is what a keyword of BOUNDS does.
type boundType struct {
	sides    model.Sides
	hasValue bool
	integer  bool
}

func (r *reader) boundType(keyword string) boundType {
	keyword = strings.ToUpper(keyword)
	kind := boundType{integer: keyword == "LI" || keyword == "UI" || keyword == "BV"}
	switch keyword {
	case "LO", "LI", "MI":
		kind.sides, kind.hasValue = model.LowerSide, keyword != "MI"
	case "UP", "UI", "PL":
		kind.sides, kind.hasValue = model.UpperSide, keyword != "PL"
	case "FX", "FR", "BV":
		kind.sides, kind.hasValue = syntax.BothSides, keyword == "FX"
	case "SC", "SI":
		r.Unsupported("semicontinuous variables")
	default:
		r.Fail("unknown bound type %s", files.Quote(keyword))
	}
	return kind
}

func (r *reader) readBound(words []string) {
	kind := r.boundType(words[0])
	set, name, text := r.boundFields(kind, words[1:])
	if name == "" {
		r.Fail("expected a bound type, a set name, a column and, for LO, UP and FX, a value")
	}
	j := r.findColumn(name)
	if j < 0 {
		return
	}
	column, state := &r.Model.Columns[j], &r.columns[j]
	bounds := r.applyBound(column, kind, text)
	further := r.isFurtherSet(set)
	if further && r.Doubt(syntax.FurtherBoundSet, furtherSet, set) == syntax.Ignored {
		return
	}
	if state.stated&kind.sides != 0 && !syntax.SameBounds(bounds, column.Bounds) {
		choose, rule := r.Choose, syntax.RepeatedMPSBound
		if further || !column.Lower.Finite && !column.Upper.Finite { // FR and then UP has a plain meaning
			choose, rule = r.Doubt, syntax.FurtherBound
		}
		if choose(rule, "a bound of %s is given twice", name) != syntax.Later {
			return
		}
	}
	column.Bounds = bounds
	state.stated |= kind.sides
	state.line = r.Line
	if kind.integer && !state.integer {
		r.Integer(name)
	}
}

// boundFields sorts out a line in which the set may be missing, and a type
// that needs no value may have one. The column is empty if nothing fits.
func (r *reader) boundFields(kind boundType, words []string) (set, column, value string) {
	isColumn := r.ColumnIndex.Has
	switch {
	case len(words) == 3:
		return words[0], words[1], words[2]
	case len(words) == 2 && kind.hasValue && !isColumn(words[0]) && isColumn(words[1]):
		return "", "", "" // the value is missing
	case len(words) == 2 && (kind.hasValue || isColumn(words[0]) && !isColumn(words[1])):
		return "", words[0], words[1]
	case len(words) == 2:
		return words[0], words[1], ""
	case len(words) == 1 && !kind.hasValue:
		return "", words[0], ""
	}
	return "", "", ""
}

// applyBound returns the bounds that the line would leave the column with.
func (r *reader) applyBound(column *model.Column, kind boundType, text string) model.Bounds {
	bounds := column.Bounds
	var limit syntax.Limit
	if text != "" { // where it means nothing, anything but a number is still a sign of a misread line
		limit = r.Limit(text)
	}
	switch {
	case kind.hasValue:
		r.SetBounds(column.Name, &bounds, kind.sides, r.Settle(limit, kind.sides, syntax.MPSColumn))
	case kind.integer:
		bounds = model.Between(rational.Int(0), rational.Int(1))
	case kind.sides == model.LowerSide:
		bounds.Lower = model.Bound{}
	case kind.sides == model.UpperSide:
		bounds.Upper = model.Bound{}
	default:
		bounds = model.Bounds{}
	}
	return bounds
}

// finishBounds settles the sides that the file left open, where dialects differ.
func (r *reader) finishBounds() {
	for j, state := range r.columns {
		column := &r.Model.Columns[j]
		r.Line = state.line
		switch {
		case state.stated == model.UpperSide && column.IsCrossed():
			const alone = "%s has a negative upper bound and no lower bound"
			if r.Choose(syntax.NegativeUP, alone, column.Name) == syntax.Infinite {
				column.Lower = model.Bound{}
			}
		case state.integer && state.stated&model.UpperSide == 0:
			rule := syntax.MarkedInteger
			if state.stated != 0 {
				rule = syntax.MarkedIntegerWithLower
			}
			if r.Choose(rule, "the integer variable %s is given no upper bound", column.Name) == syntax.One {
				column.Upper = model.Bound{Value: rational.Int(1), Finite: true}
			}
		case state.stated == model.LowerSide && !column.Lower.Finite:
			r.Warn("%s has MI and no upper bound; the upper bound is +infinity, not 0", column.Name)
		}
	}
}
