package bench

// A performance profile, after Dolan and Moré, compares solvers without letting
// a few long runs decide. For each model, every solver's time is divided by the
// fastest. A solver's curve then shows, for each factor, the share of the models
// on which it stays within that factor. Its left end is how often the solver
// wins, and its right end how often it finishes at all.

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// The layout of one panel, in pixels.
const (
	panelWidth, panelHeight = 720, 380
	plotLeft, plotRight     = 64, 690
	plotTop, plotBottom     = 44, 324
	maxTicks                = 8
)

const profileTitle = "<title>Performance profiles</title>"

// A curve holds, for each model that a runner solved, its time over the best time, in rising order.
type curve struct {
	runner string
	ratios []float64
}

// A panel is the performance profile of some runners on the same models.
type panel struct {
	models int
	curves []curve
}

// newPanel compares runners on the models of the last one.
func (r *Results) newPanel(runners []string) panel {
	models := r.comparable(runners[len(runners)-1])
	p := panel{models: len(models), curves: make([]curve, len(runners))}
	for k, runner := range runners {
		p.curves[k].runner = runner
		for _, m := range models {
			own, best := r.records[m.Name][runner], math.Inf(1)
			for _, rival := range runners {
				if x := r.records[m.Name][rival]; x.Outcome.Solved() {
					best = min(best, x.Seconds)
				}
			}
			if own.Outcome.Solved() {
				p.curves[k].ratios = append(p.curves[k].ratios, shifted(own.Seconds, best))
			}
		}
		slices.Sort(p.curves[k].ratios)
	}
	return p
}

// profile returns an SVG picture with a performance profile for each peer, or
// of our levels alone if there is none.
func (r *Results) profile() string {
	var panels []panel
	for _, peer := range r.peers {
		if p := r.newPanel(append(slices.Clone(r.solves), peer)); p.models > 0 {
			panels = append(panels, p)
		}
	}
	if len(panels) == 0 && len(r.solves) > 0 {
		panels = append(panels, r.newPanel(r.solves))
	}
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="13">
`+profileTitle+`
<rect width="100%%" height="100%%" fill="white"/>
`, panelWidth, panelHeight*max(1, len(panels)))
	for k, p := range panels {
		fmt.Fprintf(&svg, "<g transform=\"translate(0 %d)\">\n", k*panelHeight)
		p.draw(&svg)
		svg.WriteString("</g>\n")
	}
	return svg.String() + "</svg>\n"
}

func label(svg *strings.Builder, x, y float64, anchor, text string) {
	fmt.Fprintf(svg, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, text)
}

func line(svg *strings.Builder, path, style string) {
	fmt.Fprintf(svg, "<path d=\"%s\" fill=\"none\" %s/>\n", path, style)
}

func heightOf(share float64) float64 { return plotBottom - share*(plotBottom-plotTop) }

func (p panel) draw(svg *strings.Builder) {
	doublings := 1
	for _, c := range p.curves {
		if len(c.ratios) > 0 {
			doublings = max(doublings, 1+int(math.Log2(slices.Max(c.ratios))))
		}
	}
	across := func(ratio float64) float64 {
		return plotLeft + math.Log2(ratio)/float64(doublings)*(plotRight-plotLeft)
	}
	const grid = `stroke="#ddd"`
	for k := 0; k <= doublings; k += 1 + (doublings-1)/maxTicks {
		x := across(math.Exp2(float64(k)))
		line(svg, fmt.Sprintf("M%.1f %dV%d", x, plotTop, plotBottom), grid)
		label(svg, x, plotBottom+18, "middle", fmt.Sprintf("%d×", 1<<k))
	}
	for percent := 0; percent <= 100; percent += 25 {
		y := heightOf(float64(percent) / 100)
		line(svg, fmt.Sprintf("M%d %.1fH%d", plotLeft, y, plotRight), grid)
		label(svg, plotLeft-8, y+4, "end", fmt.Sprintf("%d%%", percent))
	}
	label(svg, plotLeft, plotTop-16, "start", fmt.Sprintf("Share of %d models solved within a factor of the fastest", p.models))
	label(svg, (plotLeft+plotRight)/2, plotBottom+40, "middle", fmt.Sprintf("(time + %g s) / (fastest time + %[1]g s)", shift))

	for k, c := range p.curves {
		path := fmt.Sprintf("M%d %d", plotLeft, plotBottom)
		for i, ratio := range c.ratios {
			path += fmt.Sprintf("H%.1fV%.1f", across(ratio), heightOf(float64(i+1)/float64(p.models)))
		}
		line(svg, fmt.Sprintf("%sH%d", path, plotRight), c.style(k))
	}
	p.drawLegend(svg)
}

func (p panel) drawLegend(svg *strings.Builder) {
	const width, lineHeight, margin = 170, 20, 10
	left, top := plotRight-width-margin, plotBottom-lineHeight*len(p.curves)-2*margin
	fmt.Fprintf(svg, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"white\" fill-opacity=\"0.85\" stroke=\"#ddd\"/>\n",
		left, top, width, lineHeight*len(p.curves)+margin)
	for k, c := range p.curves {
		y := top + lineHeight*k + 15
		line(svg, fmt.Sprintf("M%d %dh32", left+margin, y), c.style(k))
		label(svg, float64(left+50), float64(y+4), "start", c.runner)
	}
}

// style tells curves apart by dashes as well as by colour.
func (c curve) style(k int) string {
	if isPeer(c.runner) {
		return `stroke="#d55e00" stroke-width="2" stroke-dasharray="7 4"`
	}
	return [...]string{
		`stroke="#0072b2" stroke-width="2.5"`,
		`stroke="#009e73" stroke-width="2" stroke-dasharray="12 3 2 3"`,
		`stroke="#333" stroke-width="2" stroke-dasharray="2 3"`,
	}[k%3]
}
