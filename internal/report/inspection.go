package report

import (
	"fmt"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Inspection returns the view of an inspected model. docs/inspect.md lists its keys.
func Inspection(in *ops.Inspection) *View {
	return newView(in, in.Model, (*page).inspection, (*page).inspectionObject)
}

func (p *page) inspection(in *ops.Inspection) {
	r := in.Result
	p.wholeFlag = "--output FILE"
	p.heading(&in.Subject, r)
	if r == nil {
		return
	}
	p.repairs(in.Repair)
	if in.Primal != nil {
		p.uniqueness(in.Primal, p.byColumn("x", "The optimal x is", r.X))
	}
	if in.Dual != nil {
		p.uniqueness(in.Dual, p.byRow("duals", "The optimal duals are", r.Duals))
	}
	if in.Conflicts != nil {
		p.conflicts(in.Conflicts)
	}
	for _, l := range p.remedies(r) {
		l.mark = certified
		p.list(l)
	}
	p.adviseRepair(r)
	if in.Ties != nil {
		p.ties(in.Ties)
	}
	if in.Dependence != nil {
		p.dependence(in.Dependence)
	}
	if len(uncertified(in)) > 0 {
		p.section("Not certified: computed exactly, but not confirmed by the independent checker.")
	}
}

func (p *page) inspectionObject(in *ops.Inspection) files.Object {
	r := in.Result
	o := p.headingObject(&in.Subject, r)
	if in.Primal != nil {
		o.Add("x", p.uniquenessObject(in.Primal, p.byColumn("", "", r.X)))
	}
	if in.Dual != nil {
		o.Add("duals", p.uniquenessObject(in.Dual, p.byRow("", "", r.Duals)))
	}
	p.addConflicts(&o, in)
	for _, l := range p.remedies(r) {
		o.Add(l.key, p.exact(l))
	}
	if in.Ties != nil {
		o.Add("sides", in.Ties.Sides)
		o.Add("ties", sparse.Mapped(in.Ties.Tied, p.tieObject))
	}
	if d := in.Dependence; d != nil {
		o.Add("rank", d.Rank)
		o.Add("dependent_equations", sparse.Mapped(d.Equations, func(c analysis.Combination) files.Object {
			return append(p.combinationObject(c), files.Member{Key: "contradictory", Value: c.Contradicts})
		}))
		o.Add("other_dependent_rows", sparse.Mapped(d.Others, p.combinationObject))
	}
	o.Add("not_certified", uncertified(in))
	return o
}

// remedies returns the vectors that say why a model has no optimum, and what would give it one.
func (p *page) remedies(r *uso.Result) []listing {
	if r == nil {
		return nil
	}
	costs := p.byColumn("cost_change", "To bound the objective, change these costs by", r.CostChange(p.model))
	return applicable(p.rowShift(r), p.ray(r), costs.nonZero())
}

// uncertified lists, as paths in the JSON, the findings that certify has not accepted.
func uncertified(in *ops.Inspection) []string {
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

func (p *page) uniquenessObject(u *analysis.Uniqueness, shortest listing) files.Object {
	o := files.Object{{Key: "unique", Value: u.Unique}, {Key: "shortest", Value: p.exact(shortest)}}
	if !u.Unique {
		o.Add("other", p.exact(listing{name: shortest.name, values: u.Other}))
	}
	return o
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

func (p *page) sideObject(s analysis.Side) files.Object {
	relation, bound := relationOf(p.model, s)
	return files.Object{
		{Key: "kind", Value: kindOf(s.Place)}, {Key: "name", Value: s.Name(p.model)},
		{Key: "relation", Value: relation}, {Key: "bound", Value: bound.String()},
	}
}

func (p *page) ties(t *analysis.Ties) {
	if len(t.Tied) == 0 {
		p.section("No bound is degenerate (reached, but with a price of 0). %s", notCertified)
		return
	}
	p.section("Degenerate bounds (reached, but with a price of 0): %d of %d %s", len(t.Tied), t.Sides, notCertified)
	p.table(len(t.Tied), func(line int) []string {
		tie := t.Tied[line]
		return []string{kindOf(tie.Place), Printable(tie.Name(p.model)), p.relation(tie.Side), decisionOf(tie)}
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

func (p *page) tieObject(t analysis.Tie) files.Object {
	var power *int
	if t.Power != 0 {
		power = &t.Power
	}
	o := p.sideObject(t.Side)
	o.Add("released", t.Released)
	o.Add("power", power)
	return o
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

func (p *page) combinationObject(c analysis.Combination) files.Object {
	o := files.Object{{Key: "row", Value: p.model.Rows[c.Row].Name}}
	if !c.Omitted {
		weights := listing{name: func(t int) string { return p.model.Rows[c.Rows[t]].Name }, values: c.Weights}
		o.Add("combination", p.exact(weights))
	}
	return o
}
