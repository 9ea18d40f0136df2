package lp

import (
	"slices"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

type term struct {
	column int
	value  rational.Number
}

// An expression is a sum of terms and a constant.
type expression struct {
	terms    []term
	constant syntax.Limit
}

// A place says what an expression may hold.
type place int

const (
	inConstraint place = iota // a constant may be infinite
	inObjective               // quadratic terms are allowed
)

// signs passes any number of signs, and returns their product.
func (p *parser) signs() rational.Number {
	product := rational.Int(1)
	for p.token.kind == signToken {
		if p.advance().text == "-" {
			product = product.Neg()
		}
	}
	return product
}

func (p *parser) atVariable() bool {
	return p.token.kind == nameToken && !p.atLabel() && p.keyword() == noKeyword
}

func (p *parser) atInfinity() bool {
	return p.token.kind == nameToken && syntax.IsInfinity(p.token.text)
}

// atTerm reports whether a term without a sign begins here.
func (p *parser) atTerm() bool {
	return p.atVariable() || p.token.kind == numberToken && !p.atLabel()
}

// expression reads terms for as long as they are joined. It may read none.
func (p *parser) expression(where place) (e expression) {
	for more := p.atTerm() || p.token.is("[") || p.token.kind == signToken; more; more = p.continues(where) {
		p.term(&e, where)
	}
	if p.token.is("^") || p.token.is("*") {
		p.expected("a linear term; products belong in the objective, within [ ] / 2")
	}
	return e
}

// continues reports whether another term follows the one just read.
func (p *parser) continues(where place) bool {
	switch {
	case p.token.kind == signToken:
		return true
	case p.lexer.style == lpSolveStyle: // its + is optional
		return p.atTerm()
	case p.token.startsLine || !p.atTerm() || where == inObjective && keywordOf(p.token.text) != noKeyword:
		return false
	}
	return p.Peek(syntax.MissingSign) != syntax.Refused && // else the caller has the better message
		p.Choose(syntax.MissingSign, "%s follows a term without a sign", p.token.text) == syntax.Added
}

func (p *parser) term(e *expression, where place) {
	sign := p.signs()
	switch {
	case p.token.is("[") && where == inObjective:
		p.quadraticBlock(sign)
	case p.accept("["):
		p.Unsupported("quadratic constraints")
	case p.atInfinity() && where == inConstraint:
		p.addConstant(e, sign, p.advance().text, where)
	case p.token.kind != numberToken:
		e.terms = append(e.terms, term{p.variable(), sign})
	default:
		text := p.advance().text
		if !p.accept("*") && !p.atVariable() {
			p.addConstant(e, sign, text, where)
			return
		}
		coefficient := p.Number(text).Mul(sign)
		e.terms = append(e.terms, term{p.variable(), coefficient})
	}
}

func (p *parser) variable() int {
	if !p.atVariable() || p.atInfinity() {
		p.expected("a variable")
	}
	if p.givesUp && len(p.columns) > mostIdleColumns && !mayBeName(p.token.text) {
		p.expected("a name")
	}
	return p.column(p.advance().text)
}

func (p *parser) addConstant(e *expression, sign rational.Number, text string, where place) {
	var c syntax.Limit
	if where == inObjective {
		c.Value = p.Number(text)
	} else {
		c = p.Limit(text)
	}
	c.Value = c.Value.Mul(sign)
	if !e.constant.Value.IsZero() {
		c = syntax.Limit{Value: p.Admit(p.finite(e.constant).Add(p.finite(c)))}
	}
	e.constant = c
}

// limit reads one signed number or infinity.
func (p *parser) limit() syntax.Limit {
	sign := p.signs()
	if p.token.kind != numberToken && !p.atInfinity() {
		p.expected("a number (variables belong on the left)")
	}
	l := p.Limit(p.advance().text)
	l.Value = l.Value.Mul(sign)
	return l
}

// side reads a relation and the number after it.
func (p *parser) side() side {
	relation := p.advance().relation
	return side{relation, p.limit()}
}

// quadraticBlock reads "[ 2 x^2 + 4 x * y ] / 2" and adds it, times sign, to
// the objective.
func (p *parser) quadraticBlock(sign rational.Number) {
	p.advance()
	var products []model.QuadraticEntry
	for !p.accept("]") {
		if len(products) > 0 && p.token.kind != signToken {
			p.expected("+, - or ]")
		}
		products = append(products, p.product())
	}
	scale := sign
	if p.accept("/") {
		p.two()
	} else {
		p.Warn("the quadratic terms are not followed by / 2, so they are not halved")
		scale = scale.Add(scale)
	}
	for _, q := range products {
		q.Value = q.Value.Mul(scale)
		if q.I != q.J {
			q.Value = q.Value.Mul(rational.New(1, 2))
		}
		p.addQuadratic(q)
	}
}

// product reads "a x^2" or "a x * y", and returns a as the value.
func (p *parser) product() (q model.QuadraticEntry) {
	q.Value = p.signs()
	if p.token.kind == numberToken {
		q.Value = q.Value.Mul(p.Number(p.advance().text))
		p.accept("*")
	}
	q.I = p.variable()
	switch {
	case p.accept("^"):
		q.J = q.I
		p.two()
	case p.accept("*"):
		q.J = p.variable()
	default:
		p.expected("^ 2 or * and a variable")
	}
	return q
}

func (p *parser) two() {
	if !slices.Contains([]string{"2", "2.", "2.0"}, p.token.text) {
		p.expected("2")
	}
	p.advance()
}

func (p *parser) addQuadratic(q model.QuadraticEntry) {
	p.columns[q.I].used, p.columns[q.J].used = true, true
	if k, isNew := p.Quadratic(q); !isNew {
		p.Model.Quadratic[k].Value = p.Admit(p.Model.Quadratic[k].Value.Add(q.Value))
	}
}
