package vipr

// Whether a proof's problem is a given model. Each is brought into one form, in
// which order, names and scaling leave no trace once the variables are paired.

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// For returns the claim about a model whose listed columns are integers. If the proof is
// about another problem, the error is a [*Rejection] that says where they differ.
//
// The problems are the same if they differ only in order, names, the scaling of
// constraints and of the objective, the objective's constant, and constraints
// that a tighter parallel one makes needless.
func (c *Claim) For(ctx context.Context, m *model.Model, integers []int) (*Claim, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if !m.IsLinear() {
		return nil, &Rejection{Reason: "the model's objective is quadratic, and the proof's is not"}
	}
	ours, theirs := formOfModel(m, integers), formOfProof(c.problem)
	var first error
	for pairing := range guessPairings(ctx, ours, theirs) {
		factor, offset, err := compare(ours, theirs, pairing)
		if first = cmp.Or(first, err); err != nil {
			continue
		}
		// The proof's objective is factor times the model's, less its constant, plus offset.
		claim := *c
		for _, side := range [...]*model.Bound{&claim.Range.Lower, &claim.Range.Upper} {
			if side.Finite {
				side.Value = side.Value.Sub(offset).Quo(factor).Add(m.Constant)
			}
		}
		if factor.Sign() < 0 {
			claim.Range.Lower, claim.Range.Upper = claim.Range.Upper, claim.Range.Lower
		}
		return &claim, nil
	}
	return nil, cmp.Or(context.Cause(ctx), first)
}

// A form is a problem as a list of inequalities.
type form struct {
	names     []string
	isInteger []bool
	costs     []rational.Number
	improving sense
	halves    []half
}

// A half says that a sum is at least a bound. Its largest coefficient has the magnitude 1.
type half struct {
	name  string
	terms []coefficient
	bound rational.Number
}

type coefficient struct {
	variable int
	value    rational.Number
}

func (f *form) add(name string, terms []coefficient, side sense, bound rational.Number) {
	terms = slices.DeleteFunc(slices.Clone(terms), func(t coefficient) bool { return t.value.IsZero() })
	if len(terms) == 0 {
		if isAbsurd(side, bound.Sign()) {
			f.halves = append(f.halves, half{name, nil, rational.Int(1)})
		}
		return
	}
	largest := slices.MaxFunc(terms, func(a, b coefficient) int { return a.value.Abs().Cmp(b.value.Abs()) })
	scale := rational.Int(int64(side)).Quo(largest.value.Abs())
	for k := range terms {
		terms[k].value = terms[k].value.Mul(scale)
	}
	if bound = bound.Mul(scale); len(terms) == 1 && f.isInteger[terms[0].variable] {
		bound = roundedToward(atLeast, bound)
	}
	f.halves = append(f.halves, half{name, terms, bound})
}

func formOfModel(m *model.Model, integers []int) *form {
	f := &form{isInteger: make([]bool, len(m.Columns)), improving: atMost}
	if m.Maximize {
		f.improving = atLeast
	}
	for _, j := range integers {
		f.isInteger[j] = true
	}
	add := func(name string, terms []coefficient, b model.Bounds) {
		for k, bound := range [...]model.Bound{b.Lower, b.Upper} {
			if bound.Finite {
				f.add(name, terms, bothSides[k], bound.Value)
			}
		}
	}
	rows := make([][]coefficient, len(m.Rows))
	for j, column := range m.Columns {
		f.names, f.costs = append(f.names, column.Name), append(f.costs, column.Cost)
		add("bound on "+column.Name, []coefficient{{j, rational.Int(1)}}, column.Bounds)
		for _, e := range column.Entries {
			rows[e.Row] = append(rows[e.Row], coefficient{j, e.Value})
		}
	}
	for i, row := range m.Rows {
		add("row "+row.Name, rows[i], row.Bounds)
	}
	return f
}

func formOfProof(p *problem) *form {
	f := &form{names: p.variables, isInteger: p.isInteger, costs: make([]rational.Number, len(p.variables)), improving: p.improving}
	for k, j := range p.objective.variables {
		f.costs[j] = p.objective.at(k)
	}
	for _, c := range p.constraints {
		var terms []coefficient
		l := c.linear()
		for k, j := range l.variables {
			terms = append(terms, coefficient{int(j), l.at(k)})
		}
		for _, side := range bothSides {
			if c.sense != -side {
				f.add("constraint "+c.name, terms, side, l.right())
			}
		}
	}
	return f
}

