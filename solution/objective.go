package solution

import (
	"fmt"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// forgivesConventions reports whether a sign or a constant on which solvers
// disagree earns a note and not a rejection.
func (j *judge) forgivesConventions() bool {
	return !j.tolerance.IsZero() && j.Solution.Format != ownFormat
}

// judgeStatedObjective compares the objective that the solver states with that of its point.
func (p *point) judgeStatedObjective() {
	stated := p.Solution.Objective
	if stated == nil {
		return
	}
	// Even exact solvers print their objective rounded.
	allowed := p.allow(p.objective.Number, p.objective.Rounding).Add(stated.Rounding)
	difference := stated.Sub(p.objective.Number).Abs()
	if difference.Cmp(allowed) <= 0 {
		return
	}
	if p.Solution.Format == soplexFormat && stated.Add(p.model.Constant).Sub(p.objective.Number).Abs().Cmp(allowed) <= 0 {
		p.note("the stated objective leaves out the model's constant, as SoPlex's exact mode does")
		return
	}
	if convention := p.conventionBehind(stated.Number, allowed); convention != "" {
		p.note("the stated objective " + convention)
		if p.Verdict == ExactlyOptimal {
			p.Verdict = WithinTolerance
		}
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
	p.rule(WrongObjective, reason)
}

// conventionBehind names another reading of the model that gives the stated objective, or returns "".
func (p *point) conventionBehind(stated, allowed rational.Number) string {
	matches := func(x rational.Number) bool { return stated.Sub(x).Abs().Cmp(allowed) <= 0 }
	withoutConstant := p.objective.Sub(p.model.Constant)
	switch {
	case !p.forgivesConventions():
		return ""
	case matches(withoutConstant):
		return "leaves out the model's constant"
	case matches(withoutConstant.Sub(p.model.Constant)):
		return "has the model's constant with the opposite sign"
	case p.model.Maximize && matches(p.objective.Neg()):
		return "is that of the negated, minimised model"
	}
	return ""
}

// moveToObjective asks whether terms that cancel explain a difference in the
// objective: moving each by one fraction of itself then makes up for it.
func (p *point) moveToObjective(difference rational.Number) (Move, bool) {
	var total, most rational.Number
	move := Move{IsCost: true}
	for k, curved := range hessian(p.model).sizes(p.x) {
		size := p.model.Columns[k].Cost.Abs().Add(curved.Mul(rational.New(1, 2)))
		term := size.Mul(p.x.values[k].Abs())
		total = total.Add(term)
		if term.Cmp(most) > 0 {
			most, move.Place, move.Amount = term, certify.Place{Index: k}, size
		}
	}
	if difference.Cmp(p.tolerance.Mul(total)) > 0 {
		return Move{}, false
	}
	move.Relative = difference.Quo(total)
	move.Amount = move.Amount.Mul(move.Relative)
	return move, true
}
