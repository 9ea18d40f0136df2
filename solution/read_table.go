// This file reads one list of a plain file, which may have any of four shapes:
//
//	names beside values   a table           names above values   values alone
//	oats 1.5              name,cost,value   oats,rice            [1.5, 2]
//	rice = 2              oats,3,1.5        1.5,2

package solution

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// mostTitleLines is how far down a table's heading is looked for. It leaves room
// for the title and the remarks that people put above a spreadsheet's table.
const mostTitleLines = 5

type numberedLine struct {
	number int
	text   string
}

// readLines reads the list in whichever shape the lines have.
func (v *list) readLines(lines []numberedLine) {
	v.warnsOfUnlisted = true
	if len(lines) == 0 {
		return
	}
	lines = withoutEmptyColumns(lines)
	v.r.Line = lines[0].number
	for k, line := range lines[:min(len(lines)-1, mostTitleLines)] {
		delimiter := delimiterOf(line.text)
		heading := cellsOf(line.text, delimiter)
		isSeries := slices.Equal(heading, []string{"", "0"})                             // pandas puts that above a series without a name
		if name, number, _ := v.cutPair(line.text); v.hasOwn(name) && isNumber(number) { // a name may hold a delimiter
			break
		}
		if slices.ContainsFunc(heading, isNumber) && !isSeries {
			break
		}
		if k == len(lines)-2 && v.areNames(heading) {
			v.readAcross(heading, lines[k+1], delimiter)
			return
		}
		if v.isHeading(heading, delimiter, lines[k+1].text) {
			v.readTable(heading, lines[k+1:], delimiter)
			return
		}
		if v.hasOwn(heading[0]) {
			break
		}
	}
	v.readBody(lines)
}

