package lp

import (
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

// mirror returns the relation that holds with its two sides exchanged.
func mirror(relation model.Sides) model.Sides {
	if relation == syntax.BothSides {
		return relation
	}
	return syntax.BothSides &^ relation
}

// A side says "variables relation limit".
type side struct {
	relation model.Sides // those that it sets
	limit    syntax.Limit
}

// settle decides which of the sides are infinite, and refuses pairs such as 1 <= x >= 2.
func (p *parser) settle(sides []side, place syntax.Place) {
	for k, s := range sides {
		sides[k].limit = p.Settle(s.limit, s.relation, place)
	}
	if len(sides) == 2 && sides[0].relation&sides[1].relation != 0 {
		p.Fail("the two relations of a range must both be <= or both be >=")
	}
}

// finite returns a constant that stands among the variables.
func (p *parser) finite(constant syntax.Limit) rational.Number {
	constant = p.Settle(constant, syntax.BothSides, syntax.Row)
	if constant.Infinite {
		p.Fail("an infinite constant stands among other terms")
	}
	return constant.Value
}

// boundRow applies "row + constant relation limit" for each side.
func (p *parser) boundRow(row *model.Row, constant syntax.Limit, sides []side) {
	shift := p.finite(constant)
	p.settle(sides, syntax.Row)
	for _, s := range sides {
		if !s.limit.Infinite && !shift.IsZero() {
			s.limit.Value = p.Admit(s.limit.Value.Sub(shift))
		}
		p.SetBounds(row.Name, &row.Bounds, s.relation, s.limit)
	}
}

const repeatedBound = "a bound of %s is given twice"

func (p *parser) boundColumn(j int, sides []side) {
	p.settle(sides, syntax.LPColumn)
	column := &p.Model.Columns[j]
	for _, s := range sides {
		bounds := column.Bounds
		p.SetBounds(column.Name, &bounds, s.relation, s.limit)
		p.setColumn(j, s.relation, bounds)
	}
}

// setColumn gives column j new bounds, of which the file has just stated the given sides.
func (p *parser) setColumn(j int, sides model.Sides, bounds model.Bounds) {
	column, state := &p.Model.Columns[j], &p.columns[j]
	if state.stated&sides != 0 && !syntax.SameBounds(bounds, column.Bounds) {
		bounds, sides = p.restate(j, sides, bounds)
	}
	column.Bounds = bounds
	state.stated, state.line = state.stated|sides, int32(p.Line)
}

// restate returns the bounds, and the sides now stated, after a second statement on one side.
func (p *parser) restate(j int, sides model.Sides, later model.Bounds) (model.Bounds, model.Sides) {
	name, earlier, stated := p.Model.Columns[j].Name, p.Model.Columns[j].Bounds, p.columns[j].stated
	if p.lexer.style == lpSolveStyle {
		p.Warn(repeatedBound+"; the tighter one counts", name)
		return tighten(later, earlier, stated), sides
	}
	rule, format := syntax.TightenedLPBound, repeatedBound
	if !syntax.SameBounds(later, tighten(later, earlier, stated)) {
		rule, format = syntax.LoosenedLPBound, repeatedBound+", and the later one is looser"
	}
	result := later
	switch p.Choose(rule, format, name) {
	case syntax.First:
		result, sides = earlier, 0
	case syntax.LaterButFree:
		if sides == syntax.BothSides && !later.Upper.Finite {
			result.Upper = earlier.Upper
		}
	case syntax.LaterButDefault:
		if later.Lower.Finite && later.Lower.Value.IsZero() {
			result.Lower = earlier.Lower
		}
		if !later.Upper.Finite {
			result.Upper = earlier.Upper
		}
	default:
	}
	return result, sides
}

// tighten returns b, with each of the given sides replaced by that of limits if that is tighter.
func tighten(b, limits model.Bounds, sides model.Sides) model.Bounds {
	lower, upper := limits.Lower, limits.Upper
	if sides&model.LowerSide != 0 && lower.Finite && (!b.Lower.Finite || b.Lower.Value.Cmp(lower.Value) < 0) {
		b.Lower = lower
	}
	if sides&model.UpperSide != 0 && upper.Finite && (!b.Upper.Finite || b.Upper.Value.Cmp(upper.Value) > 0) {
		b.Upper = upper
	}
	return b
}

func unitInterval() model.Bounds { return model.Between(rational.Int(0), rational.Int(1)) }

// makeBinary bounds column j as a binary variable.
func (p *parser) makeBinary(j int) {
	column, stated := &p.Model.Columns[j], p.columns[j].stated
	cut := tighten(column.Bounds, unitInterval(), syntax.BothSides)
	kept := tighten(column.Bounds, unitInterval(), syntax.BothSides&^stated)
	column.Bounds = cut
	if syntax.SameBounds(cut, kept) {
		return
	}
	reading := p.Choose(syntax.WideBinary, "the binary variable %s has bounds beyond 0 and 1", column.Name)
	if reading != syntax.Tighter {
		column.Bounds = kept
	}
	if reading == syntax.StatedIfFinite && !kept.Upper.Finite {
		column.Upper = cut.Upper
	}
}

// finishBounds settles the sides that the file left open.
func (p *parser) finishBounds() {
	const alone = "%s has a negative upper bound and no lower bound"
	for j, state := range p.columns {
		column := &p.Model.Columns[j]
		p.Line = int(state.line)
		switch {
		case state.stated == model.UpperSide && column.IsCrossed():
			if p.Choose(syntax.NegativeUpper, alone, column.Name) == syntax.Infinite {
				column.Lower = model.Bound{}
			}
		case state.integer && state.stated == 0:
			if p.Choose(syntax.BareInteger, "the integer variable %s has no bounds", column.Name) == syntax.One {
				column.Bounds = unitInterval()
			}
		}
	}
}
