package solution

import (
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// A ray or a Farkas vector has no scale of its own, so its largest entry takes
// the place that 1 has in the tolerance for a point. But that entry may have
// nothing to do with the gain, so a violation must also be far too small to be
// what brings the gain about. Entries with a wrong sign may pass for zero, but add
// nothing to the gain, which must be positive as it stands.

// judgeRays measures the ray and the Farkas vector, and lets them decide if the status has passed.
func (j *judge) judgeRays() {
	// Beside an optimum, a vector of zeros says that there is none.
	isClaim := func(v []Value) bool {
		isNonZero := func(value Value) bool { return !value.IsZero() }
		return v != nil && (j.Solution.Status.deniesOptimum() || slices.ContainsFunc(v, isNonZero))
	}
	if ray := j.Solution.Ray; isClaim(ray) {
		j.Ray = j.measureRay(ray)
		j.ruleOnRay(j.Ray, "the ray", "the objective does not improve along it")
		if !j.Ray.Verdict.Accepts() && j.measureRay(scaled(ray, rational.Int(-1))).Verdict.Accepts() {
			j.note("the ray would pass with the opposite sign")
		}
	}
	if weights := j.Solution.Farkas; isClaim(weights) {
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

// A rayMeasure collects the violations and the gain of a vector whose largest entry is norm.
type rayMeasure struct {
	Measure
	kind            Vector
	tolerance, norm rational.Number

	price  rational.Number // the largest cost or bound that an entry of the vector meets
	broken []raySum        // one for each violation
}

// A raySum is an entry of the vector, or of a matrix times it.
type raySum struct {
	Value
	noise, coefficient rational.Number // what errors in the entries can add up to, and the largest in its terms
}

func (r *rayMeasure) entrySum(entry Value) raySum {
	return raySum{entry, r.tolerance.Mul(r.norm), rational.Int(1)}
}

// sumsOf returns the entries of av. An entry of v is in error by no more than itself.
func (r *rayMeasure) sumsOf(a matrix, v factor) []raySum {
	doubts := make([]rational.Number, len(v.values))
	for k, entry := range v.values {
		doubts[k] = smaller(entry.Abs(), r.tolerance.Mul(r.norm))
	}
	sums, noise := make([]raySum, a.rows), a.sizes(factorOf(doubts))
	for i, value := range a.times(v) {
		sums[i] = raySum{Value: value, noise: noise[i]}
	}
	a.entries(func(i, k int, value rational.Number) {
		if !v.values[k].IsZero() {
			sums[i].coefficient = largest(sums[i].coefficient, value)
		}
	})
	return sums
}

func (j *judge) newRayMeasure(kind Vector, v []Value) *rayMeasure {
	r := &rayMeasure{kind: kind, tolerance: j.tolerance}
	for _, value := range v {
		r.norm = largest(r.norm, value.Number)
	}
	return r
}

// allowance returns how far from zero a sum may be, once the gain is known.
func (r *rayMeasure) allowance(sum raySum) rational.Number {
	if r.tolerance.IsZero() {
		return rational.Number{}
	}
	allowed := sum.noise
	if r.Objective.Sign() > 0 && !r.price.IsZero() {
		share := largest(r.tolerance, rational.New(1, 1000))
		shortestStep := r.Objective.Quo(r.price) // no single entry below this can yield the gain
		allowed = smaller(allowed, share.Mul(shortestStep).Mul(sum.coefficient))
	}
	return allowed.Add(sum.Rounding)
}

func (r *rayMeasure) record(place certify.Place, s side, sum raySum) {
	r.broken = append(r.broken, sum)
	r.Violations = append(r.Violations, Violation{
		Place: place, Side: s.which, Value: sum.Number, kind: r.kind, Amount: sum.Abs(),
	})
}

// gain adds what an entry yields at a price.
func (r *rayMeasure) gain(entry Value, price rational.Number) {
	r.Objective = r.Objective.Add(entry.Mul(price))
	if entry.Abs().Cmp(entry.Rounding) > 0 {
		r.price = largest(r.price, price)
	}
}

func (r *rayMeasure) finish() *Measure {
	for k, sum := range r.broken {
		r.Violations[k].Allowed = r.allowance(sum)
	}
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
	rates := r.sumsOf(constraints(m), direction)
	for place, bounds := range places(m) {
		var rate raySum
		if place.IsRow {
			rate = rates[place.Index]
		} else {
			rate = r.entrySum(d[place.Index])
		}
		approached := sideHeldBy(Value{Number: rate.Neg()}, bounds)
		if !rate.IsZero() && approached.Finite {
			r.record(place, approached, rate)
		} else if !place.IsRow {
			r.gain(rate.Value, m.Columns[place.Index].Cost.Mul(j.sense).Neg())
		}
	}
	for k, bend := range r.sumsOf(hessian(m), direction) {
		if !bend.IsZero() {
			r.record(certify.Place{Index: k}, side{}, bend)
		}
	}
	return r.finish()
}

// measureFarkas gives the columns the multipliers -Aᵀy. Then the values times
// their multipliers add up to zero at every point, so no point is feasible if
// the bounds times their multipliers add up to more.
func (j *judge) measureFarkas(y []Value) *Measure {
	m, r := j.model, j.newRayMeasure(Farkas, y)
	multipliers := r.sumsOf(transposedConstraints(m), newFactor(scaled(y, rational.Int(-1))))
	for place, bounds := range places(m) {
		var multiplier raySum
		if place.IsRow {
			multiplier = r.entrySum(y[place.Index])
		} else {
			multiplier = multipliers[place.Index]
		}
		if multiplier.IsZero() {
			continue
		}
		held := sideHeldBy(multiplier.Value, bounds)
		if !held.Finite {
			r.record(place, held, multiplier)
			continue
		}
		// Noise in a column's multiplier, times a far bound, must not drown the contradiction.
		isNoise := !place.IsRow && !j.tolerance.IsZero() && multiplier.Abs().Cmp(multiplier.Rounding) <= 0
		if !isNoise || multiplier.Mul(held.Value).Sign() > 0 {
			r.gain(multiplier.Value, held.Value)
		}
	}
	return r.finish()
}
