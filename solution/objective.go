package solution

import (
	"fmt"

	"github.com/uso-exact/uso/rational"
)

// mayNegateMaximum reports whether the solver is known to state the objective
// and duals of a maximisation as those of the negated model, as some versions of CBC do.
func (j *judge) mayNegateMaximum() bool {
	return j.model.Maximize && j.Solution.Format == clpFormat && !j.tolerance.IsZero()
}

// judgeStatedObjective compares the objective that the solver states with that of a point that has passed.
func (p *point) judgeStatedObjective() {
	stated := p.Solution.Objective
	if stated == nil || !p.Verdict.Accepts() {
		return
	}
	// Even exact solvers print their objective rounded.
	allowed := p.allowedGap().Add(stated.Rounding)
	difference := stated.Sub(p.objective.Number).Abs()
	if difference.Cmp(allowed) <= 0 {
		return
	}
	convention, isKnown := p.conventionBehind(stated.Number, allowed)
	if isKnown {
		p.note(fmt.Sprintf("the stated objective %s, as is usual in the %s format", convention, p.Solution.Format))
		return
	}
	if move, ok := p.moveToObjective(difference); ok {
		p.acceptMove(move)
		return
	}
	says, gives := long(stated.Number), long(p.objective.Number)
	reason := fmt.Sprintf("the solver states %s, but its point gives %s", says, gives)
	if says == gives {
		reason = "the stated objective differs from its point's by " + short(difference)
	}
	if convention != "" {
		reason += "; the stated objective " + convention
	}
	p.decide(WrongObjective, reason)
}

// conventionBehind names another reading of the model that gives the stated
// objective, or returns "". It also reports whether the solver is known for it.
func (p *point) conventionBehind(stated, allowed rational.Number) (convention string, isKnown bool) {
	matches := func(x rational.Number) bool { return stated.Sub(x).Abs().Cmp(allowed) <= 0 }
	format, withoutConstant := p.Solution.Format, p.objective.Sub(p.model.Constant)
	switch {
	case matches(withoutConstant): // SoPlex does so in its exact mode, and SciPy takes none
		return "leaves out the model's constant", format == soplexFormat || format == sciPyFormat
	case p.model.Maximize && matches(p.objective.Neg()):
		return "is that of the negated, minimised model", p.mayNegateMaximum() || format == sciPyFormat
	case p.model.Maximize && matches(withoutConstant.Neg()):
		return "is that of the negated model, without its constant", format == sciPyFormat
	case matches(withoutConstant.Sub(p.model.Constant)):
		return "has the model's constant with the opposite sign", false
	}
	return "", false
}

// moveToObjective asks whether terms that cancel explain a difference in the
// objective: moving each by one fraction of itself then makes up for it.
func (p *point) moveToObjective(difference rational.Number) (Move, bool) {
	sizes, terms := p.objectiveTerms(p.x)
	_, provedTerms := p.objectiveTerms(p.cappedX())
	var total, most rational.Number
	heaviest := 0
	for k, term := range p.capped(terms, provedTerms) {
		total = total.Add(term)
		if term.Cmp(most) > 0 {
			most, heaviest = term, k
		}
	}
	if difference.Cmp(p.tolerance.Mul(total)) > 0 {
		return Move{}, false
	}
	return costMove(heaviest, sizes[heaviest].Mul(difference.Quo(total)), sizes[heaviest]), true
}

// objectiveTerms returns the size of each column's cost at x, and of its term. A constant one counts as 0.
func (j *judge) objectiveTerms(x operand) (sizes, terms []rational.Number) {
	sizes = hessian(j.model).sizes(x)
	terms = make([]rational.Number, len(sizes))
	for k := range sizes {
		column := &j.model.Columns[k]
		sizes[k] = column.Cost.Abs().Add(half(sizes[k]))
		if !column.IsFixed() || j.IntegersFixed {
			terms[k] = sizes[k].Mul(x.values[k].Abs())
		}
	}
	return sizes, terms
}
