package analysis_test

import (
	"fmt"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func TestCurvesAgreeWithResolves(t *testing.T) {
	for seed := range seededModels() / 2 {
		m := degenerateModel(seed)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := resolver{T: t, model: m}
			r.checkCurve(analysis.CurveOptions{Column: "x0"}, func(cost, _ rational.Number) *model.Model {
				return withCost(m, 0, cost)
			})
			if len(m.Rows) > 0 && (m.Rows[0].Lower.Finite || m.Rows[0].Upper.Finite) {
				r.checkCurve(analysis.CurveOptions{Row: "r0"}, func(bound, current rational.Number) *model.Model {
					return withShift(m, 0, bound.Sub(current))
				})
			}
		})
	}
}

func (r resolver) checkCurve(options analysis.CurveOptions, modelAt func(at, current rational.Number) *model.Model) {
	curve, err := analysis.TraceCurve(r.Context(), r.model, options)
	if err != nil {
		r.Fatal(err)
	}
	solveAt := func(at rational.Number) *uso.Result { return r.solve(modelAt(at, curve.Current)) }
	hasOptimum := func(at rational.Number) bool { return solveAt(at).Status == certify.Optimal }
	r.checkEnd("the start of the domain", curve.Current, curve.Domain.Lower, -1, hasOptimum)
	r.checkEnd("the end of the domain", curve.Current, curve.Domain.Upper, +1, hasOptimum)
	if len(curve.Points) == 0 || r.model.IsLinear() && !curve.Exact {
		r.Fatalf("the curve has %d points, and Exact is %t", len(curve.Points), curve.Exact)
	}
	var lastSlope rational.Number
	for t, p := range curve.Points {
		if !solveAt(p.At).Objective.Equal(p.Objective) {
			r.Errorf("the point %v is not on the curve", p)
		}
		if t == 0 || !curve.Exact {
			continue
		}
		before, half := curve.Points[t-1], rational.New(1, 2)
		if !solveAt(before.At.Add(p.At).Mul(half)).Objective.Equal(before.Objective.Add(p.Objective).Mul(half)) {
			r.Errorf("a corner is missing between %v and %v", before, p)
		}
		slope := p.Objective.Sub(before.Objective).Quo(p.At.Sub(before.At))
		if t > 1 && slope.Equal(lastSlope) {
			r.Errorf("%v is no corner", before)
		}
		lastSlope = slope
	}
}

func TestCurveRefusesBadOptions(t *testing.T) {
	m := degenerateModel(20)
	m.Rows[1].Bounds = model.Bounds{}
	for want, options := range map[string]analysis.CurveOptions{
		"a curve needs either one column, one row or a direction": {Row: "r0", Column: "x0"},
		"the window of a curve must end above its start":          {Column: "x0", Window: model.Exactly(rational.Int(1))},
		`the model has no column named "r0"`:                      {Column: "r0"},
		`a curve needs one name, and "x*" matches several`:        {Column: "x*"},
		`the row "r1" has no bound to vary`:                       {Row: "r1"},
	} {
		if _, err := analysis.TraceCurve(t.Context(), m, options); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
