package lp

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// parseCPLEX reads a CPLEX LP file in one style, on a copy of file. The parser shows how far a failure got.
func parseCPLEX(file syntax.Source, text string, style style, givesUp bool) (*parser, error) {
	file.Readers &= syntax.LPReaders
	p := newParser(&file, text, style, givesUp)
	return p, files.Try(p.cplexFile)
}

func (p *parser) cplexFile() {
	p.objective()
	for p.keyword() != end {
		p.section()
	}
	p.advance()
	if p.token.kind != endOfFile {
		p.expected("nothing after End")
	}
	p.addCommentedConstant()
	p.finish("c")
	p.DropZerosOfQ()
	p.Stated = syntax.RemoveStandIns(p.Model, anyRange)
}

func anyRange(model.Bounds) bool { return true }

// readComment picks up what writers keep only in comments: the model's name
// and, from glpsol, the objective's constant.
func (p *parser) readComment(text string, line int) {
	if inner, starred := strings.CutPrefix(text, `\*`); starred {
		text = strings.TrimSuffix(strings.TrimSpace(inner), `*\`)
	}
	text = strings.Trim(strings.TrimLeft(text, `\`), " \t")
	key, value, _ := strings.Cut(text, ":")
	if p.lexer.last.line == 0 && (strings.EqualFold(key, "Problem name") || strings.EqualFold(key, "Problem")) {
		p.Model.Name = strings.TrimLeft(value, " \t")
	}
	if value, found := strings.CutPrefix(text, "constant term = "); found && p.lexer.style != lpSolveStyle {
		p.commentedConstant = token{text: value, line: line}
	}
}

func (p *parser) addCommentedConstant() {
	c := p.commentedConstant
	if c.line == 0 || !p.Model.Constant.IsZero() {
		return
	}
	p.Line = c.line
	if p.Obey(syntax.Remark, "glpsol's comment gives the objective a constant") == syntax.Obeyed {
		p.Model.Constant = p.Number(c.text)
	}
}

const severalObjectives = "several objectives"

func (p *parser) objective() {
	if p.token.isWord("problem") { // as QSopt_ex writes
		p.advance()
		p.Model.Name = p.problemName()
	}
	if !IsSense(p.token.text) {
		p.expected("Minimize or Maximize")
	}
	p.Model.Maximize = keywordOf(p.advance().text) == maximize
	if p.lexer.continuesWith(p.token, "multi-objective") {
		p.Unsupported(severalObjectives)
	}
	p.Model.ObjectiveName = p.label()
	e := p.expression(inObjective)
	p.token.startsLine = true // a keyword may share the objective's line
	if IsSense(p.token.text) {
		p.refuse(severalObjectives)
	}
	if p.keyword() == noKeyword {
		p.expected("+, - or Subject To")
	}
	p.setObjective(e)
}

// problemName passes the line after "Problem", unless that is the objective's.
func (p *parser) problemName() string {
	first := p.token
	if IsSense(first.text) {
		return ""
	}
	last := p.advance()
	for !p.token.startsLine {
		last = p.advance()
	}
	return p.lexer.text[first.at : last.at+len(last.text)]
}

func (p *parser) section() {
	k := p.keyword()
	if k == noKeyword {
		p.expected("End")
	}
	opening := p.advance()
	var statement func()
	switch k {
	case subjectTo:
		if opening.isWord("subject") || opening.isWord("such") {
			p.advance()
		}
		p.accept(":")
		statement = p.constraint
	case bounds:
		statement = p.bound
	case generals, binaries:
		statement = func() { p.integer(opening) }
	case semicontinuous: // some writers emit this header and the next with nothing below
		if p.token.text == "-" && p.next.isWord("continuous") {
			p.advance()
			p.advance()
		}
		statement = func() { p.Unsupported("semicontinuous variables") }
	case orderedSets:
		statement = func() { p.Unsupported("special ordered sets (SOS)") }
	default:
		p.Unsupported("lazy constraints, user cuts, general constraints and piecewise-linear objectives")
	}
	for p.token.kind != endOfFile && p.keyword() == noKeyword {
		statement()
	}
}

// constraint reads "name: terms <= number" or "name: number <= terms <= number".
func (p *parser) constraint() {
	if IsSense(p.token.text) && !p.ColumnIndex.Has(p.token.text) && (p.next.startsLine || p.next.kind == nameToken) {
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
		sides = append(sides, side{mirror(p.advance().relation), e.constant})
		e = p.expression(inConstraint)
	}
	sides = p.lastSide(sides)
	p.addTerms(e.terms)
	if len(e.terms) > 0 && !e.constant.Value.IsZero() &&
		p.Obey(syntax.ConstantOnTheLeft, "a constant stands among the variables") == syntax.Ignored {
		e.constant = syntax.Limit{}
	}
	p.boundRow(&p.Model.Rows[len(p.Model.Rows)-1], e.constant, sides)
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
	if !p.ColumnIndex.Has(p.token.text) && keywordOf(p.token.text) != noKeyword {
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
		sides = append(sides, side{mirror(p.advance().relation), limit})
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
	if !p.ColumnIndex.Has(p.token.text) {
		p.token.startsLine = true
	}
	p.Integer(name)
}
