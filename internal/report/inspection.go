package report

import (
	"context"
	"fmt"
	"io"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// An Inspection is what came of inspecting a model.
type Inspection struct {
	Model *model.Model // nil if the work stopped while it was being read
	analysis.Findings
	Repair  *analysis.Repaired // nil unless a repair was asked for; Model is then its model
	Stopped error              // what ended the work early, if anything did

	ReadAsInfinite []modelfile.LargeNumber // in the model's file
}

func (in Inspection) solution() Solution {
	return Solution{
		Model: in.Model, Result: in.Result, Repair: in.Repair, Stopped: in.Stopped, ReadAsInfinite: in.ReadAsInfinite,
	}
}

// remedies returns the vectors that say why a model has no optimum, and what would give it one.
func (in Inspection) remedies() []listing {
	r := in.Result
	if r == nil {
		return nil
	}
	var all []listing
	if r.RowShift.Len() > 0 {
		all = append(all, in.solution().rowShift())
	}
	if r.Ray.Len() > 0 {
		all = append(all, in.solution().ray())
	}
	if r.Ray.Len() > 0 && r.Proved >= certify.Shortest {
		change := in.solution().ray()
		change.title, change.key = "To bound the objective, change these costs by", "cost_change"
		if in.Model.Maximize {
			change.values = vectors.Negated(r.Ray)
		}
		all = append(all, change)
	}
	return all
}

// uncertified lists, as paths in the JSON, the findings that certify has not accepted.
func (in Inspection) uncertified() []string {
	paths := []string{}
	if in.Primal != nil && in.Primal.Unique {
		paths = append(paths, "x.unique")
	}
	if in.Dual != nil && in.Dual.Unique {
		paths = append(paths, "duals.unique")
	}
	if in.Conflict != nil {
		paths = append(paths, "conflict_irreducible")
	}
	if in.Ties != nil {
		paths = append(paths, "ties")
	}
	if in.Dependence != nil {
		paths = append(paths, "rank", "dependent_equations", "other_dependent_rows")
	}
	return paths
}

// WriteText writes the findings for a person.
func (in Inspection) WriteText(ctx context.Context, w io.Writer, style Style) error {
	p := newPage(w, in.Model, style, "--output FILE")
	in.solution().heading(p)
	p.repairs(ctx, in.Repair)
	if in.Primal != nil {
		p.uniqueness(in.Primal, listing{title: "The optimal x is", name: columnNames(in.Model), values: in.Result.X})
	}
	if in.Dual != nil {
		duals := listing{title: "The optimal duals are", name: rowNames(in.Model), values: in.Result.Duals}
		p.uniqueness(in.Dual, duals)
	}
	if in.Conflict != nil {
		p.conflict(in.Conflict)
	}
	for _, l := range in.remedies() {
		l.mark = certified
		p.list(ctx, l)
	}
	in.solution().adviseRepair(p)
	if in.Ties != nil {
		p.ties(in.Ties)
	}
	if in.Dependence != nil {
		p.dependence(in.Dependence)
	}
	if len(in.uncertified()) > 0 {
		p.section("Not certified: computed exactly, but not confirmed by the independent checker.")
	}
	return p.Flush()
}

// A finding's mark says whether package certify has accepted it.
const (
	certified    = "[certified]"
	notCertified = "[not certified]"
)

func (p *page) uniqueness(u *analysis.Uniqueness, shortest listing) {
	if u.Unique {
		p.section("%s unique. %s", shortest.title, notCertified)
		return
	}
	difference := vectors.Sum(u.Other, vectors.Negated(shortest.values))
	places := listing{values: difference}.places(true)
	p.section("%s not unique. %s", shortest.title, certified)
	p.line("A second optimum differs from the shortest in:")
	p.table(len(places), func(line int) []string {
		i := places[line]
		return []string{Printable(shortest.name(i)), p.brief(shortest.values, i), "->", p.brief(u.Other, i)}
	})
}

func kindOf(s analysis.Side) string {
	if s.IsRow {
		return "row"
	}
	return "column"
}

// relationOf returns the side's inequality, or its equation if both bounds are equal.
func relationOf(m *model.Model, s analysis.Side) (relation string, bound rational.Number) {
	switch b := s.Bounds(m); {
	case b.IsFixed():
		return "=", b.Lower.Value
	case s.Upper:
		return "<=", b.Upper.Value
	default:
		return ">=", b.Lower.Value
	}
}

func (p *page) relation(s analysis.Side) string {
	relation, bound := relationOf(p.model, s)
	return relation + " " + p.datum(bound)
}

func (p *page) ties(t *analysis.Ties) {
	if len(t.Tied) == 0 {
		p.section("No bound is degenerate (reached, but with a price of 0). %s", notCertified)
		return
	}
	p.section("Degenerate bounds (reached, but with a price of 0): %d of %d %s", len(t.Tied), t.Sides, notCertified)
	p.table(len(t.Tied), func(line int) []string {
		tie := t.Tied[line]
		return []string{kindOf(tie.Side), Printable(tie.Name(p.model)), p.relation(tie.Side), decisionOf(tie)}
	})
}

func decisionOf(t analysis.Tie) string {
	switch {
	case t.Power == 0:
		return "counts as binding (a lasting tie)"
	case t.Released:
		return fmt.Sprintf("counts as slack (tie-break %d)", t.Power)
	}
	return fmt.Sprintf("counts as binding (tie-break %d)", t.Power)
}

func (p *page) dependence(d *analysis.Dependence) {
	if d.Rank == len(p.model.Rows) {
		p.section("The rows are linearly independent. %s", notCertified)
		return
	}
	p.section("The rows are linearly dependent: rank %d, not %d. %s", d.Rank, len(p.model.Rows), notCertified)
	p.combinations("Equations that are combinations of other equations:", d.Equations, true)
	p.combinations("Rows whose coefficients are combinations once inequalities count too:", d.Others, false)
}

func (p *page) combinations(title string, all []analysis.Combination, areEquations bool) {
	if len(all) == 0 {
		return
	}
	p.line("%s", title)
	var labels, formulas [][]string
	for _, c := range all[:p.shown(len(all))] {
		formula := append([]string{"="}, p.sumOf(c)...)
		if c.Contradicts {
			formula = append(formula, "(contradictory)")
		} else if areEquations {
			formula = append(formula, "(redundant)")
		}
		labels = append(labels, []string{Printable(p.model.Rows[c.Row].Name)})
		formulas = append(formulas, formula)
	}
	p.formulas(labels, formulas)
	p.more(len(all) - len(labels))
}

func (p *page) sumOf(c analysis.Combination) []string {
	const mostTerms = 5
	if c.Omitted {
		return []string{"(see --all-combinations)"}
	}
	if len(c.Rows) == 0 {
		return []string{"0"}
	}
	var sum []string
	for t, i := range c.Rows {
		if t == mostTerms && !p.Whole {
			return append(sum, fmt.Sprintf("... (%d rows)", len(c.Rows)))
		}
		sum = appendTerm(sum, p.brief(c.Weights, t), p.model.Rows[i].Name)
	}
	return sum
}
