package solution

import (
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// A ray or a Farkas vector has no scale of its own, so its largest entry takes
// the place that 1 has in the tolerance for a point. Entries with a wrong sign
// may pass for zero, but add nothing to the gain, which must be positive as it stands.

// judgeRays measures the ray and the Farkas vector, and lets them decide if the status has passed.
func (j *judge) judgeRays() {
	if ray := j.Solution.Ray; ray != nil {
		j.Ray = j.measureRay(ray)
		j.ruleOnRay(j.Ray, "the ray", "the objective does not improve along it")
		if !j.Ray.Verdict.Accepts() && j.measureRay(scaled(ray, rational.Int(-1))).Verdict.Accepts() {
			j.note("the ray would pass with the opposite sign")
		}
	}
	if weights := j.Solution.Farkas; weights != nil {
		j.Farkas = j.measureEitherFarkas(weights)
		j.ruleOnRay(j.Farkas, "the Farkas vector", "the rows add up to no contradiction")
	}
}

func (j *judge) measureEitherFarkas(weights []Value) *Measure {
	measure := j.measureFarkas(weights)
	if measure.Verdict.Accepts() {
		return measure
	}
	negated := j.measureFarkas(scaled(weights, rational.Int(-1)))
	if negated.Verdict.Accepts() && j.model.Maximize && j.Solution.Format == soplexFormat {
		// When SoPlex maximises, only its exact mode turns the sign round.
		return negated
	}
	if negated.Verdict.Accepts() {
		j.note("the Farkas vector would pass with the opposite sign")
	}
	return measure
}

func (j *judge) ruleOnRay(measure *Measure, name, noGain string) {
	switch {
	case !j.Verdict.Accepts(), measure.Verdict.Accepts():
	case measure.isFeasible():
		j.rule(WrongRay, name+" proves nothing: "+noGain)
	default:
		j.rule(WrongRay, name+" proves nothing: "+measure.Violations[0].Describe(j.model))
	}
}

// A rayMeasure collects the violations of a vector whose largest entry is norm.
type rayMeasure struct {
	Measure
	kind            Vector
	tolerance, norm rational.Number
}

func (j *judge) newRayMeasure(kind Vector, v []Value) *rayMeasure {
	r := &rayMeasure{kind: kind, tolerance: j.tolerance}
	for _, value := range v {
		r.norm = largest(r.norm, value.Number)
	}
	return r
}

// allowance returns how far from zero a sum may be whose terms have the given size.
func (r *rayMeasure) allowance(sum Value, size rational.Number) rational.Number {
	if r.tolerance.IsZero() {
		return rational.Number{}
	}
	return r.tolerance.Mul(largest(r.norm, size)).Add(sum.Rounding)
}

func (r *rayMeasure) record(place certify.Place, s side, sum Value, size rational.Number) {
	r.Violations = append(r.Violations, Violation{
		Place: place, Side: s.which, Value: sum.Number, kind: r.kind,
		Amount: sum.Abs(), Allowed: r.allowance(sum, size),
	})
}

func (r *rayMeasure) finish() *Measure {
	r.sortViolations()
	r.Verdict = WrongRay
	if r.isFeasible() && r.Objective.Sign() > 0 {
		r.Verdict = CorrectStatus
	}
	return &r.Measure
}

// measureRay requires that d moves towards no bound, that Qd = 0, and that cᵀd is an improvement.
func (j *judge) measureRay(d []Value) *Measure {
	m, direction, r := j.model, newFactor(d), j.newRayMeasure(Ray, d)
	rates, rateSizes := constraints(m).times(direction), constraints(m).sizes(direction)
	noSizes := make([]rational.Number, len(d))
	for place, bounds := range places(m) {
		rate := at(place, d, rates)
		approached := sideHeldBy(Value{Number: rate.Neg()}, bounds)
		if !rate.IsZero() && approached.Finite {
			r.record(place, approached, rate, at(place, noSizes, rateSizes))
		} else if !place.IsRow {
			r.Objective = r.Objective.Sub(m.Columns[place.Index].Cost.Mul(rate.Number).Mul(j.sense))
		}
	}
	bendSizes := hessian(m).sizes(direction)
	for k, bend := range hessian(m).times(direction) {
		if !bend.IsZero() {
			r.record(certify.Place{Index: k}, side{}, bend, bendSizes[k])
		}
	}
	return r.finish()
}

// measureFarkas gives the columns the multipliers -Aᵀy. Then the values times
// their multipliers add up to zero at every point, so no point is feasible if
// the bounds times their multipliers add up to more.
func (j *judge) measureFarkas(y []Value) *Measure {
	m, weights, r := j.model, newFactor(y), j.newRayMeasure(Farkas, y)
	transposed := transposedConstraints(m)
	multipliers, sizes := scaled(transposed.times(weights), rational.Int(-1)), transposed.sizes(weights)
	noSizes := make([]rational.Number, len(y))
	for place, bounds := range places(m) {
		multiplier := at(place, multipliers, y)
		if multiplier.IsZero() {
			continue
		}
		held, size := sideHeldBy(multiplier, bounds), at(place, sizes, noSizes)
		if !held.Finite {
			r.record(place, held, multiplier, size)
			continue
		}
		// Noise in a column's multiplier, times a far bound, must not drown the contradiction.
		term := multiplier.Mul(held.Value)
		isNoise := !place.IsRow && !j.tolerance.IsZero() && multiplier.Abs().Cmp(multiplier.Rounding) <= 0
		if !isNoise || term.Sign() > 0 {
			r.Objective = r.Objective.Add(term)
		}
	}
	return r.finish()
}
