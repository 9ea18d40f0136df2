// Package lp reads and writes the CPLEX LP format, and reads the different
// format that lp_solve calls LP. The two share a lexer, expressions and the
// model under construction.
package lp

import (
	"maps"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

type parser struct {
	*syntax.Source
	lexer       lexer
	token, next token // the current token and the one after it

	columns []columnState
	census  *census // nil for a small text

	commentedConstant token  // see readComment
	suspect           string // see explainWord
	givesUp           bool   // see mostIdleColumns
	slipped           bool   // the file was parsed, but checkSlips refused it
}

type columnState struct {
	integer     bool        // declared under "Integer", the only such section that QSopt_ex reads
	stated      model.Sides // the sides that the file sets
	used        bool        // it appears in the objective or a row, if only with a zero
	inObjective bool
	line        int32 // where the file last set a side, or else first named it
}

func newParser(file *syntax.Source, text string, style style, givesUp bool) *parser {
	file.Start(0, 0)
	p := &parser{Source: file, givesUp: givesUp}
	p.lexer = lexer{text: text, line: 1, style: style, onComment: p.readComment}
	if len(text) >= censusSize && !givesUp {
		p.reserve(p.lexer)
	}
	p.advance()
	p.advance()
	return p
}

// advance returns the current token and moves on. Messages are then about the
// line of the token returned.
func (p *parser) advance() token {
	taken := p.token
	p.token, p.next, p.Line = p.next, p.lexer.scan(), taken.line
	return taken
}

// accept passes the given punctuation, if it is next.
func (p *parser) accept(text string) bool {
	if !p.token.is(text) {
		return false
	}
	p.advance()
	return true
}

// expected fails at the current token.
func (p *parser) expected(what string) { p.expectedWithAdvice(what, "") }

func (p *parser) expectedWithAdvice(what, advice string) {
	p.Line = p.token.line
	if p.token.kind == endOfFile {
		p.Fail("expected %s, but the file ends; it may be cut short%s", what, advice)
	}
	p.Fail("expected %s, found %s%s%s", what, files.Quote(p.token.text), p.explainWord(), advice)
}

// refuse fails at the current token, which begins a feature that is not supported.
func (p *parser) refuse(feature string) {
	p.advance()
	p.Unsupported(feature)
}

func (p *parser) atLabel() bool {
	return (p.token.kind == nameToken || p.token.kind == numberToken && p.token.startsLine) && p.next.is(":")
}

// label passes "name:" and returns the name, if there is one.
func (p *parser) label() string {
	if !p.atLabel() {
		return ""
	}
	name := p.advance().text
	p.advance()
	return name
}

// column returns the index of the named column, which its first mention creates.
func (p *parser) column(name string) int {
	j, isNew := p.Column(name)
	if isNew {
		p.columns = append(p.columns, columnState{line: int32(p.Line)})
		p.Model.Columns[j].Entries = p.census.room(name)
	}
	return j
}

// addRow appends a free row. Rows without a name of their own get one in finish.
func (p *parser) addRow(name string) {
	i := len(p.Model.Rows)
	p.Model.Rows = append(p.Model.Rows, model.Row{Name: name})
	if name == "" {
		p.UnnamedRows = append(p.UnnamedRows, i)
	} else if first, isNew := p.RowIndex.Add(name, i); !isNew {
		p.Warn("several rows are named %s; the later ones get a number after that name", name)
		if p.RepeatedRows == nil {
			p.RepeatedRows = map[string][]int{}
		}
		if p.RepeatedRows[name] == nil {
			p.RepeatedRows[name] = []int{first}
		}
		p.RepeatedRows[name] = append(p.RepeatedRows[name], i)
	}
}

// addTerms adds to the last row.
func (p *parser) addTerms(terms []term) {
	i := len(p.Model.Rows) - 1
	for _, t := range terms {
		column := &p.Model.Columns[t.column]
		p.columns[t.column].used = true
		if last := len(column.Entries) - 1; last >= 0 && column.Entries[last].Row == i {
			p.Warn("%s appears twice in one constraint; its coefficients are added", column.Name)
			t.value = p.Admit(column.Entries[last].Value.Add(t.value))
			column.Entries = column.Entries[:last]
		}
		if !t.value.IsZero() {
			column.Entries = append(column.Entries, model.Entry{Row: i, Value: t.value})
		}
	}
}

func (p *parser) setObjective(e expression) {
	const twice = "%s appears twice in the objective"
	p.Model.Constant = e.constant.Value
	for _, t := range e.terms {
		column := &p.Model.Columns[t.column]
		p.columns[t.column].used, p.columns[t.column].inObjective = true, true
		if column.Cost.IsZero() {
			column.Cost = t.value
			continue
		}
		switch p.Obey(syntax.RepeatedLPCost, twice, column.Name) {
		case syntax.Later:
			column.Cost = t.value
		case syntax.Added:
			column.Cost = p.Admit(column.Cost.Add(t.value))
		default: // the first counts
		}
	}
}

// finish names the unnamed rows by position, and tells repeated names apart.
func (p *parser) finish(rowPrefix string) {
	p.census = nil
	rename := func(i int, base string, number int) int {
		for ; ; number++ {
			name := base
			if number > 1 {
				name += "_" + strconv.Itoa(number)
			}
			if _, isNew := p.RowIndex.Add(name, i); isNew {
				p.Model.Rows[i].Name = name
				return number
			}
		}
	}
	for _, i := range p.UnnamedRows {
		rename(i, rowPrefix+strconv.Itoa(i+1), 1)
	}
	for _, name := range slices.Sorted(maps.Keys(p.RepeatedRows)) {
		number := 1
		for _, i := range p.RepeatedRows[name][1:] {
			number = rename(i, name, number+1)
		}
	}
	p.finishBounds()
	p.checkSlips()
}
