package solution

import (
	"context"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// judgeNoOptimum judges a claim that the model has no optimum, and then the vectors that back it.
func (j *judge) judgeNoOptimum(ctx context.Context) error {
	claim, truth := j.Solution.Status, j.Certificate.Status
	j.rule(CorrectStatus, j.describeTruth())
	switch {
	case truth == certify.Optimal, claim == Infeasible && truth != certify.Infeasible:
		j.ruleWrongStatus()
	case truth == certify.Infeasible && (claim == Unbounded || claim == DualInfeasible):
		if err := j.judgeRayOfInfeasibleModel(ctx); err != nil {
			return err
		}
	}
	j.judgeRays()
	if j.Verdict == CorrectStatus && claim == Unbounded && j.Solution.X != nil && j.Solution.Ray != nil {
		j.judgeStartOfRay()
	}
	j.explainMove()
	return nil
}

// judgeRayOfInfeasibleModel judges the claim that an infeasible model is
// unbounded, or has an improving ray.
func (j *judge) judgeRayOfInfeasibleModel(ctx context.Context) error {
	cone, err := solve(ctx, recessionCone(j.model))
	if err != nil {
		return err
	}
	if cone.Status != certify.Unbounded {
		j.ruleWrongStatus()
		j.Reason += " and has no improving ray"
		return nil
	}
	if j.Solution.Status == DualInfeasible {
		j.Reason += " and has an improving ray"
		return nil
	}
	if err := j.findScale(ctx); err != nil {
		return err
	}
	if j.nearlyFeasible != nil {
		if move, ok := j.newPoint(j.nearlyFeasible).moveToFeasible(); ok {
			j.acceptMove(move)
			return nil
		}
	}
	j.ruleWrongStatus()
	j.note(`the model has an improving ray, which is all that some solvers mean by "unbounded"`)
	return nil
}

// recessionCone returns m with every finite bound at zero. That is unbounded
// exactly if m has an improving ray.
func recessionCone(m *model.Model) *model.Model {
	cone := withOwnBounds(m)
	for j := range cone.Columns {
		cone.Columns[j].Lower.Value, cone.Columns[j].Upper.Value = rational.Number{}, rational.Number{}
	}
	for i := range cone.Rows {
		cone.Rows[i].Lower.Value, cone.Rows[i].Upper.Value = rational.Number{}, rational.Number{}
	}
	return cone
}

// withOwnBounds returns a copy of m whose bounds and costs may be changed.
func withOwnBounds(m *model.Model) *model.Model {
	copied := *m
	copied.Columns = append([]model.Column(nil), m.Columns...)
	copied.Rows = append([]model.Row(nil), m.Rows...)
	return &copied
}

// judgeStartOfRay judges the point that comes with a ray: the two are a proof only if it is feasible.
func (j *judge) judgeStartOfRay() {
	p := j.newPoint(j.Solution.X)
	measure := p.measure()
	if measure.isFeasible() {
		return
	}
	j.Primal = measure
	if move, ok := p.moveToFeasible(); ok {
		j.acceptMove(move)
		return
	}
	j.rule(InfeasiblePoint, "at the start of the ray, "+measure.Violations[0].Describe(j.model))
}
