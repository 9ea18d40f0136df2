package report

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/rational"
)

// SensitivityDigits lets a name and at least four numbers share a line.
const SensitivityDigits = 6

const (
	notReached  = "?"
	roundedMark = "~"
)

// A rangePage is a page whose numbers share a footnote.
type rangePage struct {
	*page
	rounded bool // some number so far was not exact
}

func (p *rangePage) sensitivity(s *ops.Sensitivity) {
	p.repairFirst(s.Repair)
	p.statusField(&s.Subject, certificateOf(s.Result))
	if s.IsOptimal() {
		p.field("Objective", p.shortest(s.Result.Objective))
	}
	p.stoppedField(&s.Subject)
	if s.Result != nil && !s.IsOptimal() && s.Varied == nil {
		p.printf("\nWithout an optimum there are no ranges. \"uso-exact inspect\" shows the cause,\n")
		p.printf("and --repair analyses the nearest model that has one.\n")
	}
	for _, t := range tablesOf(s) {
		p.ranges(t)
	}
	if s.Curve != nil {
		p.curve(s)
	}
	if p.rounded {
		p.section("%s marks a rounded number. --json and --csv are exact.", roundedMark)
	}
}

// shortest returns x exactly, as a decimal or a fraction, if that is short.
func (p *rangePage) shortest(x rational.Number) string {
	// A decimal that ends has under four digits for each of the fraction's. One that
	// goes on past that loses to the fraction, and a million digits take long.
	fraction := x.String()
	decimal := x.Decimal(min(p.digits(), 4*len(fraction)))
	if spells(decimal, x) {
		return decimal
	}
	if len(fraction) <= len(roundedMark+decimal) {
		return fraction
	}
	p.rounded = true
	return roundedMark + decimal
}

func (p *rangePage) cell(c *cell) string {
	switch {
	case c == nil:
		return notReached
	case c.isPrice && !c.Finite:
		return "infeasible"
	}
	return c.format(p.shortest)
}

// A strip is one column of a printed table, with its heading first.
type strip []string

func (s strip) width() int {
	width := 0
	for _, text := range s {
		width = max(width, utf8.RuneCountInString(text))
	}
	return width
}

// ranges prints the pairs of numbers that were found, in as many parts as the page's width needs.
func (p *rangePage) ranges(t table) {
	names := append(strip{t.kind}, sparse.Mapped(t.names, Printable)...)
	room := screenWidth - min(names.width(), widestAligned)
	var part []strip
	used := 0
	for k := 0; k < len(t.keys); k += 2 {
		if !slices.ContainsFunc(t.cells, func(line []*cell) bool { return line[k] != nil }) {
			continue
		}
		first, second := p.strip(t, k), p.strip(t, k+1)
		width := first.width() + second.width() + 2*len(gutter)
		if used+width > room {
			p.strips(names, part)
			part, used = nil, 0
		}
		part, used = append(part, first, second), used+width
	}
	p.strips(names, part)
}

func (p *rangePage) strip(t table, k int) strip {
	s := strip{strings.ReplaceAll(t.keys[k], "_", " ")}
	for _, line := range t.cells {
		s = append(s, p.cell(line[k]))
	}
	return s
}

// strips prints labels on the left, and numbers beside them.
func (p *rangePage) strips(labels strip, numbers []strip) {
	if len(numbers) == 0 {
		return
	}
	labelWidth, widths := min(labels.width(), widestAligned), make([]int, len(numbers))
	for k, s := range numbers {
		widths[k] = s.width()
	}
	p.printf("\n")
	for line, label := range labels {
		p.printf("%-*s", labelWidth, label)
		for k, s := range numbers {
			p.printf("%s%*s", gutter, widths[k], s[line])
		}
		p.printf("\n")
	}
}
