package report

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/model"
)

// A summary shows a list of up to longestList lines whole, and headLines of a longer one.
const (
	longestList = 30
	headLines   = 10
)

// A page is text about one model. Errors of writing show when it is flushed.
type page struct {
	*bufio.Writer
	Style
	model *model.Model

	// wholeFlag is what the reader must add to the command to see what is left out.
	wholeFlag string

	isRepaired bool // the model is not the one that the reader gave
}

func newPage(w io.Writer, m *model.Model, style Style, wholeFlag string) *page {
	return &page{Writer: bufio.NewWriter(w), Style: style, model: m, wholeFlag: wholeFlag}
}

func (p *page) printf(format string, args ...any) { fmt.Fprintf(p, format, args...) }

// field prints one labelled line of the heading.
func (p *page) field(label, value string) { p.fieldOf(label, strings.Split(value, " ")) }

// fieldOf is field for a value that should break only between the given pieces.
func (p *page) fieldOf(label string, pieces []string) {
	lead := fmt.Sprintf("%-10s ", label)
	p.printf("%s\n", flow(lead, strings.Repeat(" ", len(lead)), " ", pieces, p.width()))
}

// line prints a sentence, on several lines if need be.
func (p *page) line(format string, args ...any) {
	p.printf("%s\n", flow("", "", " ", strings.Split(fmt.Sprintf(format, args...), " "), p.width()))
}

// section prints a sentence after an empty line.
func (p *page) section(format string, args ...any) {
	p.printf("\n")
	p.line(format, args...)
}

func (p *page) modelField() {
	m := p.model
	kind := "LP"
	if !m.IsLinear() {
		kind = "QP"
	}
	columns, rows := counted(len(m.Columns), "column"), counted(len(m.Rows), "row")
	text := fmt.Sprintf("%s, %s, %s, %s", kind, senseOf(m), columns, rows)
	if m.Name != "" {
		text = Printable(m.Name) + ": " + text
	}
	p.field("Model", text)
}

func senseOf(m *model.Model) string {
	if m.Maximize {
		return "maximise"
	}
	return "minimise"
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// shown returns how many lines of a list of n are printed.
func (s Style) shown(n int) int {
	if s.Whole || n <= longestList {
		return n
	}
	return headLines
}

// table prints a list of n lines in aligned columns. It asks cells only for those it shows.
func (p *page) table(n int, cells func(line int) []string) {
	lines := make([][]string, p.shown(n))
	for i := range lines {
		lines[i] = cells(i)
	}
	for _, line := range align(lines, p.width()) {
		p.printf("%s\n", line)
	}
	p.more(n - len(lines))
}

func (p *page) more(leftOut int) {
	if leftOut > 0 {
		p.printf("  ... and %d more (%s has them all)\n", leftOut, p.wholeFlag)
	}
}

// formulas prints a table of labels, each followed by a formula that may break between its pieces.
func (p *page) formulas(labels, formulas [][]string) {
	const widestLead = 40
	leads, room := align(labels, p.width()), 0
	for _, lead := range leads {
		if widthOf(lead) <= widestLead {
			room = max(room, widthOf(lead))
		}
	}
	indent := strings.Repeat(" ", max(room+2, 6))
	for k, lead := range leads {
		if widthOf(lead) > room {
			p.printf("%s\n", lead)
			lead = ""
		}
		text := flow(lead+indent[widthOf(lead):], indent, " ", formulas[k], p.width())
		if strings.TrimSpace(text) != "" {
			p.printf("%s\n", strings.TrimRight(text, " "))
		}
	}
}
