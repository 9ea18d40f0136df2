package lp

import (
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// constraint reads "name: terms <= number" or "name: number <= terms <= number".
func (p *parser) constraint() {
	if IsSense(p.token.text) && !p.columnIndex.Has(p.token.text) && (p.next.startsLine || p.next.kind == nameToken) {
		p.refuse(severalObjectives)
	}
	p.addRow(p.label())
	e := p.expression(inConstraint)
	if p.atTerm() && !p.token.startsLine && p.explainWord() == "" {
		p.expectedWithAdvice("+, -, <=, >= or =", syntax.MissingSign.Alternatives(p.Readers))
	}
	if !p.token.isRelation() {
		p.expected("+, -, <=, >= or =")
	}
	var sides []side
	if len(e.terms) == 0 && p.moreThanANumberFollows() {
		sides = append(sides, side{mirror(p.advance().kind), e.constant})
		e = p.expression(inConstraint)
	}
	sides = p.lastSide(sides)
	p.addTerms(e.terms)
	if len(e.terms) > 0 && !e.constant.Value.IsZero() &&
		p.Obey(syntax.ConstantOnTheLeft, "a constant stands among the variables") == syntax.Ignored {
		e.constant = syntax.Limit{}
	}
	p.boundRow(&p.model.Rows[len(p.model.Rows)-1], e.constant, sides)
}

// moreThanANumberFollows looks past a relation, to tell "0 <= 2 x" from "0 <= 2".
func (p *parser) moreThanANumberFollows() bool {
	ahead, t := p.lexer, p.next
	for t.kind == signToken {
		t = ahead.scan()
	}
	return t.kind != numberToken && !syntax.IsInfinity(t.text) || !ahead.scan().startsLine
}

// lastSide reads the "<= number" that ends a constraint or bound. It may be
// missing if there is a side already.
func (p *parser) lastSide(sides []side) []side {
	if p.token.isRelation() {
		sides = append(sides, p.side())
	}
	switch {
	case len(sides) == 0:
		p.expected("<=, >=, = or free")
	case p.token.is("->"):
		p.Unsupported("indicator constraints")
	case !p.token.startsLine && !p.atLabel() && !p.statementFollows():
		// Reading on would split "x >= 2 y" between two statements.
		p.expected("a new line after the right-hand side, which is one number")
	}
	p.token.startsLine = true
	return sides
}

// statementFollows reports whether the rest of the line begins with a blank
// and then a keyword, or with a statement that has its relation there too.
func (p *parser) statementFollows() bool {
	if p.token.isRelation() || p.lexer.text[p.token.at-1] > ' ' {
		return false
	}
	if !p.columnIndex.Has(p.token.text) && keywordOf(p.token.text) != noKeyword {
		return true
	}
	ahead := p.lexer
	for t := p.next; !t.startsLine; t = ahead.scan() {
		if t.isRelation() || t.isWord("free") {
			return true
		}
	}
	return false
}

// bound reads "x free", "x <= number", "number <= x" or "number <= x <= number".
func (p *parser) bound() {
	var sides []side
	if p.token.kind != nameToken || p.atInfinity() {
		limit := p.limit()
		if !p.token.isRelation() {
			p.expected("<=, >= or =")
		}
		sides = append(sides, side{mirror(p.advance().kind), limit})
	}
	j := p.variable()
	if len(sides) == 0 && p.token.isWord("free") {
		p.advance()
		p.token.startsLine = true
		p.setColumn(j, syntax.BothSides, model.Bounds{})
		return
	}
	p.boundColumn(j, p.lastSide(sides))
}

// integer reads one name of the section that opening began.
func (p *parser) integer(opening token) {
	if p.token.kind != nameToken {
		p.expected("a variable")
	}
	name := p.advance().text
	j := p.column(name)
	if keywordOf(opening.text) == binaries {
		p.makeBinary(j)
	} else if opening.isWord("integer") && p.columns[j].stated == 0 {
		p.columns[j].integer, p.columns[j].line = true, int32(p.Line)
	}
	if !p.columnIndex.Has(p.token.text) {
		p.token.startsLine = true
	}
	p.Integer(name)
}
