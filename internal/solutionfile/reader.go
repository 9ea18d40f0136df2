package solutionfile

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
)

// A reader holds what all formats share: the place in the text, the model's
// names and the solution so far.
type reader struct {
	options Options
	text    string
	file    string
	line    int // of the line being read; 0 once the text has ended

	model         *model.Model
	columns, rows *names
	style         style

	status                Status
	objective             *Value
	x, duals, ray, farkas *vector
	mayLackPoint          bool // the file is whole even with no status and no vector
	derived

	flaws          []Flaw
	objectiveFlaw  string
	objectiveLabel *regexp.Regexp // nil until it is needed
}

// A style is what a format's name implies.
type style struct {
	format string
	precision
	columns, rows []numbering // how the solver names those that have no name
	rangeColumns  []string    // what it puts before a ranged row's name, for that row's slack column
	splitsColumns bool        // it reads a column whose lines in an MPS file are not adjacent as two
}

func newReader(text, file string, m *model.Model, opts Options) *reader {
	r := &reader{
		options: opts, text: text, file: file, model: m, status: Unstated,
		columns: newNames("column", columnNames(m)), rows: newNames("row", rowNames(m)),
	}
	r.columns.addAliases, r.rows.addAliases = r.addColumnAliases, r.addRowAliases
	if opts.Stated != nil {
		r.placeStandIns(opts.Stated)
	}
	r.rows.repeated = opts.RepeatedRows
	r.x, r.ray = r.newVector(r.columns, "value"), r.newVector(r.columns, "ray entry")
	r.duals, r.farkas = r.newVector(r.rows, "dual"), r.newVector(r.rows, "weight")
	r.derived = r.newDerived()
	return r
}

// begin sets the format's style.
func (r *reader) begin(s style) {
	if r.options.Digits > 0 {
		s.digits = r.options.Digits
	}
	s.splitsColumns = s.splitsColumns && r.options.HasSplitColumns
	r.style = s
}

func (r *reader) warn(format string, args ...any) {
	if r.options.Warn != nil {
		r.options.Warn(r.file + ": " + fmt.Sprintf(format, args...))
	}
}

// unlabelled returns the vector that takes values of which the file does not say what they are.
func (r *reader) unlabelled() *vector { return cmp.Or(r.vectorCalled(r.options.Holds), r.x) }

// lines yields the lines that are not blank, trimmed.
func (r *reader) lines() iter.Seq[string] {
	return func(yield func(string) bool) {
		r.line = 0
		for line := range strings.Lines(r.text) {
			r.line++
			if line = strings.TrimSpace(line); line != "" && !yield(line) {
				return
			}
		}
		r.line = 0
	}
}

// eachLine calls read for the lines that are not blank, until one fails.
func (r *reader) eachLine(read func(line string) error) error {
	for line := range r.lines() {
		if err := read(line); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) setObjective(text string) error {
	text = strings.TrimSpace(text)
	value, err := r.style.parse(text)
	r.objective, r.objectiveFlaw = &value, ""
	if errors.Is(err, errNotFinite) {
		r.objectiveFlaw = "the stated objective is " + text
		return nil
	}
	return err
}

// A section takes one name and its number.
type section func(name, number string) error

// read passes a line "name number" to the section.
func (s section) read(line string) error {
	name, numbers, ok := cutFields(line, 1)
	if s == nil || !ok {
		return unexpected(line)
	}
	return s(name, numbers[0])
}

func unexpected(line string) error {
	return fmt.Errorf("unexpected line %s", files.Quote(line))
}

// cutFields takes n fields off the end of a line. What remains is a name,
// which may have blanks in it.
func cutFields(line string, n int) (name string, fields []string, ok bool) {
	fields = make([]string, n)
	for k := n - 1; k >= 0; k-- {
		blank := strings.LastIndexAny(line, " \t")
		if blank < 0 {
			return "", nil, false
		}
		line, fields[k] = strings.TrimSpace(line[:blank]), line[blank+1:]
	}
	return line, fields, true
}

// cutField takes one field off the start of a line.
func cutField(line string) (field, rest string) {
	line = strings.TrimSpace(line)
	blank := strings.IndexAny(line, " \t")
	if blank < 0 {
		return line, ""
	}
	return line[:blank], strings.TrimSpace(line[blank:])
}
