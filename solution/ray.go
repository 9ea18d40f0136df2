// A claim that there is no optimum is compared with the proved status. A ray or a
// Farkas vector that backs it must then be a proof in its own right.
//
// Such a vector has no scale of its own, so its largest entry takes the place that
// 1 has in the tolerance for a point. But that entry may have nothing to do with
// the gain. For "maximise x subject to x ≤ 1, y ≥ 0", the direction (1, 10000000)
// breaks x ≤ 1 by only 1e-7 of its length, and yet all its gain comes from that.
// So a violation must also be far too small to be what brings the gain about.
// Entries with a wrong sign may pass for zero, but add nothing to the gain, which
// must be positive as it stands.

package solution

import (
	"context"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/rational"
)

// gainMargin is how many times too small to yield a vector's gain each of its violations
// must be. That leaves room for a solver's noise, and none for a gain that comes from one.
const gainMargin = 1000

// judgeNoOptimum judges a claim that the model has no optimum, and then the vectors that back it.
func (j *judge) judgeNoOptimum(ctx context.Context) error {
	claim, truth := j.Solution.Status, j.Certificate.Status
	j.decide(CorrectStatus, j.describeTruth())
	switch {
	case truth == certify.Optimal, claim == Infeasible && truth != certify.Infeasible:
		j.decideWrongStatus()
	case truth == certify.Infeasible && (claim == Unbounded || claim == DualInfeasible):
		if err := j.judgeRayOfInfeasibleModel(ctx); err != nil {
			return err
		}
	}
	j.judgeRays()
	// A ray and the point that comes with it prove the model unbounded only if that point is feasible.
	if j.Verdict == CorrectStatus && claim == Unbounded && j.Solution.X != nil && j.Solution.Ray != nil {
		start := j.newPoint(j.Solution.X)
		if measure := start.measure(); !measure.isFeasible() {
			j.Primal = measure
			j.decide(InfeasiblePoint, "at the start of the ray, "+j.describeWorst(measure))
			start.acceptIfNearlyFeasible()
		}
	}
	j.explainMove()
	return nil
}

// acceptIfNearlyFeasible lets the answer pass if an allowed move makes the point feasible,
// and reports whether one does.
func (p *point) acceptIfNearlyFeasible() bool {
	move, ok := p.newMoveLimits().moveToFeasible()
	if ok {
		p.acceptMove(move)
	}
	return ok
}

// judgeRayOfInfeasibleModel judges the claim that an infeasible model is unbounded, or has an improving ray.
func (j *judge) judgeRayOfInfeasibleModel(ctx context.Context) error {
	// With every finite bound at zero, the model is unbounded exactly if it has an improving ray.
	cone := modelmath.Editable(j.model)
	for place := range places(cone) {
		bounds := boundsAt(cone, place)
		bounds.Lower.Value, bounds.Upper.Value = rational.Number{}, rational.Number{}
	}
	result, err := solve(ctx, cone)
	switch {
	case err != nil:
	case result.Status != certify.Unbounded:
		j.decideWrongStatus()
		j.Reason += " and has no improving ray"
	case j.Solution.Status == DualInfeasible:
		j.Reason += " and has an improving ray"
	default:
		err = j.findSizingPoint(ctx)
		if err == nil && (j.nearlyFeasible == nil || !j.newPoint(j.nearlyFeasible).acceptIfNearlyFeasible()) {
			j.decideWrongStatus()
			j.note(`the model has an improving ray, which is all that some solvers mean by "unbounded"`)
		}
	}
	return err
}

// judgeRays measures the ray and the Farkas vector, and lets them decide if the status has passed.
func (j *judge) judgeRays() {
	j.Ray = j.judgeRay(j.Solution.Ray, j.measureRay, false, "the ray", "the objective does not improve along it")
	// When SoPlex maximises, only its exact mode turns the sign round.
	hasEitherSign := j.model.Maximize && j.Solution.Format == soplexFormat
	j.Farkas = j.judgeRay(j.Solution.Farkas, j.measureFarkas, hasEitherSign,
		"the Farkas vector", "the rows add up to no contradiction")
}

// judgeRay returns the measure of a ray or a Farkas vector, or nil if it is no claim.
func (j *judge) judgeRay(v []Value, measure func([]Value) *Measure, hasEitherSign bool, name, noGain string) *Measure {
	// Beside an optimum, a vector of zeros says that there is none.
	if v == nil || !j.Solution.Status.deniesOptimum() && norm(v).IsZero() {
		return nil
	}
	result := measure(v)
	if result.Verdict.Accepts() {
		return result
	}
	if negated := measure(signed(v, rational.Int(-1))); negated.Verdict.Accepts() {
		if hasEitherSign {
			return negated
		}
		j.note(name + " would pass with the opposite sign")
	}
	switch {
	case !j.Verdict.Accepts():
	case result.isFeasible():
		j.decide(WrongRay, name+" proves nothing: "+noGain)
	default:
		j.decide(WrongRay, name+" proves nothing: "+j.describeWorst(result))
	}
	return result
}

