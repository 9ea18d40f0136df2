package report

import (
	"encoding/json"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Solution returns the view of a solved model. docs/solve.md lists its keys.
func Solution(s *ops.Solution) *View {
	return newView(s, s.Model, (*page).solution, (*page).solutionObject)
}

func (p *page) solution(s *ops.Solution) {
	r := s.Result
	p.wholeFlag = "--output FILE"
	p.heading(&s.Subject, r)
	if r == nil {
		return
	}
	method := string(r.Method)
	switch r.Method {
	case uso.Seesaw, uso.LeastIndex:
		method += ", " + Counted(r.Evaluations, "vertex evaluation")
	case uso.PPPA, uso.PPPAExact:
		method += ", " + Counted(r.Pivots, "pivot")
	}
	p.field("Method", method)
	p.crossedBounds()
	p.repairs(s.Repair)
	for _, l := range p.vectorsOf(s) {
		p.list(l)
	}
	p.adviseRepair(r)
}

func (p *page) solutionObject(s *ops.Solution) files.Object {
	r := s.Result
	o := p.headingObject(&s.Subject, r)
	if r == nil {
		return o
	}
	o.Add("method", r.Method)
	o.Add("evaluations", r.Evaluations)
	o.Add("pivots", r.Pivots)
	o.Add("fallbacks", append([]string{}, r.Fallbacks...))
	if found := crossings(s.Model); len(found) > 0 {
		o.Add("crossed", found)
	}
	numbers, err := machine.Await(p.Cutoff, func() (files.Object, error) { return p.vectorsObject(s), nil })
	p.isCut = err != nil
	return append(o, numbers...)
}

// vectorsObject has the keys that can take longer to work out than a stop allows.
func (p *page) vectorsObject(s *ops.Solution) files.Object {
	r := s.Result
	var o, approximate files.Object
	if r.Status == certify.Optimal {
		approximate.Add("objective", json.Number(r.Objective.Decimal(p.digits())))
	}
	for _, l := range p.vectorsOf(s) {
		o.Add(l.key, p.exact(l))
		approximate.Add(l.key, p.approximate(l))
	}
	o.Add("approximate", approximate)
	return o
}

// vectorsOf returns the vectors that explain the result, the most telling first.
func (p *page) vectorsOf(s *ops.Solution) []listing {
	r := s.Result
	switch {
	case r.Certificate.Crossed != nil:
		return nil
	case r.Status == certify.Unbounded:
		return applicable(p.byColumn("x", "A feasible point", r.X), p.ray(r))
	case r.Status == certify.Infeasible && r.Proved == certify.Answer:
		return applicable(p.byRow("farkas", "These rows, with these weights, add up to a contradiction", r.Farkas()).nonZero())
	case r.Status == certify.Infeasible:
		return applicable(p.rowShift(r), p.byColumn("x", "A point that is then feasible", r.X), p.ray(r))
	}
	// Computing all of the next two would add a tenth to a quick solve, so a summary asks only for those it shows.
	columns, rows := len(p.model.Columns), len(p.model.Rows)
	costs := p.byColumn("reduced_costs", "Reduced costs", s.FirstReducedCosts(p.shown(columns)))
	activities := p.byRow("activities", "Row activities", s.FirstActivities(p.shown(rows)))
	costs.leftOut, activities.leftOut = columns-p.shown(columns), rows-p.shown(rows)
	return applicable(p.byColumn("x", "Optimal x", r.X), p.byRow("duals", "Duals (shadow prices)", r.Duals), costs, activities)
}

func (p *page) rowShift(r *uso.Result) listing {
	return p.byRow("row_shift", "To make the model feasible, move the bounds of these rows by", r.RowShift).nonZero()
}

func (p *page) ray(r *uso.Result) listing {
	title := "The objective improves without end along this ray"
	if r.Status == certify.Infeasible {
		title = "The objective then improves without end along this ray"
	}
	return p.byColumn("ray", title, r.Ray).nonZero()
}

// adviseRepair says how far the model is from having an optimum, and how to get that.
func (p *page) adviseRepair(r *uso.Result) {
	const advice = "--repair finds the nearest model that has an optimum, and solves that."
	var changes []string
	if r.RowShift.Len() > 0 {
		changes = append(changes, "moves rows by up to "+largestOf(r.RowShift))
	}
	if costs := r.CostChange(p.model); costs.Len() > 0 {
		changes = append(changes, "changes costs by up to "+largestOf(costs))
	}
	switch {
	case r.Status == certify.Optimal || r.Certificate.Crossed != nil:
	case changes != nil:
		p.section("--repair %s, and solves that model.", strings.Join(changes, " and "))
		if moved := len(p.rowShift(r).places(true)); moved > 1 {
			p.line("With --repair-norm sum, fewer than these %d rows may have to move.", moved)
		}
	case r.Status == certify.Infeasible:
		p.section("Some row must move by at least %s. %s", r.LeastShift(p.model).Decimal(sizeDigits), advice)
	default:
		p.section(advice)
	}
}

// A crossing is a column or row whose lower bound is above its upper bound.
type crossing struct {
	Kind  string          `json:"kind"`
	Name  string          `json:"name"`
	Lower rational.Number `json:"lower"`
	Upper rational.Number `json:"upper"`
}

func crossings(m *model.Model) []crossing {
	var found []crossing
	visit := func(kind, name string, b model.Bounds) {
		if b.IsCrossed() {
			found = append(found, crossing{kind, name, b.Lower.Value, b.Upper.Value})
		}
	}
	for j := range m.Columns {
		visit("column", m.Columns[j].Name, m.Columns[j].Bounds)
	}
	for i := range m.Rows {
		visit("row", m.Rows[i].Name, m.Rows[i].Bounds)
	}
	return found
}

func (p *page) crossedBounds() {
	found := crossings(p.model)
	if len(found) == 0 {
		return
	}
	p.section("The lower bound is above the upper bound in:")
	p.table(len(found), func(line int) []string {
		c := found[line]
		return []string{c.Kind, Printable(c.Name), p.datum(c.Lower) + " > " + p.datum(c.Upper)}
	})
}
