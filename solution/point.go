package solution

import (
	"iter"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A point is a solver's x with all that follows from it.
type point struct {
	*judge
	x                  factor
	activity, gradient []Value // Ax and c + Qx
	objective          Value
}

func (j *judge) newPoint(x []Value) *point {
	m := j.model
	p := &point{judge: j, x: newFactor(x)}
	p.activity, p.gradient = constraints(m).times(p.x), hessian(m).times(p.x)
	p.objective.Number = m.Constant.Add(costs(m).times(p.x)[0].Number)
	for k := range p.gradient {
		g := &p.gradient[k]
		p.objective.Number = p.objective.Add(g.Mul(x[k].Number).Mul(rational.New(1, 2)))
		g.Number = g.Add(m.Columns[k].Cost)
		p.objective.Rounding = p.objective.Rounding.Add(g.Abs().Add(g.Rounding).Mul(x[k].Rounding))
	}
	return p
}

// places yields the columns and then the rows of m, with their bounds.
func places(m *model.Model) iter.Seq2[certify.Place, model.Bounds] {
	return func(yield func(certify.Place, model.Bounds) bool) {
		for j := range m.Columns {
			if !yield(certify.Place{Index: j}, m.Columns[j].Bounds) {
				return
			}
		}
		for i := range m.Rows {
			if !yield(certify.Place{IsRow: true, Index: i}, m.Rows[i].Bounds) {
				return
			}
		}
	}
}

func boundsAt(m *model.Model, place certify.Place) model.Bounds {
	if place.IsRow {
		return m.Rows[place.Index].Bounds
	}
	return m.Columns[place.Index].Bounds
}

// at picks the entry of a column or a row.
func at[T any](place certify.Place, columns, rows []T) T {
	if place.IsRow {
		return rows[place.Index]
	}
	return columns[place.Index]
}

// A side is one bound of a column or row.
type side struct {
	model.Bound
	which   model.Sides
	inward  rational.Number // 1 for a lower bound, -1 for an upper one
	isFixed bool            // the other side is the same
}

func sidesOf(b model.Bounds) [2]side {
	isFixed := b.IsFixed()
	return [2]side{
		{b.Lower, model.LowerSide, rational.Int(1), isFixed},
		{b.Upper, model.UpperSide, rational.Int(-1), isFixed},
	}
}

// sideHeldBy returns the side at which a multiplier that is not zero holds its value.
func sideHeldBy(multiplier Value, b model.Bounds) side {
	if multiplier.Sign() > 0 {
		return sidesOf(b)[0]
	}
	return sidesOf(b)[1]
}

// slack returns how far inside a finite side the value is.
func (s side) slack(value Value) rational.Number { return value.Sub(s.Value).Mul(s.inward) }

func (p *point) value(place certify.Place) Value { return at(place, p.x.values, p.activity) }

// measureBounds is as much of measure as needs no proof.
func (p *point) measureBounds() *Measure {
	result := &Measure{Verdict: Undecided, Objective: p.objective.Number}
	for place, bounds := range places(p.model) {
		value := p.value(place)
		for _, s := range sidesOf(bounds) {
			if s.Finite && s.slack(value).Sign() < 0 {
				result.Violations = append(result.Violations, Violation{
					Place: place, Side: s.which, Value: value.Number, kind: Point,
					Amount: s.slack(value).Neg(), Allowed: p.allow(s.Value, value.Rounding),
				})
			}
		}
	}
	result.sortViolations()
	return result
}

func (p *point) measure() *Measure {
	result, truth := p.measureBounds(), p.Certificate
	if truth.Status == certify.Optimal {
		result.Gap = p.objective.Sub(truth.Objective).Mul(p.sense)
		result.AllowedGap = p.allowObjective(truth.Objective, p.objective.Rounding)
	}
	result.conclude(truth.Status)
	return result
}
