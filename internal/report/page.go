package report

import (
	"bufio"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
)

// A summary shows a list of up to longestList lines whole, and headLines of a longer one.
const (
	longestList = 30
	headLines   = 10
)

// A page is a view being written. Errors of writing show when it is flushed.
type page struct {
	*bufio.Writer
	Style
	ctx   context.Context // its end cuts long numbers short
	model *model.Model

	// wholeFlag is what the reader must add to the command to see what is left out.
	wholeFlag string

	isCut bool // something was left out at the Cutoff
}

// digits returns the number of digits for the next decimal.
func (p *page) digits() int { return machine.Digits(p.ctx, p.Digits) }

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

// Counted returns a number of things, as in "1 row" and "2 rows".
func Counted(n int, noun string) string {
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
	leads, room := align(labels, p.width()), 0
	for _, lead := range leads {
		if widthOf(lead) <= widestAligned {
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