// withoutEmptyColumns takes out the columns of a spreadsheet in which no line has anything.
func withoutEmptyColumns(lines []numberedLine) []numberedLine {
	last := lines[len(lines)-1].text
	delimiter := delimiterOf(last)
	isBareVector := len(lines) == 1 && !strings.ContainsFunc(last, unicode.IsLetter)
	if delimiter == 0 || isBareVector || !slices.Contains(cellsOf(last, delimiter), "") {
		return lines
	}
	isUsed := map[int]bool{}
	for _, line := range lines {
		for k, cell := range cellsOf(line.text, delimiter) {
			isUsed[k] = isUsed[k] || cell != ""
		}
	}
	return sparse.Mapped(lines, func(line numberedLine) numberedLine {
		var kept []string
		for k, cell := range cellsOf(line.text, delimiter) {
			if strings.ContainsRune(cell, delimiter) {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			if isUsed[k] {
				kept = append(kept, cell)
			}
		}
		return numberedLine{line.number, cmp.Or(strings.TrimRight(strings.Join(kept, string(delimiter)), " \t"), line.text)}
	})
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
	for record := range files.Records(line, delimiter) {
		for k, cell := range record.Cells {
			if delimiter == ';' && isNumber(withDecimalPoint(cell)) {
				record.Cells[k] = withDecimalPoint(cell)
			}
		}
		return record.Cells
	}
	return []string{""}
}

// withDecimalPoint is for a cell between semicolons, which spreadsheets use where the comma is the decimal mark.
func withDecimalPoint(cell string) string {
	if strings.Count(cell, ",") == 1 && !strings.Contains(cell, ".") {
		return strings.Replace(cell, ",", ".", 1)
	}
	return cell
}

func (n *names) areNames(cells []string) bool {
	isUnknown := func(cell string) bool { return cell != "" && !n.hasOwn(cell) }
	return !slices.ContainsFunc(cells, isUnknown) && (len(cells) > 1 || len(n.own) == 1)
}

// readAcross reads one line of values under a line of names.
func (v *list) readAcross(heading []string, line numberedLine, delimiter rune) {
	v.r.Line = line.number
	cells := cellsOf(line.text, delimiter)
	if len(cells) != len(heading) {
		v.r.Fail("there are %d values under %d names", len(cells), len(heading))
	}
	for k, name := range heading {
		if name != "" { // the cell above pandas' index is empty
			v.set(name, cells[k])
		}
	}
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
func (n *names) isHeading(cells []string, delimiter rune, below string) bool {
	if len(cells) == 1 {
		return valueColumn(cells) == 0 && isNumber(below)
	}
	_, number, _ := n.cutPair(below)
	return !n.hasOwn(cells[0]) && (valueColumn(cells) >= 0 || len(cells) == 2 && delimiter != 0 && isNumber(number))
}

// readTable reads the names and the values out of a table that may have more columns.
func (v *list) readTable(heading []string, lines []numberedLine, delimiter rune) {
	r, value, first := v.r, valueColumn(heading), cellsOf(lines[0].text, delimiter)
	hasOnlyPairs := len(heading) <= 2 || delimiter == 0 && len(first) == 2
	if isValueFirst := len(heading) == 2 && value == 0; hasOnlyPairs && !isValueFirst {
		v.readBody(lines)
		return
	}
	if dual := columnCalled(heading, "dual", "duals"); dual >= 0 && v == r.duals {
		value = dual
	}
	name := columnCalled(heading, "name", "variable", "var", "column", "row", "constraint")
	if name < 0 {
		name = slices.IndexFunc(first, v.hasOwn)
	}
	if name < 0 || value < 0 || name == value {
		r.Fail(`the table needs a column "name" and a column "value"`)
	}
	details := sparse.Mapped(heading, v.detailsCalled)
	for _, line := range lines {
		r.Line = line.number
		cells := cellsOf(line.text, delimiter)
		if max(name, value) >= len(cells) || len(cells) > len(heading) {
			r.Fail("the line %s does not fit the heading's %d cells", files.Quote(line.text), len(heading))
		}
		v.set(cells[name], cells[value])
		for k, cell := range cells {
			if details[k] != nil && k != value && cell != "" {
				details[k].set(cells[name], cell)
			}
		}
	}
}

// detailsCalled returns the list for a further column of v's table, such as the reduced costs, or nil.
func (v *list) detailsCalled(label string) *list {
	if v == v.r.x && isOneOf(strings.ToLower(label), "dual", "duals", "marginal") {
		return v.r.reducedCosts
	}
	if other := v.r.listCalled(label); other != nil && other.isDetail && other.names == v.names {
		return other
	}
	return nil
}

// readBody reads lines that have no heading: names beside values, or values alone.
func (v *list) readBody(lines []numberedLine) {
	first := lines[0].text
	numbers := numbersOf(first)
	startsWithNumber := strings.HasPrefix(first, "[") || len(numbers) > 0 && isNumber(numbers[0])
	if startsWithNumber && !v.isEntry(first) {
		v.readBare(lines)
		return
	}
	fileStart := firstLine(v.r.text)
	for _, line := range lines {
		v.r.Line = line.number
		name, number, ok := v.cutPair(line.text)
		isProse := !isNumber(number) || line.text == fileStart && strings.Contains(name, " ")
		switch {
		case ok && (!isProse || v.has(name)):
			v.set(name, number)
		case line.text == fileStart:
			v.r.Fail("not a solution format that is known: expected a name and a value, found %s", files.Quote(line.text))
		default:
			v.r.Fail("expected a name and a value, found %s", files.Quote(line.text))
		}
	}
}

// isEntry reports whether a line is one of the names with something after it.
func (n *names) isEntry(line string) bool {
	name, _, ok := n.cutPair(line)
	return ok && n.hasOwn(name)
}

// cutPair splits a line at its last blank, "=", ";", "," or ":". Names may hold
// those marks, so it prefers the split that gives a known name, and then a number.
func (n *names) cutPair(line string) (name, number string, ok bool) {
	const known, numeric = 2, 1
	best := -1
	for _, marks := range []string{" \t", "=", ";", ",", ":"} {
		at := strings.LastIndexAny(line, marks)
		if at <= 0 {
			continue
		}
		left, right := strings.TrimSpace(line[:at]), strings.Trim(line[at+1:], " \t\"")
		if marks == ";" || strings.HasSuffix(left, ";") {
			right = withDecimalPoint(right)
		}
		if !n.hasOwn(left) {
			left = strings.Trim(left, " \t=,;:\"")
		}
		merit := 0
		if n.hasOwn(left) {
			merit += known
		}
		if isNumber(right) {
			merit += numeric
		}
		if merit == known+numeric {
			return left, right, true
		}
		if merit > best {
			name, number, best = left, right, merit
		}
	}
	return name, number, best >= 0
}

// readBare reads values without names, in the model's order: one to a line, all
// on one line, in brackets, or each after its position.
func (v *list) readBare(lines []numberedLine) {
	isBracketed := strings.HasPrefix(lines[0].text, "[")
	if last := lines[len(lines)-1]; isBracketed && !strings.HasSuffix(last.text, "]") {
		v.r.Line = last.number
		v.r.Fail(`the closing "]" is missing; is the file cut short?`)
	}
	isColumn := !isBracketed && len(lines) > 1
	isNumbered := isColumn && (countsFrom(0, lines) || countsFrom(1, lines))
	// Lines such as "0,5" and "1,5" may as well have decimal commas.
	isNumbered = isNumbered && slices.ContainsFunc(lines, func(line numberedLine) bool {
		return strings.Trim(line.text, "0123456789") != ","
	})
	var values []numberedLine
	for _, line := range lines {
		numbers := numbersOf(line.text)
		if isNumbered {
			numbers = numbers[1:]
		}
		v.r.Line = line.number
		if isColumn && len(numbers) > 1 {
			v.r.Fail("expected one value, with a decimal point, or a %s's name and a value; found %s",
				v.kind, files.Quote(line.text))
		}
		for _, number := range numbers {
			values = append(values, numberedLine{line.number, number})
		}
	}
	v.setInOrder(values)
}

// numbersOf splits a line of values, in which a comma is the decimal mark if there are semicolons.
func numbersOf(line string) []string {
	hasSemicolons := strings.Contains(line, ";")
	isMark := func(c rune) bool { return strings.ContainsRune(" \t;[]\"", c) || c == ',' && !hasSemicolons }
	return sparse.Mapped(strings.FieldsFunc(line, isMark), withDecimalPoint)
}

// countsFrom reports whether each line has its position and one more number.
func countsFrom(first int, lines []numberedLine) bool {
	for k, line := range lines {
		if numbers := numbersOf(line.text); len(numbers) != 2 || numbers[0] != strconv.Itoa(first+k) {
			return false
		}
	}
	return true
}
