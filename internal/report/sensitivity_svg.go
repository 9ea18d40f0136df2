package report

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// The layout, in pixels.
const (
	chartWidth, chartHeight = 760, 460
	plotLeft, plotRight     = 130, 710
	plotTop, plotBottom     = 70, 400
)

const (
	curveColour   = "#1f5fa8"
	currentColour = "#c8451d"
	faintColour   = "#666"
)

// A chart is a picture being drawn. Errors of writing show when it is flushed.
type chart struct {
	*bufio.Writer
	*analysis.Curve
	x, y axis
}

// WriteSVG draws the curve, which the view must have.
func (v *Sensitivity) WriteSVG(w io.Writer) error {
	c := &chart{Writer: bufio.NewWriter(w), Curve: v.Curve, y: valueAxis(v.Curve)}
	c.x = axis{c.Window.Lower.Value, c.Window.Upper.Value, plotLeft, plotRight}
	kind, name := v.varied()
	varied := fmt.Sprintf("%s of %.50s", kind, Printable(name))
	title := "Optimal value against the " + varied
	if v.IsRepaired() {
		title += ", after repair"
	}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d"`+
		` font-family="sans-serif" font-size="12">`+"\n", chartWidth, chartHeight)
	fmt.Fprintf(c, "<title>%s</title>\n", html.EscapeString(title))
	c.box(0, 0, chartWidth, chartHeight, `fill="white"`)
	c.text(plotLeft, 28, `font-size="16"`, title)
	c.text(plotLeft, 50, `fill="`+faintColour+`"`, v.caption())
	c.text((plotLeft+plotRight)/2, plotBottom+44, `text-anchor="middle"`, varied)
	c.grid()
	if kind == "cost" {
		c.outside(certify.Unbounded)
	} else {
		c.outside(certify.Infeasible)
	}
	c.box(plotLeft, plotTop, plotRight, plotBottom, `fill="none" stroke="`+faintColour+`"`)
	c.line()
	fmt.Fprintln(c, "</svg>")
	return c.Flush()
}

func (v *Sensitivity) caption() string {
	c := v.Curve
	at, objective := c.Current.Decimal(SensitivityDigits), c.Result.Objective.Decimal(SensitivityDigits)
	now := fmt.Sprintf("Now %s, with the value %s. ", at, objective)
	switch {
	case c.Exact:
		return now + "The line is exact."
	case v.Stopped != nil:
		return now + "Stopped early: only the dots are exact."
	}
	return now + "The dots are exact."
}

// valueAxis holds all the points, with a margin.
func valueAxis(c *analysis.Curve) axis {
	var values []rational.Number
	for _, p := range c.Points {
		values = append(values, p.Objective)
	}
	if len(values) == 0 {
		values = append(values, c.Result.Objective)
	}
	least, greatest := slices.MinFunc(values, rational.Number.Cmp), slices.MaxFunc(values, rational.Number.Cmp)
	height := greatest.Sub(least)
	if height.IsZero() {
		height = greatest.Abs().Add(rational.Int(1))
	}
	margin := height.Quo(rational.Int(12))
	return axis{least.Sub(margin), greatest.Add(margin), plotBottom, plotTop}
}

// outside shades where the model has no optimum.
func (c *chart) outside(status certify.Status) {
	const roomForLabel = 70
	shade := func(from, to float64) {
		if to > from {
			c.box(from, plotTop, to, plotBottom, `fill="#ececec"`)
		}
		if to-from >= roomForLabel {
			c.text((from+to)/2, plotTop+20, `text-anchor="middle" fill="`+faintColour+`"`, string(status))
		}
	}
	if c.Domain.Lower.Finite {
		shade(plotLeft, c.x.pixel(c.Domain.Lower.Value))
	}
	if c.Domain.Upper.Finite {
		shade(c.x.pixel(c.Domain.Upper.Value), plotRight)
	}
}

func (c *chart) grid() {
	const rule = `<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke="#d8d8d8"/>` + "\n"
	for _, tick := range c.x.ticks() {
		x := c.x.pixel(tick)
		fmt.Fprintf(c, rule, x, c.y.start, x, c.y.end)
		c.text(x, plotBottom+18, `text-anchor="middle"`, tickLabel(tick))
	}
	for _, tick := range c.y.ticks() {
		y := c.y.pixel(tick)
		fmt.Fprintf(c, rule, c.x.start, y, c.x.end, y)
		c.text(plotLeft-8, y+4, `text-anchor="end"`, tickLabel(tick))
	}
}

// line draws the points, the line through them, and the model's own point.
func (c *chart) line() {
	const dot = `<circle cx="%.1f" cy="%.1f" r="%d" fill="%s"><title>%s, %s</title></circle>` + "\n"
	mark := func(p analysis.CurvePoint, radius int, colour string) {
		x, y := c.x.pixel(p.At), c.y.pixel(p.Objective)
		fmt.Fprintf(c, dot, x, y, radius, colour, tickLabel(p.At), tickLabel(p.Objective))
	}
	var corners []string
	for _, p := range c.Points {
		corners = append(corners, fmt.Sprintf("%.1f,%.1f", c.x.pixel(p.At), c.y.pixel(p.Objective)))
	}
	const line = `<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>` + "\n"
	fmt.Fprintf(c, line, strings.Join(corners, " "), curveColour)
	for _, p := range c.Points {
		mark(p, 3, curveColour)
	}
	if c.x.holds(c.Current) {
		mark(analysis.CurvePoint{At: c.Current, Objective: c.Result.Objective}, 5, currentColour)
	}
}

func (c *chart) box(left, top, right, bottom float64, style string) {
	const rect = `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" %s/>` + "\n"
	fmt.Fprintf(c, rect, left, top, right-left, bottom-top, style)
}

func (c *chart) text(x, y float64, style, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, style, html.EscapeString(text))
}
