package lp

import (
	"slices"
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
	isZero := func(q model.QuadraticEntry) bool { return q.Value.IsZero() }
	p.model.Quadratic = slices.DeleteFunc(p.model.Quadratic, isZero)
	p.Stated = syntax.RemoveStandIns(p.model, anyRange)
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
		p.model.Name = strings.TrimLeft(value, " \t")
	}
	if value, found := strings.CutPrefix(text, "constant term = "); found && p.lexer.style != lpSolveStyle {
		p.commentedConstant = token{text: value, line: line}
	}
}

func (p *parser) addCommentedConstant() {
	c := p.commentedConstant
	if c.line == 0 || !p.model.Constant.IsZero() {
		return
	}
	p.Line = c.line
	if p.Obey(syntax.Remark, "glpsol's comment gives the objective a constant") == syntax.Obeyed {
		p.model.Constant = p.Number(c.text)
	}
}

const severalObjectives = "several objectives"

func (p *parser) objective() {
	if p.token.isWord("problem") { // as QSopt_ex writes
		p.advance()
		p.model.Name = p.problemName()
	}
	if !IsSense(p.token.text) {
		p.expected("Minimize or Maximize")
	}
	p.model.Maximize = keywordOf(p.advance().text) == maximize
	if p.lexer.continuesWith(p.token, "multi-objective") {
		p.Unsupported(severalObjectives)
	}
	p.model.ObjectiveName = p.label()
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
