package report

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const (
	screenWidth   = 80   // the number of columns that a default report fits
	widestAligned = 40   // so that one long name does not push every line aside
	gutter        = "  " // between the columns of a table
)

// widthOf returns the columns that text takes on a terminal.
func widthOf(text string) int {
	columns := 0
	for _, r := range text {
		columns += runeWidth(r)
	}
	return columns
}

func runeWidth(r rune) int {
	if r < utf8.RuneSelf {
		return 1
	}
	kind := width.LookupRune(r).Kind()
	if kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// cut splits text after as many characters as fit the room.
func cut(text string, room int) (head, rest string) {
	for at, r := range text {
		room -= runeWidth(r)
		if room < 0 {
			return text[:at], text[at:]
		}
	}
	return text, ""
}

// flow fills lines of the given width with pieces of text, between which it
// puts the gap. The first line begins with lead, and the others with indent. A
// piece is cut only if it is too long for a line of its own.
func flow(lead, indent, gap string, pieces []string, width int) string {
	var text strings.Builder
	text.WriteString(lead)
	room := width - widthOf(lead)
	newLine := func() {
		text.WriteString("\n" + indent)
		room = width - len(indent)
	}
	for k, piece := range pieces {
		switch {
		case k == 0:
		case len(gap)+widthOf(piece) <= room:
			text.WriteString(gap)
			room -= len(gap)
		default:
			newLine()
		}
		head, rest := cut(piece, room)
		for rest != "" {
			text.WriteString(head)
			newLine()
			head, rest = cut(rest, room)
		}
		text.WriteString(head)
		room -= widthOf(head)
	}
	return text.String()
}

// align returns the lines of a table, indented. A line that is too wide gives
// up its alignment, and goes on below if that is not enough.
func align(table [][]string, width int) []string {
	var widths []int
	for _, cells := range table {
		for k, cell := range cells {
			if k == len(widths) {
				widths = append(widths, 0)
			}
			widths[k] = max(widths[k], min(widthOf(cell), widestAligned))
		}
	}
	lines := make([]string, len(table))
	for i, cells := range table {
		var text strings.Builder
		for k, cell := range cells {
			text.WriteString(gutter + cell + strings.Repeat(" ", max(widths[k]-widthOf(cell), 0)))
		}
		lines[i] = strings.TrimRight(text.String(), " ")
		if widthOf(lines[i]) > width {
			lines[i] = flow(gutter, gutter+gutter+gutter, gutter, cells, width)
		}
	}
	return lines
}
