package report

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/ops"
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

// A chart is the picture of a curve.
type chart struct {
	canvas
	*analysis.Curve
	x, y axis
}

// WriteCurve draws the curve, which s must have, as SVG.
func WriteCurve(w io.Writer, s *ops.Sensitivity) error {
	kind, xLabel := varied(s.Varied)
	title := "Optimal value against the " + xLabel
	if s.IsRepaired() {
		title += ", after repair"
	}
	c := &chart{canvas: newCanvas(w, chartWidth, chartHeight, title), Curve: s.Curve, y: valueAxis(s.Curve)}
	c.x = axis{c.Window.Lower.Value, c.Window.Upper.Value, plotLeft, plotRight}
	c.text(plotLeft, 28, `font-size="16"`, title)
	c.text(plotLeft, 50, `fill="`+faintColour+`"`, c.caption(s.Stopped != nil))
	c.text((plotLeft+plotRight)/2, plotBottom+44, `text-anchor="middle"`, xLabel)
	c.grid()
	switch kind {
	case "cost":
		c.outside("unbounded")
	case "bound":
		c.outside("infeasible")
	default:
		c.outside("no optimum")
	}
	c.box(plotLeft, plotTop, plotRight, plotBottom, `fill="none" stroke="`+faintColour+`"`)
	c.line()
	return c.finish()
}

func (c *chart) caption(isStopped bool) string {
	at, objective := c.Current.Decimal(SensitivityDigits), c.Result.Objective.Decimal(SensitivityDigits)
	now := fmt.Sprintf("Now %s, with the value %s. ", at, objective)
	if c.Result.Status != certify.Optimal {
		now = fmt.Sprintf("Now %s, where the model is %s. ", at, c.Result.Status)
	}
	switch {
	case c.Exact:
		return now + "The line is exact."
	case isStopped:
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
func (c *chart) outside(label string) {
	const roomForLabel = 70
	shade := func(from, to float64) {
		if to > from {
			c.box(from, plotTop, to, plotBottom, `fill="#ececec"`)
		}
		if to-from >= roomForLabel {
			c.text((from+to)/2, plotTop+20, `text-anchor="middle" fill="`+faintColour+`"`, label)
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
	const rule = `<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke="#d8d8d8"/>`
	for _, tick := range c.x.ticks() {
		x := c.x.pixel(tick)
		c.element(rule, x, c.y.start, x, c.y.end)
		c.text(x, plotBottom+18, `text-anchor="middle"`, tickLabel(tick))
	}
	for _, tick := range c.y.ticks() {
		y := c.y.pixel(tick)
		c.element(rule, c.x.start, y, c.x.end, y)
		c.text(plotLeft-8, y+4, `text-anchor="end"`, tickLabel(tick))
	}
}

// line draws the points, the line through them, and the model's own point.
func (c *chart) line() {
	const dot = `<circle cx="%.1f" cy="%.1f" r="%d" fill="%s"><title>%s, %s</title></circle>`
	mark := func(p analysis.CurvePoint, radius int, colour string) {
		x, y := c.x.pixel(p.At), c.y.pixel(p.Objective)
		c.element(dot, x, y, radius, colour, tickLabel(p.At), tickLabel(p.Objective))
	}
	var corners []string
	for _, p := range c.Points {
		corners = append(corners, fmt.Sprintf("%.1f,%.1f", c.x.pixel(p.At), c.y.pixel(p.Objective)))
	}
	c.element(`<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`, strings.Join(corners, " "), curveColour)
	for _, p := range c.Points {
		mark(p, 3, curveColour)
	}
	if c.x.holds(c.Current) && c.Result.Status == certify.Optimal {
		mark(analysis.CurvePoint{At: c.Current, Objective: c.Result.Objective}, 5, currentColour)
	}
}

// An axis maps exact numbers to pixels. It works exactly, because the numbers
// may be far beyond float64, or differ only in their twentieth digit.
type axis struct {
	from, to   rational.Number // from < to
	start, end float64         // their pixels
}

// pixel returns the place of x, or the nearer end if x is off the axis.
func (a axis) pixel(x rational.Number) float64 {
	share := x.Sub(a.from).Quo(a.to.Sub(a.from)).Float64()
	return a.start + (a.end-a.start)*min(max(share, 0), 1)
}

func (a axis) holds(x rational.Number) bool { return a.from.Cmp(x) <= 0 && x.Cmp(a.to) <= 0 }

// ticks returns round numbers on the axis: fewer if their labels are long.
func (a axis) ticks() []rational.Number {
	const longLabel, manySteps, fewSteps = 9, 8, 5 // many labels of that length just fit side by side
	ticks := a.ticksWithin(manySteps)
	if slices.ContainsFunc(ticks, func(x rational.Number) bool { return len(tickLabel(x)) > longLabel }) {
		return a.ticksWithin(fewSteps)
	}
	return ticks
}

func (a axis) ticksWithin(mostSteps int64) []rational.Number {
	step := convexity.RoundUp(a.to.Sub(a.from).Quo(rational.Int(mostSteps)))
	steps := a.from.Quo(step)
	floor := new(big.Int).Div(steps.Num(new(big.Int)), steps.Den(new(big.Int)))
	var ticks []rational.Number
	for x := rational.FromFraction(floor, big.NewInt(1)).Mul(step); x.Cmp(a.to) <= 0; x = x.Add(step) {
		if a.holds(x) {
			ticks = append(ticks, x)
		}
	}
	return ticks
}

func tickLabel(x rational.Number) string {
	const mostDigits = 12
	return x.Decimal(mostDigits)
}
