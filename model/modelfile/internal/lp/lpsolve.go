package lp

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// ReadLPSolve parses lp_solve's LP format, in which each statement ends with a
// semicolon. No other solver reads it, so its conventions hold in every dialect.
func ReadLPSolve(file *syntax.Source, text string) (*model.Model, error) {
	asked := file.IsFor(syntax.LPSolve)
	file.Dialect, file.Solver, file.Readers = file.Dialect&syntax.LPSolve, file.Solver&syntax.LPSolve, 0
	p := newParser(file, text, lpSolveStyle, false)
	if err := p.sense(asked); err != nil {
		return nil, err
	}
	e, err := p.expression(inObjective)
	if err == nil {
		err = p.setObjective(e)
	}
	for ; err == nil; err = p.statement() {
		if !p.accept(";") {
			return nil, p.expected("the ; that ends a statement in lp_solve's LP format")
		}
		if p.token.kind == endOfFile {
			return p.model, p.finish("R")
		}
	}
	return nil, err
}

// sense reads min: or max:. Versions differ on the default, so it is required
// unless the user asked for lp_solve's dialect.
func (p *parser) sense(optional bool) error {
	switch {
	case IsSense(p.token.text) && p.atLabel():
		p.model.Maximize = keywordOf(p.label()) == maximize
	case strings.HasPrefix(p.token.text, "{"):
		p.advance()
		return p.Errorf("a comment comes before {, and JSON has no comments")
	case optional && !IsSense(p.token.text):
		p.model.Maximize, p.Line = true, p.token.line
		p.Warn("there is no min: or max:; maximising, though some versions of lp_solve minimise")
	default:
		return fmt.Errorf("%w; with --dialect lp_solve it may be left out",
			p.expected("min: or max:, as in lp_solve's LP format"))
	}
	return nil
}

func (p *parser) statement() error {
	if p.token.kind == nameToken && (p.next.kind == nameToken || p.next.startsLine) {
		switch strings.ToLower(p.token.text) {
		case "int", "integer":
			return p.declaration(p.Integer)
		case "bin", "binary":
			return p.declaration(func(name string) error {
				p.redeclare(name, unitInterval())
				return p.Integer(name)
			})
		case "free":
			return p.declaration(func(name string) error {
				p.redeclare(name, model.Bounds{})
				return nil
			})
		case "sec", "sin":
			p.advance()
			return p.Unsupported("semicontinuous variables")
		case "sos", "sos1", "sos2":
			p.advance()
			return p.Unsupported("special ordered sets (SOS)")
		}
	}
	name := p.label()
	if i, known := p.rowIndex.Find(name); known && p.token.isRelation() {
		return p.secondSide(&p.model.Rows[i])
	}
	e, sides, err := p.comparison()
	if err != nil && IsSense(name) {
		return p.Unsupported(severalObjectives)
	}
	if err != nil {
		return err
	}
	if name == "" && len(e.terms) == 1 && !e.terms[0].value.IsZero() {
		return p.scaledBound(e, sides)
	}
	p.addRow(name)
	if err := p.addTerms(e.terms); err != nil {
		return err
	}
	return p.boundRow(&p.model.Rows[len(p.model.Rows)-1], e.constant, sides)
}

func (p *parser) declaration(declare func(name string) error) error {
	for p.advance(); p.token.kind == nameToken; p.accept(",") {
		name := p.advance().text
		p.column(name)
		if err := declare(name); err != nil {
			return err
		}
	}
	return nil
}

// redeclare gives a column the bounds of a declaration, which replace its own.
func (p *parser) redeclare(name string, bounds model.Bounds) {
	j := p.column(name)
	if p.columns[j].stated != 0 && !syntax.SameBounds(bounds, p.model.Columns[j].Bounds) {
		p.Warn("the declaration of %s replaces its bounds", name)
	}
	p.model.Columns[j].Bounds, p.columns[j].stated = bounds, syntax.BothSides
}

// secondSide reads the rest of "name: >= 2", which bounds an earlier row.
func (p *parser) secondSide(row *model.Row) error {
	relation := p.advance().kind
	limit, err := p.limit()
	if err != nil {
		return err
	}
	if sides := sidesOf(relation); sides&model.LowerSide != 0 && row.Lower.Finite || sides&model.UpperSide != 0 && row.Upper.Finite {
		return p.Errorf("the row %s already has a bound on this side; a second statement can only add the other side, "+
			"so turn the relation round or change the first", files.Quote(row.Name))
	}
	return p.boundRow(row, syntax.Limit{}, []side{{relation, limit}})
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
func (p *parser) scaledBound(e expression, sides []side) error {
	t := e.terms[0]
	shift, err := p.finite(e.constant)
	if err = cmp.Or(err, p.settle(sides, syntax.LPColumn)); err != nil {
		return err
	}
	for k := range sides {
		s := &sides[k]
		if s.relation == equalTo {
			p.Warn("the equation in %s alone fixes the variable; some versions of lp_solve make it a row",
				p.model.Columns[t.column].Name)
		}
		if t.value.Sign() < 0 {
			s.relation, s.limit = mirror(s.relation), s.limit.Neg()
		}
		if !s.limit.Infinite {
			value := s.limit.Value.Quo(t.value.Abs()).Sub(shift.Quo(t.value))
			if s.limit.Value, err = p.Admit(value); err != nil {
				return err
			}
		}
	}
	return p.boundColumn(t.column, sides)
}
