package report

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable returns text with whatever could steer a terminal or break a line
// replaced by its Go escape. Names from users' files pass through it.
func Printable(text string) string {
	if !strings.ContainsFunc(text, needsEscape) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if needsEscape(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func needsEscape(r rune) bool { return r == utf8.RuneError || !unicode.IsGraphic(r) }

// PrintableLines is [Printable] for a message that may have several lines and tabs.
func PrintableLines(text string) string {
	lines := strings.Split(strings.ReplaceAll(text, "\t", "    "), "\n")
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	return strings.Join(lines, "\n")
}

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
