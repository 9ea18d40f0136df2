package lp

import (
	"cmp"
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

// signs passes any number of signs.
func (p *parser) signs() (negative bool) {
	for p.token.kind == signToken {
		negative = negative != (p.advance().text == "-")
	}
	return negative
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
func (p *parser) expression(where place) (e expression, err error) {
	for more := p.atTerm() || p.token.is("[") || p.token.kind == signToken; more; more = p.continues(where) {
		if err := p.term(&e, where); err != nil {
			return e, err
		}
	}
	if p.token.is("^") || p.token.is("*") {
		return e, p.expected("a linear term; products belong in the objective, within [ ] / 2")
	}
	return e, nil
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
	return p.Choose(syntax.MissingSign, "%s follows a term without a sign", p.token.text) == syntax.Added
}

func (p *parser) term(e *expression, where place) (err error) {
	value := rational.Int(1)
	if p.signs() {
		value = value.Neg()
	}
	switch {
	case p.token.is("[") && where == inObjective:
		return p.quadraticBlock(value)
	case p.token.is("["):
		p.advance()
		return p.Unsupported("quadratic constraints")
	case p.atInfinity() && where == inConstraint:
		return p.addConstant(e, value, p.advance().text, where)
	case p.token.kind == numberToken:
		text := p.advance().text
		if !p.accept("*") && !p.atVariable() {
			return p.addConstant(e, value, text, where)
		}
		coefficient, err := p.Number(text)
		if err != nil {
			return err
		}
		value = coefficient.Mul(value)
	}
	j, err := p.variable()
	e.terms = append(e.terms, term{j, value})
	return err
}

func (p *parser) variable() (int, error) {
	if !p.atVariable() || p.atInfinity() {
		return 0, p.expected("a variable")
	}
	if p.givesUp && len(p.columns) > mostIdleColumns && !mayBeName(p.token.text) {
		return 0, p.expected("a name")
	}
	return p.column(p.advance().text), nil
}

func (p *parser) addConstant(e *expression, sign rational.Number, text string, where place) (err error) {
	var c syntax.Limit
	if where == inObjective {
		c.Value, err = p.Number(text)
	} else {
		c, err = p.Limit(text)
	}
	c.Value = c.Value.Mul(sign)
	if err != nil || e.constant.Value.IsZero() {
		e.constant = c
		return err
	}
	earlier, earlierErr := p.finite(e.constant)
	later, laterErr := p.finite(c)
	if err := cmp.Or(earlierErr, laterErr); err != nil {
		return err
	}
	sum, err := p.Admit(earlier.Add(later))
	e.constant = syntax.Limit{Value: sum}
	return err
}

// limit reads one signed number or infinity.
func (p *parser) limit() (syntax.Limit, error) {
	negative := p.signs()
	if p.token.kind != numberToken && !p.atInfinity() {
		return syntax.Limit{}, p.expected("a number (variables belong on the left)")
	}
	l, err := p.Limit(p.advance().text)
	if negative {
		l = l.Neg()
	}
	return l, err
}

// quadraticBlock reads "[ 2 x^2 + 4 x * y ] / 2" and adds it, times sign, to
// the objective.
func (p *parser) quadraticBlock(sign rational.Number) error {
	p.advance()
	var products []model.QuadraticEntry
	for !p.accept("]") {
		if len(products) > 0 && p.token.kind != signToken {
			return p.expected("+, - or ]")
		}
		q, err := p.product()
		if err != nil {
			return err
		}
		products = append(products, q)
	}
	scale := sign
	if !p.accept("/") {
		p.Warn("the quadratic terms are not followed by / 2, so they are not halved")
		scale = scale.Add(scale)
	} else if err := p.two(); err != nil {
		return err
	}
	for _, q := range products {
		q.Value = q.Value.Mul(scale)
		if q.I != q.J {
			q.Value = q.Value.Mul(rational.New(1, 2))
		}
		if err := p.addQuadratic(q); err != nil {
			return err
		}
	}
	return nil
}

// product reads "a x^2" or "a x * y", and returns a as the value.
func (p *parser) product() (q model.QuadraticEntry, err error) {
	negative := p.signs()
	q.Value = rational.Int(1)
	if p.token.kind == numberToken {
		if q.Value, err = p.Number(p.advance().text); err != nil {
			return q, err
		}
		p.accept("*")
	}
	if negative {
		q.Value = q.Value.Neg()
	}
	if q.I, err = p.variable(); err != nil {
		return q, err
	}
	switch {
	case p.accept("^"):
		q.J, err = q.I, p.two()
	case p.accept("*"):
		q.J, err = p.variable()
	default:
		err = p.expected("^ 2 or * and a variable")
	}
	return q, err
}

func (p *parser) two() error {
	if !slices.Contains([]string{"2", "2.", "2.0"}, p.token.text) {
		return p.expected("2")
	}
	p.advance()
	return nil
}

func (p *parser) addQuadratic(q model.QuadraticEntry) (err error) {
	p.columns[q.I].used, p.columns[q.J].used = true, true
	key := [2]int{min(q.I, q.J), max(q.I, q.J)}
	if k, known := p.quadratic[key]; known {
		entry := &p.model.Quadratic[k]
		entry.Value, err = p.Admit(entry.Value.Add(q.Value))
		return err
	}
	p.quadratic[key] = len(p.model.Quadratic)
	p.model.Quadratic = append(p.model.Quadratic, q)
	return nil
}
