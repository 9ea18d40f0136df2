package solution

import (
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// A dualPoint is a point with the multipliers of the minimisation.
//
// A row's multiplier is its y, and a column's is c + Qx - Aᵀy. A positive one
// needs a lower bound and a negative one an upper bound. The dual objective is
// the objective at x less each multiplier times the distance to its bound;
// for a feasible y of an LP, x cancels out of that.
type dualPoint struct {
	*point
	y            factor
	reducedCosts []Value
}

func (p *point) withMultipliers(y []Value) dualPoint {
	d := dualPoint{point: p, y: newFactor(y)}
	d.reducedCosts = transposedConstraints(p.model).times(d.y)
	for k, price := range d.reducedCosts {
		g := p.gradient[k]
		d.reducedCosts[k] = Value{g.Mul(p.sense).Sub(price.Number), g.Rounding.Add(price.Rounding)}
	}
	return d
}

func scaled(v []Value, sign rational.Number) []Value {
	result := make([]Value, len(v))
	for k := range v {
		result[k] = Value{v[k].Mul(sign), v[k].Rounding}
	}
	return result
}

func (d dualPoint) multiplier(place certify.Place) Value {
	return at(place, d.reducedCosts, d.y.values)
}

// costTerms returns, for each reduced cost, the size of the terms that cancel in it.
func (d dualPoint) costTerms() []rational.Number {
	terms, priced := hessian(d.model).sizes(d.x), transposedConstraints(d.model).sizes(d.y)
	for k := range terms {
		terms[k] = sizeOf(d.model.Columns[k].Cost.Abs().Add(terms[k]).Add(priced[k]))
	}
	return terms
}

// measure judges the multipliers for a model that has an optimum.
func (d dualPoint) measure() *Measure {
	result := new(Measure)
	var slackness, noise rational.Number
	for place, bounds := range places(d.model) {
		multiplier := d.multiplier(place)
		if multiplier.IsZero() {
			continue
		}
		var scale rational.Number
		if !place.IsRow {
			scale = d.gradient[place.Index].Number
		}
		held, allowed := sideHeldBy(multiplier, bounds), d.allow(scale, multiplier.Rounding)
		if !held.Finite {
			result.Violations = append(result.Violations, Violation{
				Place: place, Side: held.which, Value: multiplier.Mul(d.sense), kind: Duals,
				Amount: multiplier.Abs(), Allowed: allowed,
			})
			continue
		}
		term := multiplier.Abs().Mul(held.slack(d.value(place)))
		slackness = slackness.Add(term)
		if multiplier.Abs().Cmp(allowed) <= 0 { // it may stand for zero
			noise = noise.Add(term.Abs())
		}
	}
	optimum := d.Certificate.Objective
	result.Objective = d.objective.Sub(slackness.Mul(d.sense))
	result.Gap = optimum.Sub(result.Objective).Mul(d.sense)
	result.AllowedGap = d.allowObjective(optimum, noise)
	result.conclude(certify.Optimal)
	return result
}

// A dualRuling is what came of reading the duals with one sign.
type dualRuling struct {
	measure *Measure // nil if the model has no optimum
	move    *Move    // nil unless they pass only for moved data
	passes  bool
	slip    string // a stated reduced cost that is not theirs
}

func (p *point) tryDuals(sign rational.Number) dualRuling {
	d := p.withMultipliers(scaled(p.Solution.Duals, sign))
	var ruling dualRuling
	if p.Certificate.Status == certify.Optimal {
		ruling.measure = d.measure()
		ruling.passes = ruling.measure.Verdict.Accepts()
	}
	if !ruling.passes && p.Verdict.Accepts() {
		if move, ok := d.moveToComplementary(); ok {
			ruling.move, ruling.passes = &move, true
		}
	}
	if ruling.passes {
		ruling.slip = d.falseMultiplier(sign)
	}
	return ruling
}

// judgeDuals measures the duals, and lets them decide if all else has passed.
func (p *point) judgeDuals() {
	ruling := p.tryDuals(p.sense)
	hasWrongSign := false
	if !ruling.passes || ruling.slip != "" {
		negated := p.tryDuals(p.sense.Neg())
		if negated.passes && negated.slip == "" && p.mayNegateMaximum() {
			ruling = negated
			p.note("the duals are those of the negated, minimised model, as is usual in the " + p.Solution.Format + " format")
		}
		hasWrongSign = negated.passes && !ruling.passes && ruling.measure != nil
	}
	p.Dual = ruling.measure
	switch {
	case !p.Verdict.Accepts():
	case ruling.slip != "":
		p.rule(WrongDuals, ruling.slip)
	case hasWrongSign:
		p.rule(WrongDuals, "the duals have the wrong sign, and would pass with the opposite sign: "+
			"a dual is the rate at which the objective grows with its row's bounds")
	case ruling.move != nil:
		p.acceptMove(*ruling.move)
	case ruling.passes:
	case p.Dual == nil:
		p.rule(WrongDuals, "the point is optimal for moved data, but the duals do not show it")
	case !p.Dual.isFeasible():
		p.rule(WrongDuals, p.Dual.Violations[0].Describe(p.model))
	default:
		p.rule(WrongDuals, "the dual objective misses the optimum by "+short(p.Dual.Gap.Abs()))
	}
}

// judgeDualsAlone pairs the duals with the proved optimum. Any would do: optimal duals suit them all.
func (j *judge) judgeDualsAlone() {
	j.note("there is no point, so only the duals are judged")
	p := j.newPoint(Exact(j.Certificate.Constant().X))
	j.Verdict = ExactlyOptimal
	p.judgeStatedObjective()
	p.judgeDuals()
	j.judgeRays()
	if j.Verdict == ExactlyOptimal {
		j.Verdict = j.Dual.Verdict
	}
	j.explainMove()
}
