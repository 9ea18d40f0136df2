package mps

import (
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/source"
	"github.com/uso-exact/uso/rational"
)

// A boundType is what a keyword of BOUNDS does.
type boundType struct {
	sides    model.Sides
	hasValue bool
	integer  bool
}

func (r *reader) boundType(keyword string) (boundType, error) {
	switch keyword = strings.ToUpper(keyword); keyword {
	case "LO", "LI":
		return boundType{model.LowerSide, true, keyword == "LI"}, nil
	case "UP", "UI":
		return boundType{model.UpperSide, true, keyword == "UI"}, nil
	case "FX":
		return boundType{sides: source.BothSides, hasValue: true}, nil
	case "MI":
		return boundType{sides: model.LowerSide}, nil
	case "PL":
		return boundType{sides: model.UpperSide}, nil
	case "FR", "BV":
		return boundType{sides: source.BothSides, integer: keyword == "BV"}, nil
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
	if set != "" && !r.isFirstSet(set) {
		r.Warn("the bounds of the set %s are applied over those of the first set; some solvers ignore them", set)
	}
	j, err := r.findColumn(name)
	if err != nil {
		return err
	}
	column, state := &r.model.Columns[j], &r.columns[j]
	if kind.integer && !state.integer {
		if err := r.Integer(name); err != nil {
			return err
		}
	}
	if state.stated&kind.sides != 0 {
		r.Warn("a bound of %s is given twice; the later one counts", name)
	}
	state.stated |= kind.sides
	state.line = r.Line
	return r.applyBound(column, kind, text)
}

// boundFields sorts out a line in which the set may be missing, and a type
// that needs no value may have one. The column is empty if nothing fits.
func (r *reader) boundFields(kind boundType, words []string) (set, column, value string) {
	isColumn := func(name string) bool { _, known := r.columnIndex[name]; return known }
	for k := 2; k < len(words); k++ {
		if words[k][0] == '$' {
			words = words[:k]
		}
	}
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

func (r *reader) applyBound(column *model.Column, kind boundType, text string) error {
	if kind.hasValue {
		limit, err := r.Limit(text)
		if err != nil {
			return err
		}
		return r.SetBounds(column.Name, &column.Bounds, kind.sides, limit)
	}
	if text != "" { // it means nothing, but anything other than a number is a sign of a misread line
		unheard := source.File{Name: r.Name, Line: r.Line}
		if _, err := unheard.Limit(text); err != nil {
			return err
		}
	}
	switch {
	case kind.integer:
		column.Bounds = model.Between(rational.Int(0), rational.Int(1))
	case kind.sides == model.LowerSide:
		column.Lower = model.Bound{}
	case kind.sides == model.UpperSide:
		column.Upper = model.Bound{}
	default:
		column.Bounds = model.Bounds{}
	}
	return nil
}

// finishBounds settles the sides that the file left open, where dialects differ.
func (r *reader) finishBounds() {
	for j, state := range r.columns {
		column := &r.model.Columns[j]
		r.Line = state.line
		switch {
		case state.stated == model.UpperSide && column.Upper.Value.Sign() < 0:
			column.Lower = model.Bound{}
			r.Warn("%s has a negative upper bound and no lower bound; the lower bound is -infinity, not 0", column.Name)
		case state.stated == model.LowerSide && !column.Lower.Finite:
			r.Warn("%s has MI and no upper bound; the upper bound is +infinity, not 0", column.Name)
		case state.stated == 0 && state.integer:
			column.Upper = model.Bound{Value: rational.Int(1), Finite: true}
			r.Warn("the integer variable %s has no bounds; it lies between 0 and 1", column.Name)
		}
	}
}
