package mps

import (
	"strings"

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

func (r *reader) boundType(keyword string) (boundType, error) {
	keyword = strings.ToUpper(keyword)
	switch keyword {
	case "LO", "LI":
		return boundType{model.LowerSide, true, keyword == "LI"}, nil
	case "UP", "UI":
		return boundType{model.UpperSide, true, keyword == "UI"}, nil
	case "FX":
		return boundType{sides: syntax.BothSides, hasValue: true}, nil
	case "MI":
		return boundType{sides: model.LowerSide}, nil
	case "PL":
		return boundType{sides: model.UpperSide}, nil
	case "FR", "BV":
		return boundType{sides: syntax.BothSides, integer: keyword == "BV"}, nil
	case "SC", "SI":
		return boundType{}, r.Unsupported("semicontinuous variables")
	}
	return boundType{}, r.Errorf("unknown bound type %s", quote(keyword))
}

func (r *reader) readBound(words []string) error {
	kind, err := r.boundType(words[0])
	if err != nil {
		return err
	}
	set, name, text := r.boundFields(kind, words[1:])
	if name == "" {
		return r.Errorf("expected a bound type, a set name, a column and, for LO, UP and FX, a value")
	}
	j, err := r.findColumn(name)
	if j < 0 {
		return err
	}
	column, state := &r.model.Columns[j], &r.columns[j]
	bounds, err := r.applyBound(column, kind, text)
	if err != nil {
		return err
	}
	further := r.isFurtherSet(set)
	if further && r.Doubt(syntax.FurtherBoundSet, furtherSet, set) == syntax.Ignored {
		return nil
	}
	if state.stated&kind.sides != 0 && !syntax.SameBounds(bounds, column.Bounds) {
		const twice = "a bound of %s is given twice"
		var reading syntax.Reading
		if further || !column.Lower.Finite && !column.Upper.Finite { // FR and then UP has a plain meaning
			reading = r.Doubt(syntax.FurtherBound, twice, name)
		} else {
			reading, err = r.Permit(syntax.RepeatedMPSBound, twice, name)
		}
		if reading != syntax.Later {
			return err
		}
	}
	column.Bounds = bounds
	state.stated |= kind.sides
	state.line = r.Line
	if kind.integer && !state.integer {
		return r.Integer(name)
	}
	return nil
}

// boundFields sorts out a line in which the set may be missing, and a type
// that needs no value may have one. The column is empty if nothing fits.
func (r *reader) boundFields(kind boundType, words []string) (set, column, value string) {
	isColumn := r.columnIndex.Has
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
func (r *reader) applyBound(column *model.Column, kind boundType, text string) (model.Bounds, error) {
	bounds := column.Bounds
	var limit syntax.Limit
	var err error
	if text != "" { // where it means nothing, anything but a number is still a sign of a misread line
		limit, err = r.Limit(text)
	}
	switch {
	case err != nil:
	case kind.hasValue:
		if limit, err = r.Settle(limit, kind.sides, syntax.MPSColumn); err == nil {
			err = r.SetBounds(column.Name, &bounds, kind.sides, limit)
		}
	case kind.integer:
		bounds = model.Between(rational.Int(0), rational.Int(1))
	case kind.sides == model.LowerSide:
		bounds.Lower = model.Bound{}
	case kind.sides == model.UpperSide:
		bounds.Upper = model.Bound{}
	default:
		bounds = model.Bounds{}
	}
	return bounds, err
}

// finishBounds settles the sides that the file left open, where dialects differ.
func (r *reader) finishBounds() error {
	for j, state := range r.columns {
		column := &r.model.Columns[j]
		r.Line = state.line
		switch {
		case state.stated == model.UpperSide && column.IsCrossed():
			const alone = "%s has a negative upper bound and no lower bound"
			reading, err := r.Permit(syntax.NegativeUP, alone, column.Name)
			if err != nil {
				return err
			}
			if reading == syntax.Infinite {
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
	return nil
}
