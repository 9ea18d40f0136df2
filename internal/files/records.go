package files

import (
	"encoding/csv"
	"iter"
	"strings"
)

// A Record is one row of a table. Its cells have no blanks around them, and its last cell is not empty.
type Record struct {
	Line  int
	Cells []string
}

// Records yields the rows of a CSV text, but for the empty ones. The separator
// is a punctuation mark, a tab, or a blank, which stands for any run of blanks.
func Records(text string, separator rune) iter.Seq[Record] {
	return func(yield func(Record) bool) {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.TrimLeadingSpace = separator, separator != '\t'
		reader.FieldsPerRecord, reader.LazyQuotes = -1, true // which leaves no error but the end of the text
		for cells, err := reader.Read(); err == nil; cells, err = reader.Read() {
			filled := 0
			for j := range cells {
				if cells[j] = strings.TrimSpace(cells[j]); cells[j] != "" {
					filled = j + 1
				}
			}
			if line, _ := reader.FieldPos(0); filled > 0 && !yield(Record{line, cells[:filled]}) {
				return
			}
		}
	}
}
