package report

import (
	"fmt"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

const labelWidth = 12

func short(x rational.Number) string { return x.Decimal(3) }
func long(x rational.Number) string  { return x.Decimal(12) }

// A checkPage is a page with wider labels, and a limit on the violations that it lists.
type checkPage struct {
	*page
	worst int
}

func (p *checkPage) judgement(j *solution.Judgement) {
	r := j.Report
	p.repairFirst(j.Repaired)
	p.field("verdict", string(r.Verdict))
	if r.Reason != "" {
		p.field("reason", r.Reason)
	}
	claim := "status " + string(r.Solution.Status)
	if r.Primal != nil && r.Solution.Objective != nil {
		claim += ", objective " + long(r.Solution.Objective.Number)
	}
	p.field("file", r.Solution.Format+" format, "+claim)
	hasOptimum := r.Certificate != nil && r.Certificate.Status == certify.Optimal
	p.field("proved", describeProof(r))
	p.point("primal", r.Primal, hasOptimum)
	if hasDualObjective(r) {
		p.point("dual", r.Dual, hasOptimum)
	} else if r.Dual != nil {
		p.field("dual", "infeasible")
		p.violations(r.Dual.Violations)
	}
	p.ray("ray", r.Ray, "a unit step gains")
	p.ray("farkas", r.Farkas, "the contradiction is")
	for _, note := range r.Notes {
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

// hasDualObjective reports whether there are duals that bound the optimum. Infeasible ones do not.
func hasDualObjective(r *solution.Report) bool {
	return r.Dual != nil && r.Dual.Verdict != solution.InfeasiblePoint
}

// field prints a label and its text, which it breaks between words.
func (p *checkPage) field(label, text string) {
	lead := fmt.Sprintf("%-*s", labelWidth, label)
	p.printf("%s\n", flow(lead, strings.Repeat(" ", labelWidth), " ", strings.Split(Printable(text), " "), screenWidth))
}

func (p *checkPage) point(label string, measure *solution.Measure, hasOptimum bool) {
	if measure == nil {
		return
	}
	p.field(label, fmt.Sprintf("%s, objective %s", measure.Verdict, long(measure.Objective)))
	if hasOptimum && measure.Verdict != solution.Undecided && measure.Verdict != solution.FeasibleIntegers {
		p.field("  gap", fmt.Sprintf("%s (allowed %s)", short(measure.Gap), short(measure.AllowedGap)))
	}
	p.violations(measure.Violations)
}

func (p *checkPage) ray(label string, measure *solution.Measure, gain string) {
	if measure == nil {
		return
	}
	validity := "not valid"
	if measure.Verdict.Accepts() {
		validity = "valid"
	}
	p.field(label, fmt.Sprintf("%s, %s %s", validity, gain, short(measure.Objective)))
	p.violations(measure.Violations)
}

func (p *checkPage) violations(all []solution.Violation) {
	for _, v := range all[:min(p.worst, len(all))] {
		p.field("  violation", fmt.Sprintf("%s (allowed %s)", v.Describe(p.model), short(v.Allowed)))
	}
	if more := len(all) - p.worst; more > 0 {
		p.field("", fmt.Sprintf("and %d more", more))
	}
}
