package report

import (
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/solution"
)

type jsonMove struct {
	Kind     string `json:"kind"`
	Name     string `json:"name"`
	Of       string `json:"of"`
	Amount   string `json:"amount"`
	Relative string `json:"relative"`
}

type jsonMeasure struct {
	Verdict        solution.Verdict `json:"verdict"`
	Objective      string           `json:"objective,omitempty"`
	Gap            string           `json:"gap,omitempty"`
	AllowedGap     string           `json:"allowed_gap,omitempty"`
	ViolationCount int              `json:"violation_count"`
	Violations     []jsonViolation  `json:"violations"`
}

type jsonViolation struct {
	Kind    string `json:"kind"`
	Name    string `json:"name"`
	Side    string `json:"side"`
	Value   string `json:"value"`
	Amount  string `json:"amount"`
	Allowed string `json:"allowed"`
}

// DefaultWorst is how many violations of a vector show its kind of fault without filling the screen.
const DefaultWorst = 5

// Judgement returns the view of a verdict on another solver's answer, with at most
// worst violations for each vector. docs/check.md lists its keys.
func Judgement(j *solution.Judgement, worst int) *View {
	object := func(p *page) (o files.Object) {
		p.addRepair(&o, j.Repaired)
		o = append(o, membersOf(j.Model, j.Report, worst)...)
		if j.Dialect != "" {
			o.Add("dialect", j.Dialect)
		}
		return o
	}
	return &View{model: j.Model, text: func(p *page) { (&checkPage{p, worst}).judgement(j) }, json: object}
}

// membersOf returns the keys of a report. Numbers are strings, as in certificates: an integer or p/q.
func membersOf(m *model.Model, r *solution.Report, worst int) files.Object {
	var o files.Object
	o.Add("verdict", r.Verdict)
	o.Add("accepted", r.Verdict.Accepts())
	if r.Reason != "" {
		o.Add("reason", r.Reason)
	}
	o.Add("file_format", r.Solution.Format)
	o.Add("stated_status", r.Solution.Status)
	if r.Primal != nil && r.Solution.Objective != nil {
		o.Add("stated_objective", r.Solution.Objective.String())
	}
	addClaim(&o, r.Certificate)
	hasOptimum := r.Certificate != nil && r.Certificate.Status == certify.Optimal
	if r.IntegersFixed {
		o.Add("integers_fixed", true)
	}
	if r.Relaxation != nil && r.Relaxation.Status == certify.Optimal {
		o.Add("relaxation_bound", r.Relaxation.Objective.String())
	}
	if r.Move != nil && !r.Move.Amount.IsZero() {
		o.Add("move", newJSONMove(m, r.Move))
	}
	addMeasure := func(key string, p *solution.Measure, hasGap bool) {
		if p != nil {
			o.Add(key, newJSONMeasure(m, p, hasGap, worst))
		}
	}
	addMeasure("primal", r.Primal, hasOptimum)
	if r.Dual != nil {
		dual := newJSONMeasure(m, r.Dual, hasDualObjective(r), worst)
		if !hasDualObjective(r) {
			dual.Objective = ""
		}
		o.Add("dual", dual)
	}
	addMeasure("ray", r.Ray, false)
	addMeasure("farkas", r.Farkas, false)
	if len(r.Notes) > 0 {
		o.Add("notes", r.Notes)
	}
	return o
}

func newJSONMove(m *model.Model, move *solution.Move) *jsonMove {
	out := &jsonMove{kindOf(move.Place), move.Name(m), "bound", move.Amount.String(), move.Relative.String()}
	if move.IsCost {
		out.Of = "cost"
	}
	return out
}

func newJSONMeasure(m *model.Model, p *solution.Measure, hasGap bool, worst int) *jsonMeasure {
	out := &jsonMeasure{
		Verdict: p.Verdict, Objective: p.Objective.String(),
		ViolationCount: len(p.Violations), Violations: []jsonViolation{},
	}
	if hasGap && p.Verdict != solution.Undecided {
		out.Gap, out.AllowedGap = p.Gap.String(), p.AllowedGap.String()
	}
	for _, v := range p.Violations[:min(worst, len(p.Violations))] {
		out.Violations = append(out.Violations, jsonViolation{
			Kind: kindOf(v.Place), Name: v.Name(m), Side: sideName(v.Side),
			Value: v.Value.String(), Amount: v.Amount.String(), Allowed: v.Allowed.String(),
		})
	}
	return out
}

func sideName(side model.Sides) string {
	switch side {
	case model.LowerSide:
		return "lower"
	case model.UpperSide:
		return "upper"
	}
	return "none"
}