// tightest returns the tightest half with each left-hand side, once the variables have new numbers.
func (f *form) tightest(number func(variable int) int) map[string]half {
	halves := map[string]half{}
	for _, h := range f.halves {
		words := make([]string, len(h.terms))
		for k, t := range h.terms {
			words[k] = keyOf(number(t.variable), t.value)
		}
		slices.Sort(words)
		key := strings.Join(words, " ")
		if other, isKnown := halves[key]; !isKnown || h.bound.Cmp(other.bound) > 0 {
			halves[key] = h
		}
	}
	return halves
}

func keyOf(variable int, value rational.Number) string { return fmt.Sprintf("%d:%s", variable, value) }

func differs(format string, args ...any) error {
	return &Rejection{Reason: fmt.Sprintf(format, args...)}
}

// compare takes the model's column for each variable of the proof, or -1. A variable with
// none must be fixed and in no other constraint, so that it only stands for a constant.
func compare(ours, theirs *form, pairing []int) (factor, offset rational.Number, err error) {
	costs, isPaired := make([]rational.Number, len(ours.names)), make([]bool, len(ours.names))
	for v, j := range pairing {
		if j < 0 {
			continue
		}
		if isPaired[j] {
			return factor, offset, differs("the proof has two variables for the column %.60s", ours.names[j])
		}
		if ours.isInteger[j] != theirs.isInteger[v] {
			return factor, offset, differs("the column %.60s is an integer in only one of them", ours.names[j])
		}
		costs[j], isPaired[j] = theirs.costs[v], true
	}
	if j := slices.Index(isPaired, false); j >= 0 {
		return factor, offset, differs("the proof has no variable for the column %.60s", ours.names[j])
	}
	number := func(v int) int {
		if pairing[v] < 0 {
			return -1 - v
		}
		return pairing[v]
	}
	wanted, stated := ours.tightest(func(j int) int { return j }), theirs.tightest(number)
	for v, j := range pairing {
		if j >= 0 {
			continue
		}
		above, below := keyOf(number(v), rational.Int(1)), keyOf(number(v), rational.Int(-1))
		if stated[above].terms == nil || stated[below].terms == nil || !stated[above].bound.Equal(stated[below].bound.Neg()) {
			return factor, offset, differs("the model has no column for the proof's variable %.60s", theirs.names[v])
		}
		offset = offset.Add(theirs.costs[v].Mul(stated[above].bound))
		delete(stated, above)
		delete(stated, below)
	}
	if err := cmp.Or(lacks(wanted, stated, "model", "proof"), lacks(stated, wanted, "proof", "model")); err != nil {
		return factor, offset, err
	}
	factor, err = objectiveFactor(ours, costs, ours.improving*theirs.improving)
	return factor, offset, err
}

// lacks names a half of one problem that the other does not have.
func lacks(halves, others map[string]half, owner, other string) error {
	for _, key := range slices.Sorted(maps.Keys(halves)) {
		h := halves[key]
		if parallel, isKnown := others[key]; !isKnown {
			return differs("the %s lacks a side of the %s's %.80s%s", other, owner, h.name, guessNearMiss(key, others))
		} else if !parallel.bound.Equal(h.bound) {
			return differs("the %s's %.80s has another right-hand side than the %s's %.80s", owner, h.name, other, parallel.name)
		}
	}
	return nil
}

// objectiveFactor returns the number, of the given sign, that turns the model's costs into the given ones.
func objectiveFactor(ours *form, costs []rational.Number, sign sense) (rational.Number, error) {
	factor := rational.Int(int64(sign))
	if j := slices.IndexFunc(ours.costs, func(c rational.Number) bool { return !c.IsZero() }); j >= 0 && !costs[j].IsZero() {
		factor = costs[j].Quo(ours.costs[j])
	}
	for j, cost := range ours.costs {
		if !cost.Mul(factor).Equal(costs[j]) {
			return factor, differs("the objectives are not in proportion, as at the column %.60s", ours.names[j])
		}
	}
	if factor.Sign() != int(sign) {
		return factor, differs("the one minimises what the other maximises")
	}
	return factor, nil
}
