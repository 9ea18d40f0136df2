package report

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/solver/levels"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// A Solution is what came of solving a model.
type Solution struct {
	Model   *model.Model       // nil if the work stopped while it was being read
	Result  *uso.Result        // nil if nothing was proved
	Repair  *analysis.Repaired // nil unless a repair was asked for; Model is then its model
	Stopped error              // what ended the work early, if anything did

	ReadAsInfinite []modelfile.LargeNumber // in the model's file
}

// WriteText writes s for a person.
func (s Solution) WriteText(ctx context.Context, w io.Writer, style Style) error {
	p := newPage(w, s.Model, style, "--output FILE")
	s.heading(p)
	if r := s.Result; r != nil {
		method := string(r.Method)
		switch r.Method {
		case uso.Seesaw, uso.LeastIndex:
			method += ", " + counted(r.Evaluations, "vertex evaluation")
		case uso.PPPA, uso.PPPAExact:
			method += ", " + counted(r.Pivots, "pivot")
		}
		p.field("Method", method)
		p.crossedBounds()
	}
	p.repairs(ctx, s.Repair)
	for _, l := range s.listings(style) {
		p.list(ctx, l)
	}
	s.adviseRepair(p)
	return p.Flush()
}

func (s Solution) heading(p *page) {
	if s.Model != nil {
		p.modelField()
	}
	if large := s.ReadAsInfinite; len(large) > 0 {
		text := fmt.Sprintf("%s on line %d", files.Quote(large[0].Text), large[0].Line)
		if len(large) > 1 {
			text += ", and " + counted(len(large)-1, "more number")
		}
		p.field("Infinite", "the file's "+text+", read as no bound")
	}
	p.repairField(s.Repair)
	if r := s.Result; r != nil {
		p.claim(r.Certificate)
	} else {
		p.field("Status", "unknown")
		p.field("Proved", "nothing")
	}
	if s.Stopped != nil {
		p.field("Stopped", s.Stopped.Error())
	}
}

// Announcement returns a line that gives the answer while a higher level is still sought.
func Announcement(r *uso.Result, mayBeRepaired bool) string {
	text := "Proved so far: " + string(r.Status)
	if mayBeRepaired {
		text += " after any repair"
	}
	if r.Status == certify.Optimal {
		text += ", objective " + r.Objective.Decimal(DefaultDigits)
	}
	return text + "\n"
}

// claim prints what a certificate says.
func (p *page) claim(c *certify.Certificate) {
	status := string(c.Status)
	if p.isRepaired {
		status += " after repair"
	}
	p.field("Status", status)
	if c.Status == certify.Optimal {
		p.fieldOf("Objective", strings.SplitN(p.number(c.Objective), " ", 2))
	}
	p.field("Proved", c.Proves.String()+": "+meaningOf(c))
}

func meaningOf(c *certify.Certificate) string {
	var answer, shortest string
	switch c.Status {
	case certify.Optimal:
		answer, shortest = "the objective is optimal", "the shortest optimal x and duals"
	case certify.Infeasible:
		answer, shortest = "no point is feasible", "the shortest repair of the rows"
	case certify.Unbounded:
		answer, shortest = "the objective improves without end", "the steepest ray"
	}
	switch c.Proves {
	case certify.Answer:
		return answer
	case certify.Shortest:
		return shortest
	}
	return shortest + ", and which bounds are binding"
}

// listings returns the vectors that explain the result, the most telling first.
func (s Solution) listings(style Style) []listing {
	r := s.Result
	if r == nil || r.Certificate.Crossed != nil {
		return nil
	}
	columns, rows := columnNames(s.Model), rowNames(s.Model)
	x := listing{key: "x", name: columns, values: r.X}
	var all []listing
	switch {
	case r.Status == certify.Optimal:
		x.title = "Optimal x"
		all = []listing{
			x,
			{title: "Duals (shadow prices)", key: "duals", name: rows, values: r.Duals},
			s.reducedCosts(style),
			s.activities(style),
		}
	case r.Status == certify.Unbounded:
		x.title = "A feasible point"
		all = []listing{x, s.ray()}
	case r.Proved == certify.Answer:
		title := "These rows, with these weights, add up to a contradiction"
		all = []listing{{title: title, key: "farkas", name: rows, values: r.Certificate.Pole().Y, sparse: true}}
	default:
		x.title = "A point that is then feasible"
		all = []listing{s.rowShift(), x, s.ray()}
	}
	return slices.DeleteFunc(all, func(l listing) bool { return l.values.Len() == 0 || l.sparse && l.values.IsZero() })
}

func (s Solution) rowShift() listing {
	title := "To make the model feasible, move the bounds of these rows by"
	return listing{title: title, key: "row_shift", name: rowNames(s.Model), values: s.Result.RowShift, sparse: true}
}

func (s Solution) ray() listing {
	title := "The objective improves without end along this ray"
	if s.Result.Status == certify.Infeasible {
		title = "The objective then improves without end along this ray"
	}
	return listing{title: title, key: "ray", name: columnNames(s.Model), values: s.Result.Ray, sparse: true}
}

// adviseRepair says how far the model is from having an optimum, and how to get that.
func (s Solution) adviseRepair(p *page) {
	r := s.Result
	if r == nil || r.Status == certify.Optimal || r.Certificate.Crossed != nil {
		return
	}
	var changes []string
	if r.RowShift.Len() > 0 {
		changes = append(changes, "moves rows by up to "+largestOf(r.RowShift))
	}
	if r.Ray.Len() > 0 && r.Proved >= certify.Shortest {
		changes = append(changes, "changes costs by up to "+largestOf(r.Ray))
	}
	if r.Status == certify.Infeasible && r.Proved == certify.Answer {
		move := levels.LeastMove(optimum.FromModel(s.Model), r.Certificate.Pole().Y)
		p.section("Some row must move by at least %s. --repair finds the nearest model that has an optimum, and solves that.",
			largestOf(move))
		return
	}
	if changes == nil {
		p.section("--repair finds the nearest model that has an optimum, and solves that.")
		return
	}
	p.section("--repair %s, and solves that model.", strings.Join(changes, " and "))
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
