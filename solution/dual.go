package solution

import (
	"iter"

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
	y            operand
	reducedCosts []Value
}

func (p *point) withMultipliers(y []Value) dualPoint {
	d := dualPoint{point: p, y: newOperand(y)}
	d.reducedCosts = transposedConstraints(p.model).times(d.y)
	for k, price := range d.reducedCosts {
		g := p.gradient[k]
		d.reducedCosts[k] = Value{g.Mul(p.sense).Sub(price.Number), g.Rounding.Add(price.Rounding)}
	}
	return d
}

// multipliers yields those that are not zero, each with the side that it holds, which may be missing.
func (d dualPoint) multipliers() iter.Seq2[side, Value] {
	return func(yield func(side, Value) bool) {
		for place := range places(d.model) {
			multiplier := at(place, d.reducedCosts, d.y.values)
			if !multiplier.IsZero() && !yield(sideOf(d.model, place, multiplier.Sign()), multiplier) {
				return
			}
		}
	}
}

// costTerms returns, for each reduced cost at y, the size of the terms that cancel in it.
func (p *point) costTerms(y operand) []rational.Number {
	terms, priced := hessian(p.model).sizes(p.x), transposedConstraints(p.model).sizes(y)
	for k := range terms {
		terms[k] = sizeOf(p.model.Columns[k].Cost.Abs().Add(terms[k]).Add(priced[k]))
	}
	return terms
}

// measure judges the multipliers for a model that has an optimum.
func (d dualPoint) measure() *Measure {
	result := new(Measure)
	var slackness, noise rational.Number
	for held, multiplier := range d.multipliers() {
		allowed := d.allow(at(held.Place, d.gradient, nil).Number, multiplier.Rounding)
		if !held.Finite {
			result.Violations = append(result.Violations, Violation{
				Place: held.Place, Side: held.which, Value: multiplier.Mul(d.sense), kind: Duals,
				Amount: multiplier.Abs(), Allowed: allowed,
			})
			continue
		}
		term := multiplier.Abs().Mul(d.slack(held))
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

// A dualOutcome is what came of reading the duals with one sign.
type dualOutcome struct {
	measure  *Measure // nil if the model has no optimum
	move     *Move    // nil unless they pass only for moved data
	passes   bool
	mismatch string // describes a stated reduced cost that is not theirs
}

func (p *point) tryDuals(sign rational.Number) (outcome dualOutcome) {
	d := p.withMultipliers(signed(p.Solution.Duals, sign))
	if p.Certificate.Status == certify.Optimal {
		outcome.measure = d.measure()
		outcome.passes = outcome.measure.Verdict.Accepts()
	}
	if !outcome.passes && p.Verdict.Accepts() && !p.tolerance.IsZero() {
		outcome.move = d.moveToComplementary()
		outcome.passes = outcome.move != nil
	}
	if outcome.passes {
		outcome.mismatch = d.falseMultiplier(sign)
	}
	return outcome
}

// judgeDuals measures the duals, and lets them decide if all else has passed.
func (p *point) judgeDuals() {
	outcome, negated := p.tryDuals(p.sense), dualOutcome{}
	if !outcome.passes || outcome.mismatch != "" {
		negated = p.tryDuals(p.sense.Neg())
	}
	if negated.passes && negated.mismatch == "" && p.mayNegateMaximum() {
		outcome = negated
		p.note("the duals are those of the negated, minimised model, as is usual in the " + p.Solution.Format + " format")
	}
	p.Dual = outcome.measure
	switch {
	case !p.Verdict.Accepts():
	case outcome.mismatch != "":
		p.decide(WrongDuals, outcome.mismatch)
	case outcome.move != nil:
		p.acceptMove(*outcome.move)
	case outcome.passes:
	case p.Dual == nil:
		p.decide(WrongDuals, "the point is optimal for moved data, but the duals do not show it")
	case negated.passes:
		p.decide(WrongDuals, "the duals have the wrong sign, and would pass with the opposite sign: "+
			"a dual is the rate at which the objective grows with its row's bounds")
	case p.Dual.isFeasible():
		p.decide(WrongDuals, "the dual objective misses the optimum by "+short(p.Dual.Gap.Abs()))
	default:
		p.decide(WrongDuals, p.describeWorst(p.Dual))
		if worst := p.Dual.Violations[0]; !worst.IsRow {
			p.note("the duals give a reduced cost of the wrong sign: " + worst.signRule(p.model))
		}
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
