package solution

import (
	"context"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// A point is an x with all that follows from it, each with the rounding that x passes on to it.
type point struct {
	*judge
	x                  operand
	activity, gradient []Value // Ax and c + Qx
	objective          Value
}

func (j *judge) newPoint(x []Value) *point {
	m := j.model
	p := &point{judge: j, x: newOperand(x)}
	p.activity, p.gradient = constraints(m).times(p.x), hessian(m).times(p.x)
	p.objective.Number = m.Constant.Add(costs(m).times(p.x)[0].Number)
	for k := range p.gradient {
		g := &p.gradient[k]
		p.objective.Number = p.objective.Add(half(g.Mul(x[k].Number)))
		g.Number = g.Add(m.Columns[k].Cost)
		p.objective.Rounding = p.objective.Rounding.Add(g.Abs().Add(g.Rounding).Mul(x[k].Rounding))
	}
	return p
}

func (p *point) value(place certify.Place) Value { return at(place, p.x.values, p.activity) }

// slack returns how far inside a finite side the point is.
func (p *point) slack(s side) rational.Number { return p.value(s.Place).Sub(s.Value).Mul(s.inward) }

// allowedGap returns how far the point's own objective may be off.
func (p *point) allowedGap() rational.Number {
	return p.allowObjective(p.objective.Number, p.objective.Rounding)
}

// measureBounds is as much of measure as needs no proof.
func (p *point) measureBounds() *Measure {
	result := &Measure{Verdict: Undecided, Objective: p.objective.Number}
	for s := range finiteSides(p.model) {
		if slack, value := p.slack(s), p.value(s.Place); slack.Sign() < 0 {
			result.Violations = append(result.Violations, Violation{
				Place: s.Place, Side: s.which, Value: value.Number, kind: Point,
				Amount: slack.Neg(), Allowed: p.allow(s.Value, value.Rounding),
			})
		}
	}
	result.sortViolations()
	return result
}

// measure judges the point alone, for the data as they are.
func (p *point) measure() *Measure {
	result, truth := p.measureBounds(), p.Certificate
	if truth.Status == certify.Optimal {
		result.Gap = p.objective.Sub(truth.Objective).Mul(p.sense)
		result.AllowedGap = p.allowObjective(truth.Objective, p.objective.Rounding)
	}
	result.conclude(truth.Status)
	return result
}

// judgeAsOptimum judges a point that is offered as an optimum, and then what comes with it.
// Stated activities belong to the point as it was given, before any integers were rounded.
func (p *point) judgeAsOptimum(ctx context.Context, given *point) error {
	p.Primal = p.measure()
	p.Verdict = p.Primal.Verdict
	if !p.Verdict.Accepts() {
		if err := p.judgeForMovedData(ctx); err != nil {
			return err
		}
	}
	p.judgeStatedObjective()
	if p.Solution.Status == Stopped {
		p.note("the solver stopped early, so only its last point is judged")
	} else {
		if p.Solution.Duals != nil {
			p.judgeDuals()
		} else if err := p.judgeMultipliersAlone(ctx); err != nil {
			return err
		}
		p.judgeRays()
		given.judgeActivities()
	}
	p.explainMove()
	return nil
}

// judgeForMovedData settles the verdict on a point that fails for the data as they are.
func (p *point) judgeForMovedData(ctx context.Context) error {
	if !p.isBeyondAnyMove() {
		if err := p.findSizingPoint(ctx); err != nil {
			return err
		}
	}
	limits := p.newMoveLimits()
	move, isFeasible := limits.moveToFeasible()
	if isFeasible {
		further, isOptimal, err := limits.moveToOptimal(ctx)
		if isOptimal {
			p.acceptMove(move.larger(further))
		}
		if isOptimal || err != nil {
			return err
		}
	}
	truth, primal := p.Certificate.Status, p.Primal
	if truth != certify.Optimal && p.Solution.Status == Unstated {
		p.note("there is no status, so the point is judged as if it were called optimal")
	}
	if truth == certify.Infeasible && isFeasible {
		p.note("the point is feasible within the tolerance, but not optimal among such points")
	}
	switch {
	case truth != certify.Optimal && p.Solution.Status == Optimal && !p.IntegersFixed:
		p.decideWrongStatus()
	case truth != certify.Optimal && primal.isFeasible():
		p.Reason = p.describeTruth()
	case isFeasible && primal.Gap.Cmp(primal.AllowedGap) > 0, primal.Verdict == Suboptimal:
		p.decide(Suboptimal, "the objective misses the optimum by "+short(primal.Gap))
	case !primal.isFeasible():
		p.Reason = p.describeWorst(primal)
	default:
		p.Reason = "each violation is within the tolerance, but the objective beats the optimum by " +
			short(primal.Gap.Neg())
	}
	return nil
}
