package files

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"
)

// A table is a file cut into cells, without its blank lines and comments.
type table struct {
	separator rune // ' ' for any whitespace
	rows      []row
}

// A row has no empty cells at its end.
type row struct {
	line  int
	cells []string
}

// separators are those other than whitespace, least ambiguous first.
const separators = ";\t|,"

// margin is the room for titles, labels and notes around a matrix of the greatest size.
const margin = 100

func (s source) split(text string) (*table, error) {
	lines, declared, err := s.contentLines(withoutBrackets(text))
	if err != nil {
		return nil, err
	}
	t := &table{separator: declared}
	if declared == 0 {
		t.separator = guessSeparator(lines)
	}
	pieces := make([]io.Reader, 0, 2*len(lines)) // joining them would copy the whole text
	for _, line := range lines {
		if t.separator == ' ' {
			line = strings.ReplaceAll(strings.ReplaceAll(line, "\t", " "), "\u00a0", " ")
		}
		pieces = append(pieces, strings.NewReader(line), strings.NewReader("\n"))
	}
	reader := csv.NewReader(io.MultiReader(pieces...))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = t.separator, -1, true, t.separator != '\t'
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, s.errorf(0, "%w", err)
		}
		line, _ := reader.FieldPos(0)
		for j := range cells {
			cells[j] = strings.TrimSpace(cells[j])
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if max(len(t.rows), len(cells)) > matrixMaxSize+margin {
			return nil, s.tooLarge(line)
		}
		if len(cells) > 0 {
			t.rows = append(t.rows, row{line, cells})
		}
	}
	t.trim()
	return t, nil
}

// withoutBrackets turns a nested list, as Python and NumPy print one, into lines.
func withoutBrackets(text string) string {
	if inner, ok := strings.CutPrefix(strings.TrimSpace(text), "array([["); ok && strings.HasSuffix(inner, "]])") {
		text = strings.Replace(strings.TrimSuffix(strings.TrimRightFunc(text, unicode.IsSpace), ")"), "array(", "", 1)
	}
	if !strings.HasPrefix(strings.TrimSpace(text), "[[") {
		return text
	}
	return strings.NewReplacer("],\n", "\n", "],", "\n", "[", "", "]", "").Replace(text)
}

// contentLines returns the lines with comments blanked, and the separator of Excel's "sep=" line if there is one.
func (s source) contentLines(text string) (lines []string, declared rune, err error) {
	const mostLines, mostCells = 100 * matrixMaxSize, 1 << 15 // a spreadsheet may pad its rows to 16,384 cells
	for line := range strings.SplitSeq(text, "\n") {
		cells := 0
		for _, separator := range separators {
			cells = max(cells, strings.Count(line, string(separator)))
		}
		if cells > mostCells || len(lines) > mostLines {
			return nil, 0, s.tooLarge(len(lines) + 1)
		}
		trimmed := strings.TrimSpace(line)
		if rest, ok := strings.CutPrefix(line, "sep="); ok && len(lines) == 0 && rest != "" && strings.IndexByte(separators, rest[0]) >= 0 {
			line, declared = "", rune(rest[0])
		} else if mark, _, _ := strings.Cut(trimmed, " "); strings.Trim(mark, "#%") == "" {
			line = ""
		}
		lines = append(lines, line)
	}
	return lines, declared, nil
}

// guessSeparator returns the first candidate that at least half of the lines have outside quotes.
func guessSeparator(lines []string) rune {
	var votes [len(separators)]int
	voters := 0
	for _, line := range lines {
		parts := strings.Split(strings.TrimSpace(line), `"`)
		if len(parts) == 1 && parts[0] == "" {
			continue
		}
		voters++
		var outside strings.Builder
		for p := 0; p < len(parts); p += 2 {
			outside.WriteString(parts[p])
		}
		for c, candidate := range separators {
			if strings.ContainsRune(outside.String(), candidate) && (candidate != ',' || !hasDecimalCommas(outside.String())) {
				votes[c]++
			}
		}
	}
	for c, candidate := range separators {
		if votes[c] > 0 && 2*votes[c] >= voters {
			return candidate
		}
	}
	return ' '
}

// hasDecimalCommas recognises a line such as "0,5 0,25", in which spaces part the numbers.
func hasDecimalCommas(line string) bool {
	numbers := 0
	for word := range strings.FieldsSeq(line) {
		before, after, found := strings.Cut(word, ",")
		if found && (!isNumber(before) || !isNumber(after) || strings.Contains(after, ",") || strings.ContainsAny(word, "./")) {
			return false
		}
		if isNumber(word) {
			numbers++
		}
	}
	return numbers > 1
}

// trim removes titles, notes at the foot, and empty columns on the left.
func (t *table) trim() {
	width := t.width()
	for len(t.rows) > 1 && t.isNote(t.rows[len(t.rows)-1], width) {
		t.rows = t.rows[:len(t.rows)-1]
	}
	for len(t.rows) > 1 && t.isNote(t.rows[0], width) {
		if t.separator == ' ' && len(t.rows[0].cells) == width-1 && !isText(t.rows[1].cells) {
			break // a header that has nothing above the row labels
		}
		t.rows = t.rows[1:]
	}
	for len(t.rows) > 1 && !slices.ContainsFunc(t.rows, func(r row) bool { return r.cells[0] != "" }) {
		for i := range t.rows {
			t.rows[i].cells = t.rows[i].cells[1:]
		}
	}
}

// isNote reports whether r is prose: one cell of text, or words that do not fit the table's width.
func (t *table) isNote(r row, width int) bool {
	if t.separator == ' ' {
		opening := r.cells[:min(2, len(r.cells))]
		return len(r.cells) != width && strings.ContainsFunc(r.cells[0], unicode.IsLetter) && !slices.ContainsFunc(opening, isValue)
	}
	filled := slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
	return len(filled) == 1 && !isValue(filled[0])
}

// width returns the most common number of cells in a row.
func (t *table) width() (width int) {
	count := map[int]int{}
	for _, r := range t.rows {
		if count[len(r.cells)]++; count[len(r.cells)] > count[width] {
			width = len(r.cells)
		}
	}
	return width
}
