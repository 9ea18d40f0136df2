package lp

import (
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/source"
)

// ReadLPSolve parses lp_solve's LP format, in which each statement ends with a
// semicolon. It requires min: or max:, since versions differ on the default.
func ReadLPSolve(file *source.File, text string) (*model.Model, error) {
	p := newParser(file, text, true)
	sense := p.token.text
	if !IsSense(sense) || p.label() == "" {
		return nil, p.expected("min: or max:, as in lp_solve's LP format")
	}
	p.model.Maximize = keywordOf(sense) == maximize
	e, err := p.expression(inObjective)
	if err == nil {
		err = p.setObjective(e)
	}
	for ; err == nil; err = p.statement() {
		if !p.accept(";") {
			return nil, p.expected("the ; that ends a statement in lp_solve's LP format")
		}
		if p.token.kind == endOfFile {
			p.finish("R")
			return p.model, nil
		}
	}
	return nil, err
}

func (p *parser) statement() error {
	if p.token.kind == nameToken && (p.next.kind == nameToken || p.next.startsLine) {
		switch word := strings.ToLower(p.token.text); word {
		case "int", "bin":
			return p.declaration(func(name string) error { return p.relax(name, word == "bin") })
		case "free":
			return p.declaration(func(name string) error { return p.free(p.column(name)) })
		case "sec", "sin":
			p.advance()
			return p.Unsupported("semicontinuous variables")
		case "sos", "sos1", "sos2":
			p.advance()
			return p.Unsupported("special ordered sets (SOS)")
		}
	}
	name := p.label()
	if i, known := p.rowIndex[name]; known && p.token.isRelation() {
		return p.secondSide(&p.model.Rows[i])
	}
	e, sides, err := p.comparison()
	if err != nil {
		return err
	}
	if name == "" && len(e.terms) == 1 && !e.terms[0].value.IsZero() {
		return p.scaledBound(e, sides)
	}
	if err = p.addRow(name); err == nil {
		err = p.addTerms(e.terms)
	}
	if err != nil {
		return err
	}
	return p.boundRow(&p.model.Rows[len(p.model.Rows)-1], e.constant, sides)
}

func (p *parser) declaration(declare func(name string) error) error {
	for p.advance(); p.token.kind == nameToken; p.accept(",") {
		if err := declare(p.advance().text); err != nil {
			return err
		}
	}
	return nil
}

// secondSide reads the rest of "name: >= 2", which bounds an earlier row.
func (p *parser) secondSide(row *model.Row) error {
	relation := p.advance().kind
	limit, err := p.limit()
	if err != nil {
		return err
	}
	return p.boundRow(row, source.Limit{}, []side{{relation, limit}})
}

// comparison reads two or three expressions joined by relations, and brings
// the variables to one side.
func (p *parser) comparison() (e expression, sides []side, err error) {
	left, err := p.operand()
	if err != nil {
		return e, nil, err
	}
	if !p.token.isRelation() {
		return e, nil, p.expected("+, -, <=, >= or =")
	}
	relation := p.advance().kind
	right, err := p.operand()
	if err != nil {
		return e, nil, err
	}
	if len(left.terms) > 0 || len(right.terms) == 0 && !p.token.isRelation() {
		for _, t := range right.terms {
			left.terms = append(left.terms, term{t.column, t.value.Neg()})
		}
		return left, []side{{relation, right.constant}}, nil
	}
	sides = []side{{mirror(relation), left.constant}}
	if p.token.isRelation() {
		last := side{relation: p.advance().kind}
		last.limit, err = p.limit()
		sides = append(sides, last)
	}
	return right, sides, err
}

func (p *parser) operand() (expression, error) {
	if p.token.isRelation() || p.token.is(";") {
		return expression{}, p.expected("a variable or a number")
	}
	return p.expression(inConstraint)
}

// scaledBound applies an unnamed comparison with one variable, such as
// "-2 x >= 4", which lp_solve takes for a bound.
func (p *parser) scaledBound(e expression, sides []side) (err error) {
	t := e.terms[0]
	if e.constant.Infinite {
		return p.Errorf("an infinite constant stands among the variables")
	}
	for k := range sides {
		s := &sides[k]
		if s.relation == equalTo {
			p.Warn("the equation in %s alone fixes the variable; some versions of lp_solve make it a row", p.model.Columns[t.column].Name)
		}
		if t.value.Sign() < 0 {
			s.relation, s.limit = mirror(s.relation), s.limit.Neg()
		}
		if !s.limit.Infinite {
			value := s.limit.Value.Quo(t.value.Abs()).Sub(e.constant.Value.Quo(t.value))
			if s.limit.Value, err = p.Admit(value); err != nil {
				return err
			}
		}
	}
	return p.boundColumn(t.column, sides)
}
