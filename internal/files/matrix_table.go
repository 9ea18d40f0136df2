package files

import (
	"slices"
	"strings"
	"unicode"
)

// A table is a file cut into cells, without its blank lines and comments.
type table []Record

// separators are those other than whitespace, least ambiguous first.
const separators = ";\t|,"

const (
	// margin is the room for titles, labels and notes around a matrix of the greatest size.
	margin = 100

	// mostCells bounds a line before it is cut. A spreadsheet may pad its rows to 16,384 cells.
	mostCells = 1 << 15
)

// table reads a matrix from CSV or its kin.
func (r *matrixReader) table(text string) *Matrix {
	t, separator := r.split(text)
	if len(t) == 0 {
		r.Line = 0
		r.Fail("there is no matrix in the file")
	}
	m, square := r.takeLabels(t)
	m.Rows = r.numbers(square, separator)
	return m
}

// split returns the table in text and its separator, which is ' ' for any whitespace.
func (r *matrixReader) split(text string) (t table, separator rune) {
	text = withoutBrackets(text)
	if rest, found := strings.CutPrefix(text, "sep="); found && strings.IndexAny(rest, separators) == 0 { // as Excel reads it
		text, separator = "# "+rest, rune(rest[0])
	}
	var content strings.Builder
	content.Grow(len(text))
	for line := range strings.Lines(text) {
		r.Line++
		for _, candidate := range separators {
			r.checkSize(strings.Count(line, string(candidate)), mostCells)
		}
		if mark, _, _ := strings.Cut(strings.TrimSpace(line), " "); strings.Trim(mark, "#%") == "" {
			line = "\n"
		}
		content.WriteString(line)
	}
	if text = content.String(); separator == 0 {
		separator = guessSeparator(text)
	}
	if separator == ' ' {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\t", " "), "\u00a0", " ")
	}
	for row := range Records(text, separator) {
		t, r.Line = append(t, row), row.Line
		r.checkSize(max(len(t), len(row.Cells)), maxMatrixSize+margin)
	}
	return t.trimmed(separator), separator
}

// withoutBrackets turns a nested list, as Python and NumPy print one, into lines.
func withoutBrackets(text string) string {
	if !strings.HasPrefix(strings.TrimPrefix(strings.TrimSpace(text), "array("), "[[") {
		return text
	}
	return strings.NewReplacer("array(", "", "]])", "", "],\n", "\n", "],", "\n", "[", "", "]", "").Replace(text)
}

// guessSeparator returns the first candidate that at least half of the first lines have outside quotes.
func guessSeparator(text string) rune {
	var sample []string
	for line := range strings.Lines(text) {
		if len(sample) > 2*margin {
			break
		}
		if line != "\n" {
			sample = append(sample, outsideQuotes(strings.TrimSpace(line)))
		}
	}
	for _, candidate := range separators {
		votes := 0
		for _, line := range sample {
			if strings.ContainsRune(line, candidate) && (candidate != ',' || !hasDecimalCommas(line)) {
				votes++
			}
		}
		if 2*votes >= len(sample) {
			return candidate
		}
	}
	return ' '
}

func outsideQuotes(line string) string {
	quoted := false
	return strings.Map(func(c rune) rune {
		if quoted = quoted != (c == '"'); quoted {
			return -1
		}
		return c
	}, line)
}

// hasDecimalCommas recognises a line such as "0,5 0,25", in which spaces part the numbers.
func hasDecimalCommas(line string) bool {
	numbers := 0
	for word := range strings.FieldsSeq(line) {
		before, after, found := strings.Cut(word, ",")
		if found && (strings.Contains(after, ",") || strings.ContainsAny(word, "./") || !isNumber(before) || !isNumber(after)) {
			return false
		}
		if isNumber(word) {
			numbers++
		}
	}
	return numbers > 1
}

// trimmed returns t without titles, notes at the foot, and empty columns on the left.
func (t table) trimmed(separator rune) table {
	width := t.width()
	for len(t) > 1 && isNote(t[len(t)-1].Cells, width, separator) {
		t = t[:len(t)-1]
	}
	for len(t) > 1 && isNote(t[0].Cells, width, separator) {
		if separator == ' ' && len(t[0].Cells) == width-1 && !isText(t[1].Cells) {
			break // a header that has nothing above the row labels
		}
		t = t[1:]
	}
	for len(t) > 1 && strings.Join(t.firstColumn(), "") == "" {
		t.dropFirstColumn()
	}
	return t
}

// isNote reports whether a row is prose: one cell of text, or words that do not fit the table's width.
func isNote(cells []string, width int, separator rune) bool {
	if separator == ' ' {
		opening := cells[:min(2, len(cells))]
		return len(cells) != width && strings.ContainsFunc(cells[0], unicode.IsLetter) && !slices.ContainsFunc(opening, isValue)
	}
	last := len(cells) - 1
	return strings.Join(cells[:last], "") == "" && !isValue(cells[last])
}

// width returns the most common number of cells in a row.
func (t table) width() (width int) {
	count := map[int]int{}
	for _, row := range t {
		if count[len(row.Cells)]++; count[len(row.Cells)] > count[width] {
			width = len(row.Cells)
		}
	}
	return width
}

func (t table) firstColumn() []string {
	cells := make([]string, len(t))
	for i, row := range t {
		cells[i] = row.Cells[0]
	}
	return cells
}

func (t table) dropFirstColumn() {
	for i := range t {
		t[i].Cells = t[i].Cells[1:]
	}
}
