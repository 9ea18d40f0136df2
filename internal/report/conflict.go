package report

import (
	"math/big"
	"slices"
	"strings"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A term is one coefficient of a linear form.
type term struct {
	column string
	value  rational.Number
}

// formsOf returns the left-hand side of each side of the conflict.
func formsOf(m *model.Model, c *analysis.Conflict) [][]term {
	byRow := map[string][]term{}
	for _, column := range c.Model.Columns {
		for _, e := range column.Entries {
			row := c.Model.Rows[e.Row].Name
			byRow[row] = append(byRow[row], term{column.Name, e.Value})
		}
	}
	forms := make([][]term, len(c.Sides))
	for s, side := range c.Sides {
		if side.IsRow {
			forms[s] = byRow[side.Name(m)]
		} else {
			forms[s] = []term{{side.Name(m), rational.Int(1)}}
		}
	}
	return forms
}

func (p *page) conflicts(all *analysis.Conflicts) {
	count := len(all.List)
	for _, c := range all.List[:p.shown(count)] {
		p.conflict(c)
	}
	p.more(count - p.shown(count))
	dropped := "rows"
	if slices.ContainsFunc(p.model.Columns, model.Column.IsCrossed) {
		dropped = "rows and crossed bounds"
	}
	switch {
	case !all.Complete:
		p.section("The search was stopped, so there may be more conflicts.")
	case count == 1:
		p.section("The rest of the model is feasible without these %s.", dropped)
	default:
		p.section("These %d conflicts share no row, and the rest of the model is feasible without their %s.", count, dropped)
	}
}

// conflict prints every side in full, however many there are: part of a conflict explains nothing.
func (p *page) conflict(c *analysis.Conflict) {
	weights, excess := p.readableWeights(c)
	p.section("A conflict of %s that cannot all hold: %s", Counted(len(c.Sides), "constraint"), certified)
	labels, formulas := [][]string{{"weight", "constraint"}}, [][]string{nil}
	for s, form := range formsOf(p.model, c) {
		side := c.Sides[s]
		label := "row " + Printable(side.Name(p.model))
		if !side.IsRow {
			label = "bound"
		}
		var pieces []string
		for _, t := range form {
			pieces = appendTerm(pieces, p.datum(t.value), t.column)
		}
		if pieces == nil {
			pieces = []string{"0"}
		}
		labels = append(labels, []string{p.brief(weights, s), label})
		formulas = append(formulas, append(pieces, p.relation(side)))
	}
	p.formulas(labels, formulas)
	p.line("With these weights they add up to 0 >= %s.", p.datum(excess))
	p.line("Without any one of them, the others can hold. %s", notCertified)
}

// readableWeights scales long weights so that the largest is 1.
func (p *page) readableWeights(c *analysis.Conflict) (weights rational.Vector, excess rational.Number) {
	const longestInteger = 20 // bits
	largest := new(big.Int).Abs(&c.Weights.Num[placeOfLargest(c.Weights)])
	if p.Whole || largest.BitLen() <= longestInteger {
		return c.Weights, c.Excess
	}
	scale := rational.FromFraction(big.NewInt(1), largest)
	return rational.Vector{Num: c.Weights.Num, Den: largest}, c.Excess.Mul(scale)
}

// appendTerm adds a multiple of a name to a sum that is being spelt out.
func appendTerm(sum []string, coefficient, name string) []string {
	text, isNegative := strings.CutPrefix(coefficient, "-")
	text = strings.TrimPrefix(text+" ", "1 ") + Printable(name)
	switch {
	case isNegative:
		text = "- " + text
	case len(sum) > 0:
		text = "+ " + text
	}
	return append(sum, text)
}

func (p *page) addConflicts(o *files.Object, in *ops.Inspection) {
	var all []files.JSONValue
	if in.Conflict != nil {
		for _, c := range in.Conflicts.List {
			all = append(all, p.conflictObjects(c))
		}
		o.Add("conflict", all[0])
		o.Add("conflict_excess", in.Conflict.Excess)
		o.Add("conflict_irreducible", true)
	}
	if in.Conflict != nil || in.Result != nil && in.Result.Status != certify.Infeasible {
		o.Add("conflicts", slices.Values(all))
	}
}

func (p *page) conflictObjects(c *analysis.Conflict) []files.Object {
	sides, weights := sparse.Mapped(c.Sides, p.sideObject), vectors.Fractions(p.ctx, c.Weights)
	for s, form := range formsOf(p.model, c) {
		var coefficients files.Object
		for _, t := range form {
			coefficients.Add(t.column, t.value)
		}
		sides[s].Add("weight", files.Numeral(weights[s]))
		sides[s].Add("coefficients", coefficients)
	}
	return sides
}
