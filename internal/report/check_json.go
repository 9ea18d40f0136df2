package report

import (
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/solution"
)

// object returns the keys of the judgement. Numbers are strings, as in certificates: an integer or p/q.
func (p checkPage) object() (o files.Object) {
	j := p.judgement
	o = append(o, p.repairObject(j.Repaired)...)
	o.Add("verdict", j.Verdict)
	o.Add("accepted", j.Verdict.Accepts())
	if j.Reason != "" {
		o.Add("reason", j.Reason)
	}
	o.Add("file_format", j.Solution.Format)
	o.Add("stated_status", j.Solution.Status)
	if j.Primal != nil && j.Solution.Objective != nil {
		o.Add("stated_objective", j.Solution.Objective.String())
	}
	addClaim(&o, j.Certificate)
	if j.IntegersFixed {
		o.Add("integers_fixed", true)
	}
	if j.Relaxation != nil && j.Relaxation.Status == certify.Optimal {
		o.Add("relaxation_bound", j.Relaxation.Objective.String())
	}
	if j.Move != nil && !j.Move.Amount.IsZero() {
		o.Add("move", p.moveObject(j.Move))
	}
	p.addMeasure(&o, "primal", j.Primal)
	p.addMeasure(&o, "dual", j.Dual)
	p.addMeasure(&o, "ray", j.Ray)
	p.addMeasure(&o, "farkas", j.Farkas)
	if len(j.Notes) > 0 {
		o.Add("notes", j.Notes)
	}
	if j.Dialect != "" {
		o.Add("dialect", j.Dialect)
	}
	return o
}

func (p checkPage) placeObject(place certify.Place) files.Object {
	return files.Object{{Key: "kind", Value: kindOf(place)}, {Key: "name", Value: place.Name(p.model)}}
}

func (p checkPage) moveObject(move *solution.Move) files.Object {
	o, of := p.placeObject(move.Place), "bound"
	if move.IsCost {
		of = "cost"
	}
	o.Add("of", of)
	o.Add("amount", move.Amount.String())
	o.Add("relative", move.Relative.String())
	return o
}

func (p checkPage) addMeasure(parent *files.Object, key string, m *solution.Measure) {
	if m == nil {
		return
	}
	o := files.Object{{Key: "verdict", Value: m.Verdict}}
	if p.hasObjective(m) {
		o.Add("objective", m.Objective.String())
	}
	if p.hasGap(m) {
		o.Add("gap", m.Gap.String())
		o.Add("allowed_gap", m.AllowedGap.String())
	}
	violations := []files.Object{}
	for _, v := range p.worstOf(m) {
		violation := p.placeObject(v.Place)
		violation.Add("side", [...]string{0: "none", model.LowerSide: "lower", model.UpperSide: "upper"}[v.Side])
		violation.Add("value", v.Value.String())
		violation.Add("amount", v.Amount.String())
		violation.Add("allowed", v.Allowed.String())
		violations = append(violations, violation)
	}
	o.Add("violation_count", len(m.Violations))
	o.Add("violations", violations)
	parent.Add(key, o)
}
