package report

import (
	"strings"
	"unicode"
)

// SpreadsheetText is [Printable] for a cell of a CSV or TSV file. What a
// spreadsheet would run as a formula gets a leading apostrophe.
func SpreadsheetText(text string) string {
	var cell strings.Builder
	if strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		cell.WriteByte('\'')
	}
	for _, r := range text {
		if unicode.Is(unicode.Join_Control, r) { // it is part of the spelling, as in Persian
			cell.WriteRune(r)
		} else {
			cell.WriteString(Printable(string(r)))
		}
	}
	return cell.String()
}