// measureRay requires that d moves towards no bound, that Qd = 0, and that cᵀd is an improvement.
func (j *judge) measureRay(d []Value) *Measure {
	m, r := j.model, j.newRayMeasure(Ray, d)
	entries, rates := r.entries(), r.sums(constraints(m))
	for place := range places(m) {
		rate := at(place, entries, rates)
		if approached := sideOf(m, place, -rate.Sign()); !rate.IsZero() && approached.Finite {
			r.violate(approached, rate)
		} else if !place.IsRow {
			r.gain(rate.Value, m.Columns[place.Index].Cost.Mul(j.sense).Neg())
		}
	}
	for k, bend := range r.sums(hessian(m)) {
		if !bend.IsZero() {
			r.violate(side{Place: certify.Place{Index: k}}, bend)
		}
	}
	return r.finish()
}

// measureFarkas gives the columns the multipliers -Aᵀy. Then the values times
// their multipliers add up to zero at every point, so no point is feasible if
// the bounds times their multipliers add up to more.
func (j *judge) measureFarkas(y []Value) *Measure {
	m, r := j.model, j.newRayMeasure(Farkas, y)
	coefficients, weights := r.sums(transposedConstraints(m)), r.entries()
	for place := range places(m) {
		multiplier := at(place, coefficients, weights)
		multiplier.Number = pick(place, multiplier.Neg(), multiplier.Number)
		held := sideOf(m, place, multiplier.Sign())
		// Noise in a column's multiplier, times a far bound, must not drown the contradiction.
		isNoise := !place.IsRow && !j.tolerance.IsZero() && multiplier.Abs().Cmp(multiplier.Rounding) <= 0
		switch {
		case multiplier.IsZero():
		case !held.Finite:
			r.violate(held, multiplier)
		case !isNoise || multiplier.Mul(held.Value).Sign() > 0:
			r.gain(multiplier.Value, held.Value)
		}
	}
	return r.finish()
}

// A rayMeasure collects the violations and the gain of a ray or a Farkas vector.
type rayMeasure struct {
	Measure
	kind      Vector
	v         operand
	tolerance rational.Number
	doubt     rational.Number // how far an entry may be off: the tolerance times the largest

	price  rational.Number // the largest cost or bound that an entry of the vector meets
	broken []raySum        // one for each violation
}

// A raySum is an entry of the vector, or of a matrix times it.
type raySum struct {
	Value
	noise       rational.Number // what the errors in the entries can add up to
	coefficient rational.Number // the largest among its terms
}

func (j *judge) newRayMeasure(kind Vector, v []Value) *rayMeasure {
	return &rayMeasure{kind: kind, v: newOperand(v), tolerance: j.tolerance, doubt: j.tolerance.Mul(norm(v))}
}

func (r *rayMeasure) entries() []raySum {
	return sparse.Mapped(r.v.values, func(entry Value) raySum { return raySum{entry, r.doubt, rational.Int(1)} })
}

// sums returns a times the vector. In a sum, no entry is in error by more than itself.
func (r *rayMeasure) sums(a matrix) []raySum {
	sums, noise := make([]raySum, a.rows), a.sizes(clipped(r.v.values, r.doubt))
	for i, value := range a.times(r.v) {
		sums[i] = raySum{Value: value, noise: noise[i]}
	}
	a.entries(func(i, k int, value rational.Number) {
		if !r.v.values[k].IsZero() {
			sums[i].coefficient = larger(sums[i].coefficient, value.Abs())
		}
	})
	return sums
}

func (r *rayMeasure) violate(s side, sum raySum) {
	r.broken = append(r.broken, sum)
	r.Violations = append(r.Violations, Violation{
		Place: s.Place, Side: s.which, Value: sum.Number, kind: r.kind, Amount: sum.Abs(),
	})
}

// gain adds what an entry yields at a price.
func (r *rayMeasure) gain(entry Value, price rational.Number) {
	r.Objective = r.Objective.Add(entry.Mul(price))
	if entry.Abs().Cmp(entry.Rounding) > 0 {
		r.price = larger(r.price, price.Abs())
	}
}

// finish says what each violation is allowed, which depends on the whole gain, and draws the verdict.
func (r *rayMeasure) finish() *Measure {
	share := larger(r.tolerance, rational.New(1, gainMargin))
	for k, sum := range r.broken {
		allowed := sum.noise
		if r.Objective.Sign() > 0 && !r.price.IsZero() {
			shortestStep := r.Objective.Quo(r.price) // no single entry below this can yield the gain
			allowed = smaller(allowed, share.Mul(shortestStep).Mul(sum.coefficient))
		}
		if !r.tolerance.IsZero() {
			r.Violations[k].Allowed = allowed.Add(sum.Rounding)
		}
	}
	r.sortViolations()
	r.Verdict = WrongRay
	if r.isFeasible() && r.Objective.Sign() > 0 {
		r.Verdict = CorrectStatus
	}
	return &r.Measure
}
