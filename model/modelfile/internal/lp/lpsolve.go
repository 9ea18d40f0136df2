package lp

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// ReadLPSolve parses lp_solve's LP format, in which each statement ends with a
// semicolon. No other solver reads it, so its conventions hold in every dialect.
func ReadLPSolve(file *syntax.Source, text string) error {
	asked := file.IsFor(syntax.LPSolve)
	file.Dialect, file.Solver, file.Readers = file.Dialect&syntax.LPSolve, file.Solver&syntax.LPSolve, 0
	p := newParser(file, text, lpSolveStyle, false)
	return files.Try(func() {
		p.sense(asked)
		p.setObjective(p.expression(inObjective))
		for p.endStatement(); p.token.kind != endOfFile; p.endStatement() {
			p.statement()
		}
		p.finish("R")
	})
}

func (p *parser) endStatement() {
	if !p.accept(";") {
		p.expected("the ; that ends a statement in lp_solve's LP format")
	}
}

// sense reads min: or max:. Versions differ on the default, so it is required
// unless the user asked for lp_solve's dialect.
func (p *parser) sense(optional bool) {
	switch {
	case IsSense(p.token.text) && p.atLabel():
		p.Model.Maximize = keywordOf(p.label()) == maximize
	case strings.HasPrefix(p.token.text, "{"):
		p.advance()
		p.Fail("a comment comes before {, and JSON has no comments")
	case optional && !IsSense(p.token.text):
		p.Model.Maximize, p.Line = true, p.token.line
		p.Warn("there is no min: or max:; maximising, though some versions of lp_solve minimise")
	default:
		p.expectedWithAdvice("min: or max:, as in lp_solve's LP format", "; with --dialect lp_solve it may be left out")
	}
}

func (p *parser) statement() {
	if p.declaration() {
		return
	}
	name := p.label()
	if i, known := p.RowIndex.Find(name); known && p.token.isRelation() {
		p.secondSide(&p.Model.Rows[i])
		return
	}
	if IsSense(name) { // which may also be the name of a row
		if statement, _, _ := strings.Cut(p.lexer.text[p.token.at:], ";"); !strings.ContainsAny(statement, "<=>") {
			p.Unsupported(severalObjectives)
		}
	}
	e, sides := p.comparison()
	if name == "" && len(e.terms) == 1 && !e.terms[0].value.IsZero() {
		p.scaledBound(e, sides)
		return
	}
	p.addRow(name)
	p.addTerms(e.terms)
	p.boundRow(&p.Model.Rows[len(p.Model.Rows)-1], e.constant, sides)
}

// declaration reads a statement such as "int x, y", if one begins here.
func (p *parser) declaration() (found bool) {
	if p.token.kind != nameToken || p.next.kind != nameToken && !p.next.startsLine {
		return false
	}
	var declare func(name string)
	switch strings.ToLower(p.token.text) {
	case "int", "integer":
		declare = p.Integer
	case "bin", "binary":
		declare = func(name string) {
			p.redeclare(name, unitInterval())
			p.Integer(name)
		}
	case "free":
		declare = func(name string) { p.redeclare(name, model.Bounds{}) }
	case "sec", "sin":
		p.refuse("semicontinuous variables")
	case "sos", "sos1", "sos2":
		p.refuse("special ordered sets (SOS)")
	default:
		return false
	}
	for p.advance(); p.token.kind == nameToken; p.accept(",") {
		name := p.advance().text
		p.column(name)
		declare(name)
	}
	return true
}

// redeclare gives a column the bounds of a declaration, which replace its own.
func (p *parser) redeclare(name string, bounds model.Bounds) {
	j := p.column(name)
	if p.columns[j].stated != 0 && !syntax.SameBounds(bounds, p.Model.Columns[j].Bounds) {
		p.Warn("the declaration of %s replaces its bounds", name)
	}
	p.Model.Columns[j].Bounds, p.columns[j].stated = bounds, syntax.BothSides
}

// secondSide reads the rest of "name: >= 2", which bounds an earlier row.
func (p *parser) secondSide(row *model.Row) {
	second := p.side()
	if sides := second.relation; sides&model.LowerSide != 0 && row.Lower.Finite || sides&model.UpperSide != 0 && row.Upper.Finite {
		p.Fail("the row %s already has a bound on this side; a second statement can only add the other side, "+
			"so turn the relation round or change the first", files.Quote(row.Name))
	}
	p.boundRow(row, syntax.Limit{}, []side{second})
}

// comparison reads two or three expressions joined by relations, and brings
// the variables to one side.
func (p *parser) comparison() (expression, []side) {
	left := p.operand()
	if !p.token.isRelation() {
		p.expected("+, -, <=, >= or =")
	}
	relation := p.advance().relation
	right := p.operand()
	if len(left.terms) > 0 || len(right.terms) == 0 && !p.token.isRelation() {
		for _, t := range right.terms {
			left.terms = append(left.terms, term{t.column, t.value.Neg()})
		}
		return left, []side{{relation, right.constant}}
	}
	sides := []side{{mirror(relation), left.constant}}
	if p.token.isRelation() {
		sides = append(sides, p.side())
	}
	return right, sides
}

func (p *parser) operand() expression {
	if p.token.isRelation() || p.token.is(";") {
		p.expected("a variable or a number")
	}
	return p.expression(inConstraint)
}

// scaledBound applies an unnamed comparison with one variable, such as
// "-2 x >= 4", which lp_solve takes for a bound.
func (p *parser) scaledBound(e expression, sides []side) {
	t := e.terms[0]
	shift := p.finite(e.constant)
	p.settle(sides, syntax.LPColumn)
	for k := range sides {
		s := &sides[k]
		if s.relation == syntax.BothSides {
			p.Warn("the equation in %s alone fixes the variable; some versions of lp_solve make it a row",
				p.Model.Columns[t.column].Name)
		}
		if t.value.Sign() < 0 {
			s.relation, s.limit = mirror(s.relation), s.limit.Neg()
		}
		if !s.limit.Infinite {
			s.limit.Value = p.Admit(s.limit.Value.Quo(t.value.Abs()).Sub(shift.Quo(t.value)))
		}
	}
	p.boundColumn(t.column, sides)
}
