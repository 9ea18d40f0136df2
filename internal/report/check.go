package report

import (
	"fmt"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

const (
	// DefaultWorst is how many violations of a vector show its kind of fault without filling the screen.
	DefaultWorst = 5

	checkLabelWidth = 12 // the longest label is "  violation"
	errorDigits     = 3  // enough for the size of a gap or a violation
)

func short(x rational.Number) string { return x.Decimal(errorDigits) }
func long(x rational.Number) string  { return x.Decimal(DefaultDigits) }

// Judgement returns the view of a verdict on another solver's answer, with at most
// worst violations for each vector. docs/check.md lists its keys.
func Judgement(j *solution.Judgement, worst int) *View {
	return &View{
		model: j.Model,
		text:  func(p *page) { checkPage{p, j, worst}.text() },
		json:  func(p *page) files.Object { return checkPage{p, j, worst}.object() },
	}
}

// A checkPage is a page for one judgement, with a limit on the violations that it lists.
type checkPage struct {
	*page
	judgement *solution.Judgement
	worst     int
}

func (p checkPage) worstOf(m *solution.Measure) []solution.Violation {
	return m.Violations[:min(p.worst, len(m.Violations))]
}

// hasObjective reports whether the measure's objective means anything. Infeasible duals bound nothing.
func (p checkPage) hasObjective(m *solution.Measure) bool {
	return m != p.judgement.Dual || m.Verdict != solution.InfeasiblePoint
}

// hasGap reports whether the measure's objective was compared with an optimum.
func (p checkPage) hasGap(m *solution.Measure) bool {
	j := p.judgement
	hasOptimum := j.Certificate != nil && j.Certificate.Status == certify.Optimal
	return hasOptimum && (m == j.Primal || m == j.Dual) && m.Verdict != solution.Undecided && p.hasObjective(m)
}

func (p checkPage) text() {
	j := p.judgement
	p.repairFirst(j.Repaired)
	p.field("verdict", string(j.Verdict))
	if j.Reason != "" {
		p.field("reason", j.Reason)
	}
	claim := "status " + string(j.Solution.Status)
	if j.Primal != nil && j.Solution.Objective != nil {
		claim += ", objective " + long(j.Solution.Objective.Number)
	}
	p.field("file", j.Solution.Format+" format, "+claim)
	p.field("proved", describeProof(j.Report))
	p.measure("primal", j.Primal, "")
	p.measure("dual", j.Dual, "")
	p.measure("ray", j.Ray, "a unit step gains ")
	p.measure("farkas", j.Farkas, "the contradiction is ")
	for _, note := range j.Notes {
		p.field("note", note)
	}
}

func describeProof(r *solution.Report) string {
	c := r.Certificate
	switch {
	case c == nil:
		return "nothing"
	case r.IntegersFixed && c.Status == certify.Optimal:
		return "with these integers, the best objective is " + long(c.Objective)
	case r.IntegersFixed:
		return "with these integers, the model is " + string(c.Status)
	case c.Status == certify.Optimal:
		return "optimal, objective " + long(c.Objective)
	}
	return string(c.Status)
}

// field prints a label and its text, which it breaks between words.
func (p checkPage) field(label, text string) {
	lead, indent := fmt.Sprintf("%-*s", checkLabelWidth, label), strings.Repeat(" ", checkLabelWidth)
	p.printf("%s\n", flow(lead, indent, " ", strings.Split(Printable(text), " "), screenWidth))
}

// measure prints what is known of one vector. For a ray or a Farkas vector, gain says what its objective is.
func (p checkPage) measure(label string, m *solution.Measure, gain string) {
	switch {
	case m == nil:
		return
	case m.Verdict == solution.CorrectStatus:
		p.field(label, "valid, "+gain+short(m.Objective))
	case m.Verdict == solution.WrongRay:
		p.field(label, "not valid, "+gain+short(m.Objective))
	case p.hasObjective(m):
		p.field(label, fmt.Sprintf("%s, objective %s", m.Verdict, long(m.Objective)))
	default:
		p.field(label, "infeasible")
	}
	if p.hasGap(m) && m.Verdict != solution.FeasibleIntegers {
		p.field("  gap", fmt.Sprintf("%s (allowed %s)", short(m.Gap), short(m.AllowedGap)))
	}
	for _, v := range p.worstOf(m) {
		p.field("  violation", fmt.Sprintf("%s (allowed %s)", v.Describe(p.model), short(v.Allowed)))
	}
	if more := len(m.Violations) - p.worst; more > 0 {
		p.field("", fmt.Sprintf("and %d more", more))
	}
}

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
