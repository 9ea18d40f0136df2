package solutionfile

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/uso-exact/uso/internal/files"
)

// mostTitleLines is how far down a table's heading is looked for.
const mostTitleLines = 5

// readList reads one vector in whichever shape the lines have: names beside
// values, a table under a heading, names above values, or values alone.
func (r *reader) readList(v *vector, lines []numberedLine) error {
	lines = withoutEmptyColumns(lines)
	r.line = lines[0].number
	for k, line := range lines[:min(len(lines)-1, mostTitleLines)] {
		heading := cellsOf(line.text, delimiterOf(line.text))
		if slices.ContainsFunc(heading, isNumber) && !isFrameHeading(heading) {
			break
		}
		if k == len(lines)-2 && isListOfNames(v.names, heading) {
			return r.readAcross(v, heading, lines[k+1], delimiterOf(line.text))
		}
		if isHeading(v.names, heading, line.text, lines[k+1].text) {
			return r.readTable(v, heading, lines[k+1:], delimiterOf(line.text))
		}
		if v.names.hasOwn(heading[0]) {
			break
		}
	}
	return r.readBody(v, lines)
}

// withoutEmptyColumns takes out the columns of a spreadsheet in which no line has anything.
func withoutEmptyColumns(lines []numberedLine) []numberedLine {
	last := lines[len(lines)-1].text
	delimiter := delimiterOf(last)
	if delimiter == 0 || len(lines) == 1 && !strings.ContainsFunc(last, unicode.IsLetter) ||
		!slices.Contains(cellsOf(last, delimiter), "") {
		return lines
	}
	isUsed := map[int]bool{}
	for _, line := range lines {
		for k, cell := range cellsOf(line.text, delimiter) {
			isUsed[k] = isUsed[k] || cell != ""
		}
	}
	narrowed := slices.Clone(lines)
	for n, line := range lines {
		var kept []string
		for k, cell := range cellsOf(line.text, delimiter) {
			if strings.ContainsRune(cell, delimiter) {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			if isUsed[k] {
				kept = append(kept, cell)
			}
		}
		narrowed[n].text = cmp.Or(strings.TrimRight(strings.Join(kept, string(delimiter)), " \t"), line.text)
	}
	return narrowed
}

// readBody reads lines that have no heading.
func (r *reader) readBody(v *vector, lines []numberedLine) error {
	first := lines[0].text
	name, _, isPair := cutPair(first, v.names.hasOwn)
	numbers := numbersOf(first)
	startsWithNumber := strings.HasPrefix(first, "[") || len(numbers) > 0 && isNumber(numbers[0])
	if startsWithNumber && (!isPair || !v.names.hasOwn(name)) {
		return r.readBare(v, lines)
	}
	return r.readPairs(v, lines)
}

// delimiterOf returns the mark between the cells of a line, or 0 for blanks.
func delimiterOf(line string) rune {
	for _, mark := range "\t;,|" {
		if strings.ContainsRune(line, mark) {
			return mark
		}
	}
	return 0
}

// cellsOf splits a line that is not blank, and so returns at least one cell.
func cellsOf(line string, delimiter rune) []string {
	if delimiter == 0 {
		return strings.Fields(line)
	}
	table := csv.NewReader(strings.NewReader(line))
	table.Comma, table.LazyQuotes, table.TrimLeadingSpace = delimiter, true, delimiter != '\t'
	cells, err := table.Read()
	if err != nil {
		return []string{line}
	}
	for k := range cells {
		cells[k] = strings.TrimSpace(cells[k])
		if delimiter == ';' && isNumber(withDecimalPoint(cells[k])) {
			cells[k] = withDecimalPoint(cells[k])
		}
	}
	return cells
}

// isFrameHeading recognises what pandas puts above a series that has no name.
func isFrameHeading(cells []string) bool { return slices.Equal(cells, []string{"", "0"}) }

func isListOfNames(n *names, cells []string) bool {
	isUnknown := func(cell string) bool { return cell != "" && !n.hasOwn(cell) }
	return !slices.ContainsFunc(cells, isUnknown) && (len(cells) > 1 || len(n.own) == 1)
}

// columnCalled returns the first cell that is one of the words, the earlier words first, or -1.
func columnCalled(heading []string, words ...string) int {
	for _, word := range words {
		if k := slices.IndexFunc(heading, func(cell string) bool { return strings.EqualFold(cell, word) }); k >= 0 {
			return k
		}
	}
	return -1
}

func valueColumn(heading []string) int {
	return columnCalled(heading, "value", "values", "solution", "primal", "level", "activity", "val", "x")
}

// isHeading takes a line without numbers for a heading if it calls a column
// "value" or the like, or has two cells that lie above a name and a number.
func isHeading(n *names, cells []string, line, below string) bool {
	if n.hasOwn(cells[0]) && len(cells) > 1 {
		return false
	}
	_, number, isPair := cutPair(below, n.hasOwn)
	if len(cells) == 1 {
		return valueColumn(cells) == 0 && isNumber(below)
	}
	return valueColumn(cells) >= 0 || len(cells) == 2 && delimiterOf(line) != 0 && isPair && isNumber(number)
}

// readTable reads the names and the values out of a table that may have more columns.
func (r *reader) readTable(v *vector, heading []string, lines []numberedLine, delimiter rune) error {
	isValueFirst := len(heading) == 2 && valueColumn(heading) == 0
	hasOnlyPairs := len(heading) <= 2 || delimiter == 0 && len(strings.Fields(lines[0].text)) == 2
	if hasOnlyPairs && !isValueFirst {
		return r.readBody(v, lines)
	}
	value := valueColumn(heading)
	name := columnCalled(heading, "name", "variable", "var", "column", "row", "constraint")
	if dual := columnCalled(heading, "dual", "duals"); dual >= 0 && v == r.duals {
		value = dual
	}
	if name < 0 {
		name = slices.IndexFunc(cellsOf(lines[0].text, delimiter), v.names.hasOwn)
	}
	if name < 0 || value < 0 || name == value {
		return errors.New(`the table needs a column "name" and a column "value"`)
	}
	beside := map[int]*vector{} // further claims, such as a column of reduced costs
	for k, cell := range heading {
		other := r.vectorCalled(cell)
		if v == r.x && columnCalled([]string{cell}, "dual", "duals", "marginal") == 0 {
			other = r.reducedCosts
		}
		if slices.Contains(r.all(), other) && other.names == v.names {
			beside[k] = other
		}
	}
	for _, line := range lines {
		r.line = line.number
		cells := cellsOf(line.text, delimiter)
		if max(name, value) >= len(cells) || len(cells) > len(heading) {
			return fmt.Errorf("the line %s does not fit the heading's %d cells",
				files.Quote(line.text), len(heading))
		}
		if err := v.set(cells[name], cells[value]); err != nil {
			return err
		}
		for k, cell := range cells {
			if other := beside[k]; other != nil && k != value && cell != "" {
				if err := other.set(cells[name], cell); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// readAcross reads one line of values under a line of names.
func (r *reader) readAcross(v *vector, heading []string, line numberedLine, delimiter rune) error {
	r.line = line.number
	cells := cellsOf(line.text, delimiter)
	if len(cells) != len(heading) {
		return fmt.Errorf("there are %d values under %d names", len(cells), len(heading))
	}
	for k, name := range heading {
		if name == "" { // above pandas' index
			continue
		}
		if err := v.set(name, cells[k]); err != nil {
			return err
		}
	}
	return nil
}
