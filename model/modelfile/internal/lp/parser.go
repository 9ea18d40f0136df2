// Package lp reads and writes the CPLEX LP format, and reads the different
// format that lp_solve calls LP. The two share a lexer, expressions and the
// model under construction.
package lp

import (
	"strconv"

	"github.com/uso-exact/uso/internal/format/names"
	"github.com/uso-exact/uso/internal/format/textfile"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/dialect"
	"github.com/uso-exact/uso/model/modelfile/internal/source"
	"github.com/uso-exact/uso/rational"
)

type parser struct {
	*source.File
	lexer       lexer
	token, next token // the current token and the one after it

	model       *model.Model
	columnIndex *names.Index
	columns     []columnState
	rowIndex    map[string]int
	quadratic   map[[2]int]int // positions in model.Quadratic

	commentedConstant token  // see readComment
	suspect           string // see explainWord
}

type columnState struct {
	integer bool        // declared under "Integer", the only such section that QSopt_ex reads
	stated  model.Sides // the sides that the file sets
	line    int         // where it last did
}

func newParser(file *source.File, text string, style style) *parser {
	p := &parser{
		File: file, model: &model.Model{},
		columnIndex: names.NewIndex(0), rowIndex: map[string]int{}, quadratic: map[[2]int]int{},
	}
	p.lexer = lexer{text: text, line: 1, style: style, onComment: p.readComment}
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

func (p *parser) expected(what string) error {
	p.Line = p.token.line
	if p.token.kind == endOfFile {
		return p.Errorf("expected %s, but the file ends; it may be cut short", what)
	}
	return p.Errorf("expected %s, found %s%s", what, textfile.Quote(p.token.text), p.explainWord())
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
	j, isNew := p.columnIndex.Add(name, len(p.columns))
	if isNew {
		p.columns = append(p.columns, columnState{})
		p.model.Columns = append(p.model.Columns, model.Column{Name: name, Bounds: model.AtLeast(rational.Number{})})
	}
	return j
}

// addRow appends a free row. Rows without a name get one in finish.
func (p *parser) addRow(name string) error {
	if _, repeated := p.rowIndex[name]; repeated {
		return p.Errorf("two rows are named %s", textfile.Quote(name))
	}
	if name != "" {
		p.rowIndex[name] = len(p.model.Rows)
	}
	p.model.Rows = append(p.model.Rows, model.Row{Name: name})
	return nil
}

// addTerms adds to the last row.
func (p *parser) addTerms(terms []term) (err error) {
	i := len(p.model.Rows) - 1
	for _, t := range terms {
		column := &p.model.Columns[t.column]
		if last := len(column.Entries) - 1; last >= 0 && column.Entries[last].Row == i {
			p.Warn("%s appears twice in one constraint; its coefficients are added", column.Name)
			if t.value, err = p.Admit(column.Entries[last].Value.Add(t.value)); err != nil {
				return err
			}
			column.Entries = column.Entries[:last]
		}
		if !t.value.IsZero() {
			column.Entries = append(column.Entries, model.Entry{Row: i, Value: t.value})
		}
	}
	return nil
}

func (p *parser) setObjective(e expression) (err error) {
	const twice = "%s appears twice in the objective"
	p.model.Constant = e.constant.Value
	for _, t := range e.terms {
		column := &p.model.Columns[t.column]
		if column.Cost.IsZero() {
			column.Cost = t.value
			continue
		}
		switch p.Choose(dialect.RepeatedLPCost, twice, column.Name) {
		case dialect.Later:
			column.Cost = t.value
		case dialect.Added:
			if column.Cost, err = p.Admit(column.Cost.Add(t.value)); err != nil {
				return err
			}
		default: // the first counts
		}
	}
	return nil
}

// finish names the unnamed rows by position.
func (p *parser) finish(rowPrefix string) {
	used := make(names.Set, len(p.model.Rows))
	for name := range p.rowIndex {
		used.Add(name)
	}
	for i := range p.model.Rows {
		if row := &p.model.Rows[i]; row.Name == "" {
			row.Name = used.Fresh(rowPrefix + strconv.Itoa(i+1))
			p.UnnamedRows = append(p.UnnamedRows, i)
		}
	}
	p.finishBounds()
}
