// Package mps reads and writes MPS files and their quadratic extension, QPS.
//
// Nothing in a file says whether its fields are separated by blanks (free
// form) or stand in set columns (fixed form, where names may hold blanks).
// Most files read the same both ways. [Read] tries the free form, turns to the
// fixed form if that fails, and refuses a file that has two different readings.
package mps

import (
	"errors"
	"reflect"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// Read parses an MPS or QPS file.
func Read(file *syntax.Source, text string) error {
	best := parse(*file, text, freeForm)
	for _, form := range best.otherForms(text) {
		other := parse(*file, text, form)
		switch {
		case best.err != nil && (other.err == nil || other.Line > best.Line):
			best = other // of two failures, the later one is the real fault
		case best.err == nil && other.err == nil && !reflect.DeepEqual(best.Model, other.Model):
			file.Line = best.fields.firstShared
			return file.Errorf("the file is one model in fixed form and another in free form; " +
				"remove the blanks from names, or move a field out of the fixed columns")
		}
	}
	*file = best.Source
	return best.err
}

// otherForms lists the readings worth trying after the free-form one.
func (r *reader) otherForms(text string) []form {
	switch {
	case r.err == nil && !r.fields.mayBeFixed(), errors.Is(r.err, files.ErrLimit):
		return nil
	case isASCII(text):
		return []form{fixedByCharacter}
	}
	return []form{fixedByCharacter, fixedByByte}
}

// A reader holds one attempt at a file.
type reader struct {
	syntax.Source
	fields splitter
	err    error

	section       section
	seen          [sectionCount]bool
	atLastLine    bool
	senseStated   bool
	constantNoted bool
	negatedAt     int    // the line where lp_solve recalls a maximisation
	wantedName    string // the objective that OBJNAME chose

	rows      []rowState
	widths    []stated // by row, from the first range on
	lastEntry []int32  // by row, the place of its latest entry within that entry's column
	objective stated   // its right-hand side
	columns   []columnState
	matrix    matrixState
	sets      [sectionCount]string // the first set's name
	quadratic *quadraticState      // nil before its section
}

func parse(file syntax.Source, text string, form form) *reader {
	r := &reader{Source: file, fields: splitter{form: form}}
	r.fields.isName = r.isName
	rows, columns, entries := estimateSize(text)
	r.Start(rows, columns)
	r.rows, r.lastEntry, r.columns = make([]rowState, 0, rows), make([]int32, 0, rows), make([]columnState, 0, columns)
	r.matrix = matrixState{current: -1, slab: make([]model.Entry, 0, entries)}
	r.err = files.Try(func() {
		for r.Line = 0; text != ""; {
			var line string
			line, text, _ = strings.Cut(text, "\n")
			r.Line, r.atLastLine = r.Line+1, text == ""
			r.readLine(line)
		}
		r.finish()
	})
	return r
}

// estimateSize counts from a glance at a tidy file. An untidy one only costs
// some regrowing of tables.
func estimateSize(text string) (rows, columns, entries int) {
	const secondPair = 40  // a line this long has room for two entries
	most := len(text) / 16 // empty lines must not buy much memory
	head, body, _ := strings.Cut(text, "\nCOLUMNS")
	previous := "\n"
	for line := range strings.Lines(body) {
		if line[0] == 'R' || line[0] == 'B' { // RHS, RANGES or BOUNDS
			break
		}
		entries++
		if len(line) > secondPair {
			entries++
		}
		if !strings.HasPrefix(line, previous) {
			columns++
			previous = line[:min(skipWord(line, skipBlanks(line, 0))+1, len(line))]
		}
	}
	return min(strings.Count(head, "\n"), most), min(columns, most), min(entries, most)
}

func (r *reader) readLine(line string) {
	words := r.fields.words(line)
	switch {
	case len(words) == 0:
		return
	case line[0] == '*' || words[0] == "*" && r.section <= nameSection:
		r.readComment(line)
		return
	case len(words) == 1 || !isBlank(line[0]) || r.section <= nameSection || r.section == endSection:
		if r.readHeader(line, words) {
			return
		}
	}
	if r.inData() {
		var fits bool
		words, fits = r.fields.data(line, r.Line)
		if !fits {
			r.Fail("the line does not keep to the columns of fixed-form MPS")
		}
	}
	r.readData(words)
}

// inData reports whether the current section has fields, as ROWS and all after it have.
func (r *reader) inData() bool { return r.section >= rowsSection && r.section != endSection }

// isName reports whether a row or column has been declared under this name.
func (r *reader) isName(name string) bool {
	return r.section != rowsSection && (r.RowIndex.Has(name) || r.ColumnIndex.Has(name))
}

func (r *reader) readData(words []string) {
	if len(words) == 0 {
		return
	}
	switch r.section {
	case senseSection:
		r.readSense(words, syntax.Sense)
	case objectiveNameSection:
		if r.ObeyQuietly(syntax.ObjectiveName, "the file has OBJNAME") == syntax.Obeyed {
			r.wantedName = strings.Join(words, " ")
		}
	case rowsSection:
		r.readRow(words)
	case columnsSection:
		r.readColumn(words)
	case rhsSection, rangesSection:
		r.readSides(words)
	case boundsSection:
		r.readBound(words)
	case triangleSection, squareSection:
		r.readQuadratic(words)
	case endSection:
		r.Warn("text after ENDATA is ignored")
	default:
		r.Fail("expected a section such as ROWS, found %s", files.Quote(words[0]))
	}
}

func (r *reader) finish() {
	if r.section != endSection {
		r.Fail("the file ends without ENDATA; it may be cut short")
	}
	if !r.seen[rowsSection] {
		r.Fail("the file has no ROWS section")
	}
	if r.wantedName != "" && r.wantedName != r.Model.ObjectiveName {
		r.Fail("OBJNAME names %s, which is not an N row that follows it", files.Quote(r.wantedName))
	}
	r.finishQuadratic()
	r.finishBounds()
	r.finishConstant()
	r.restoreMaximisation()
	r.finishRows()
	r.Stated = syntax.RemoveStandIns(r.Model, model.Bounds.IsCrossed)
}

// restoreMaximisation undoes the negation by which lp_solve writes a maximisation in fixed form.
func (r *reader) restoreMaximisation() {
	if r.negatedAt == 0 || r.senseStated || r.quadratic != nil {
		return
	}
	r.Line = r.negatedAt
	if r.Restore(syntax.Remark, "lp_solve's comment says to maximise the negated objective") != syntax.Obeyed {
		return
	}
	r.Model.Maximize, r.Model.Constant = true, r.Model.Constant.Neg()
	for j := range r.Model.Columns {
		r.Model.Columns[j].Cost = r.Model.Columns[j].Cost.Neg()
	}
}
