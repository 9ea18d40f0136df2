package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// SensitivityDigits lets a name and at least four numbers share a line.
const SensitivityDigits = 6

const (
	rangePageWidth = 80
	widestName     = 40 // so that one long name does not push every line aside
	gutter         = "  "
	notReached     = "?"
	roundedMark    = "~"
)

// A rangePage is the report for people. Errors of writing show when it is flushed.
type rangePage struct {
	*bufio.Writer
	digits  func() int
	rounded bool // some number so far was not exact
}

// WriteText writes the results as tables, with decimals of the given digits.
func (v *Sensitivity) WriteText(w io.Writer, digits int) error {
	p := &rangePage{Writer: bufio.NewWriter(w), digits: func() int { return machine.Digits(v.run(), digits) }}
	if err := writeRepair(v.run(), w, v.Repair, Style{Digits: p.digits()}); err != nil {
		return err
	}
	status := v.status()
	if v.IsRepaired() {
		status += " after repair"
	}
	p.field("Status", status)
	if v.IsOptimal() {
		p.field("Objective", p.number(v.Result.Objective))
	}
	if v.Stopped != nil {
		p.field("Stopped", v.Stopped.Error())
	}
	if v.Result != nil && !v.IsOptimal() {
		fmt.Fprint(p, "\nWithout an optimum there are no ranges. \"uso-exact inspect\" shows the cause,\n")
		fmt.Fprint(p, "and --repair analyses the nearest model that has one.\n")
	}
	for _, t := range v.tables() {
		p.table(t)
	}
	if v.HasCurve() {
		p.curve(v)
	}
	if p.rounded {
		fmt.Fprintf(p, "\n%s marks a rounded number. --json and --csv are exact.\n", roundedMark)
	}
	return p.Flush()
}

func (p *rangePage) field(label, value string) { fmt.Fprintf(p, "%-10s %s\n", label, value) }

// number returns x exactly, as a decimal or a fraction, if that is short.
func (p *rangePage) number(x rational.Number) string {
	// A decimal that ends has under four digits for each of the fraction's. One that
	// goes on past that loses to the fraction, and a million digits take long.
	fraction := x.String()
	decimal := x.Decimal(min(p.digits(), 4*len(fraction)))
	shown, err := rational.Parse(decimal)
	if err == nil && shown.Equal(x) {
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
	return c.format(p.number)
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

// table prints the pairs of numbers that were found, in as many parts as the page's width needs.
func (p *rangePage) table(t table) {
	names := strip{t.kind}
	for _, name := range t.names {
		names = append(names, Printable(name))
	}
	room := rangePageWidth - min(names.width(), widestName)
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
	labelWidth, widths := min(labels.width(), widestName), make([]int, len(numbers))
	for k, s := range numbers {
		widths[k] = s.width()
	}
	fmt.Fprintln(p)
	for line, label := range labels {
		fmt.Fprintf(p, "%-*s", labelWidth, label)
		for k, s := range numbers {
			fmt.Fprintf(p, "%s%*s", gutter, widths[k], s[line])
		}
		fmt.Fprintln(p)
	}
}

// curve prints where there is an optimum, and the corners of a polygon.
func (p *rangePage) curve(v *Sensitivity) {
	kind, _ := v.varied()
	from, to := ends(&v.Curve.Domain)
	fmt.Fprintf(p, "\nThere is an optimum for a %s from %s to %s.\n", kind, p.cell(from), p.cell(to))
	if !v.Curve.Exact || len(v.Curve.Points) == 0 {
		return
	}
	places, objectives := strip{kind}, strip{"objective"}
	for _, point := range v.Curve.Points {
		places, objectives = append(places, p.number(point.At)), append(objectives, p.number(point.Objective))
	}
	p.strips(places, []strip{objectives})
}
