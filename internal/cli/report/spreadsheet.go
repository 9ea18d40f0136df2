package report

import "strings"

// SpreadsheetText is [Printable] for a cell of a CSV or TSV file. What a
// spreadsheet would run as a formula gets a leading apostrophe.
func SpreadsheetText(text string) string {
	text = Printable(text)
	if strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "'" + text
	}
	return text
}
