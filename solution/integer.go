package solution

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func validateIntegers(m *model.Model, integers []int) error {
	for _, k := range integers {
		if k < 0 || k >= len(m.Columns) {
			return fmt.Errorf("the integer column %d is not among the model's %d", k, len(m.Columns))
		}
	}
	return nil
}

func nearestWhole(x rational.Number) rational.Number {
	shifted := x.Add(rational.New(1, 2))
	floor := new(big.Int).Div(shifted.Num(new(big.Int)), shifted.Den(new(big.Int)))
	return rational.FromFraction(floor, big.NewInt(1))
}

// judgeIntegerStatus judges an answer without a point, as far as the relaxation settles it.
func (j *judge) judgeIntegerStatus(ctx context.Context, integers []int) error {
	if err := j.prove(ctx); err != nil {
		return err
	}
	j.note("what is proved holds for the relaxation, without integrality")
	claim, truth := j.Solution.Status, j.Certificate.Status
	switch {
	case !claim.deniesOptimum():
		j.decide(Undecided, j.Solution.whyUndecided())
	case truth == certify.Infeasible, truth == certify.Unbounded && (claim == NoOptimum || claim == DualInfeasible):
		return j.judgeNoOptimum(ctx)
	case truth == certify.Optimal && (claim == Unbounded || claim == DualInfeasible):
		j.decide(WrongStatus, fmt.Sprintf("the solver says %s, but even the relaxation is bounded", claim))
	case j.provedPointIsWhole(j.Certificate, integers):
		return j.judgeNoOptimum(ctx)
	default:
		j.decide(Undecided, fmt.Sprintf("the solver says %s; only a search among the integers could judge that", claim))
	}
	return nil
}

// provedPointIsWhole reports whether the relaxation's own point is integral,
// which gives the model the relaxation's status. Above the level Answer, the
// term that holds the point of an unbounded model need not be feasible.
func (j *judge) provedPointIsWhole(relaxation *certify.Certificate, integers []int) bool {
	x := relaxation.Constant().X
	isFractional := func(k int) bool { return !x.At(k).IsInt() }
	return !slices.ContainsFunc(integers, isFractional) && len(j.newPoint(Exact(x)).measureBounds().Violations) == 0
}

// judgeIntegerPoint rounds the integer columns and judges that point. Unrounded,
// a binary of 1e-7 would pass for 0 and still open a row with a large coefficient.
func (j *judge) judgeIntegerPoint(ctx context.Context, unrounded *point, integers []int) error {
	original, given := j.model, j.Solution
	rounded := Solution{Format: given.Format, Status: given.Status, X: slices.Clone(given.X), Details: given.details(true)}
	// A solver's own file has the duals of whatever it solved last. A script chose to give them.
	if isOneOf(given.Format, "", plainFormat, jsonFormat) {
		rounded.Duals, rounded.Details = given.Duals, given.Details
	} else if given.hasDualsApart {
		rounded.Duals = given.Duals
	}
	fixed := modelmath.Editable(original)
	var fractions Measure
	isCoarse := false
	for _, k := range integers {
		value := given.X[k]
		whole := Value{Number: nearestWhole(value.Number)}
		if value.Rounding.Cmp(rational.New(1, 2)) >= 0 { // its last digits were not printed
			whole.Rounding = value.Rounding
			isCoarse = true
		}
		rounded.X[k] = whole
		fixed.Columns[k].Bounds = modelmath.Within(fixed.Columns[k].Bounds, model.Exactly(whole.Number))
		if !value.IsInt() {
			fractions.Violations = append(fractions.Violations, Violation{
				Place: certify.Place{Index: k}, Value: value.Number, kind: Point,
				Amount: value.Sub(whole.Number).Abs(), Allowed: j.allow(rational.Number{}, value.Rounding),
			})
		}
	}
	if isCoarse {
		j.note("the file leaves out the last digits of an integer, so the solver may have meant another")
	}
	fractions.sortViolations()
	p := j.newPoint(rounded.X)
	if given.Objective != nil { // the solver may state it for the point before or after rounding
		change := unrounded.objective.Sub(p.objective.Number)
		rounded.Objective = &Value{given.Objective.Number, given.Objective.Rounding.Add(change.Abs())}
	}
	j.relaxed, j.Relaxation = original, j.Certificate
	j.model, j.Solution, j.Certificate, j.IntegersFixed = fixed, &rounded, nil, true
	if err := j.prove(ctx); err != nil {
		return err
	}
	if err := p.judgeAsOptimum(ctx, unrounded); err != nil {
		return err
	}
	j.Solution = given
	j.concludeIntegerPoint(fractions)
	if !j.Verdict.Accepts() {
		return nil
	}
	j.model = original
	return j.compareWithRelaxation(ctx, integers)
}

// proveRelaxation finds the proof without integrality, if integers are fixed and there is none yet.
func (j *judge) proveRelaxation(ctx context.Context) error {
	if !j.IntegersFixed || j.Relaxation != nil {
		return nil
	}
	result, err := solve(ctx, j.relaxed)
	if result == nil {
		return err
	}
	j.Relaxation = result.Certificate
	return nil
}

// compareWithRelaxation says how much better other integers could at most be.
func (j *judge) compareWithRelaxation(ctx context.Context, integers []int) error {
	moved := j.Reason
	j.Reason, j.isSettled = "integer optimality is not judged: other whole numbers may be better", true
	if err := j.proveRelaxation(ctx); err != nil {
		return err
	}
	if moved != "" {
		j.note(moved)
	}
	if j.Relaxation.Status != certify.Optimal {
		j.Reason += "; the relaxation is " + string(j.Relaxation.Status)
		return nil
	}
	bound := j.Relaxation.Objective
	gap := j.Primal.Objective.Sub(bound).Mul(j.sense)
	switch {
	case gap.Cmp(j.Primal.AllowedGap) <= 0:
		j.Reason = "no whole numbers do better: the point meets the relaxation's bound, " + long(bound)
	case j.Verdict == FeasibleIntegers && j.Solution.Status == Optimal && j.provedPointIsWhole(j.Relaxation, integers):
		j.decide(Suboptimal, "the relaxation's optimum is integral, and better by "+short(gap))
	default:
		j.Reason += ", up to the relaxation's bound " + long(bound)
	}
	return nil
}

// concludeIntegerPoint adds how far the integer columns were from whole numbers to the verdict on the rounded point.
func (j *judge) concludeIntegerPoint(fractions Measure) {
	j.Primal.Violations = append(j.Primal.Violations, fractions.Violations...)
	j.Primal.conclude(j.Certificate.Status)
	switch {
	case !fractions.isFeasible():
		j.Move = nil
		j.decide(InfeasiblePoint, j.describeWorst(&fractions))
		j.note("to judge the answer to the relaxation, give --relax")
	case j.Verdict == ExactlyOptimal, j.Verdict == WithinTolerance:
		j.decide(FeasibleIntegers, "")
	case j.Verdict == Suboptimal && j.Certificate.Status == certify.Optimal:
		j.Reason = "even with these integers, " + j.Reason
	}
	if len(fractions.Violations) > 0 {
		j.note("the point is measured with its integer columns rounded to whole numbers")
	}
	if j.Primal.Verdict.Accepts() {
		j.Primal.Verdict = FeasibleIntegers
	}
}
