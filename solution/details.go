package solution

import (
	"fmt"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Detail is a number that follows from the point and the duals, as the solver states it.
type Detail struct {
	certify.Place
	Kind DetailKind
	Value
}

// A DetailKind says what a [Detail] is.
type DetailKind string

// The kinds. The last three are of columns, and have the sign of [Solution.Duals].
const (
	Activity      DetailKind = "activity"       // a row's entry of Ax
	Slack         DetailKind = "slack"          // the distance to a bound, with either sign
	Dual          DetailKind = "dual"           // a row's, where the solver states only some
	ReducedCost   DetailKind = "reduced cost"   // c + Qx - Aᵀy
	LowerMarginal DetailKind = "lower marginal" // the reduced cost if the lower bound holds the column, or else 0
	UpperMarginal DetailKind = "upper marginal" // likewise for the upper bound
)

func (d Detail) isPrimal() bool { return d.Kind == Activity || d.Kind == Slack }

func (d Detail) validate(m *model.Model) error {
	isDual := d.IsRow && d.Kind == Dual ||
		!d.IsRow && (d.Kind == ReducedCost || d.Kind == LowerMarginal || d.Kind == UpperMarginal)
	count := len(m.Columns)
	if d.IsRow {
		count = len(m.Rows)
	}
	if d.Index < 0 || d.Index >= count || !isDual && !d.isPrimal() {
		return fmt.Errorf("the solution has a detail %.40q that is of no column or row of the model", d.Kind)
	}
	return nil
}

// holds reports whether a multiplier of this sign counts towards the detail.
func (d Detail) holds(s model.Sides) bool {
	return d.Kind == ReducedCost || d.Kind == Dual || (d.Kind == LowerMarginal) == (s == model.LowerSide)
}

// agree reports whether a stated number can be the computed one, whose terms have the given size.
// Even exact solvers print such numbers rounded.
func (j *judge) agree(stated, computed Value, size rational.Number) bool {
	allowed := j.tolerance.Mul(sizeOf(size, computed.Number)).Add(stated.Rounding).Add(computed.Rounding)
	return stated.Sub(computed.Number).Abs().Cmp(allowed) <= 0
}

func (j *judge) describeMismatch(d Detail, source string, computed rational.Number) string {
	return fmt.Sprintf("the solver states the %s %s for %s, but its %s %s",
		d.Kind, long(d.Number), describePlace(j.model, d.Place), source, long(computed))
}

// judgeActivities compares the stated activities and slacks with those of the point.
func (p *point) judgeActivities() {
	if !p.Verdict.Accepts() || p.Solution.Status == Stopped || !slices.ContainsFunc(p.Solution.Details, Detail.isPrimal) {
		return
	}
	terms := p.newGauge().rowTerms
	for _, d := range p.Solution.Details {
		if !d.isPrimal() {
			continue
		}
		var size rational.Number
		stated, candidates := d.Value, p.candidatesFor(d)
		if d.IsRow {
			size = terms[d.Index]
		}
		if d.Kind == Slack {
			stated.Number = stated.Abs()
		}
		matches := func(computed Value) bool { return p.agree(stated, computed, size) }
		if len(candidates) > 0 && !slices.ContainsFunc(candidates, matches) {
			p.rule(WrongActivity, p.describeMismatch(d, "point gives", candidates[0].Number))
			return
		}
	}
}

// candidatesFor returns what an activity or the size of a slack may be, the likeliest first.
func (p *point) candidatesFor(d Detail) []Value {
	value, bounds := p.value(d.Place), boundsAt(p.model, d.Place)
	var candidates []Value
	if d.Kind == Activity {
		candidates = []Value{value}
	}
	for _, s := range sidesOf(bounds) {
		if s.Finite && d.Kind == Slack {
			candidates = append(candidates, Value{s.slack(value).Abs(), value.Rounding})
		}
	}
	// To many solvers a ranged row is an equation with one more column, which holds at a bound.
	if isRanged := d.IsRow && bounds.Lower.Finite && bounds.Upper.Finite && !bounds.IsFixed(); !isRanged {
		return candidates
	}
	if d.Kind == Slack {
		return append(candidates, Value{Rounding: value.Rounding})
	}
	return append(candidates, Value{bounds.Lower.Value, value.Rounding}, Value{bounds.Upper.Value, value.Rounding})
}
