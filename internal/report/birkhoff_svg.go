package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/rational"
)

// The layout, in pixels.
const (
	mapSide     = 400
	labelRoom   = 90 // left of a map, and above it
	titleRoom   = 50
	legendRoom  = 70
	lineRoom    = 20 // for a line of text
	rightMargin = 40
)

// The largest matrices that get each kind of detail.
const (
	mostWithValues = 10
	mostWithLabels = 30
	mostAsShapes   = 50 // beyond this a map is an embedded image
)

// The significant digits of a number in a cell, on the legend, and in a title.
const cellDigits, legendDigits, titleDigits = 3, 4, 6

// A heatMap shows positive entries in blue and negative ones in red.
type heatMap struct {
	canvas
	*Projection
	row  func(i int) rational.Vector
	unit *big.Float // the magnitude that gets the full colour; it may be beyond the range of float64
}

// WriteSVG draws the input and the result side by side, each on its own scale.
func (v *Projection) WriteSVG(w io.Writer) error {
	const panel = labelRoom + mapSide + rightMargin
	top := titleRoom + lineRoom
	if v.Input.ColumnLabels != nil && v.N <= mostWithLabels {
		top = titleRoom + labelRoom*3/4
	}
	c := newCanvas(w, 2*panel, top+mapSide+legendRoom, fmt.Sprintf("A %[1]d × %[1]d matrix and the nearest doubly stochastic one", v.N))
	titles := [2]string{"Input", "Projection, at squared distance " + v.SquaredDistance.Decimal(titleDigits)}
	inputRow := func(i int) rational.Vector { return rational.VectorOf(v.Input.Rows[i]) }
	for position, row := range [2]func(int) rational.Vector{inputRow, v.Row} {
		c.element(`<g transform="translate(%d %d)">`, position*panel+labelRoom, top)
		c.text(mapSide/2, float64(titleRoom*3/5-top), `text-anchor="middle" font-size="16"`, titles[position])
		if err := (heatMap{canvas: c, Projection: v, row: row}).draw(); err != nil {
			return err
		}
		c.element("</g>")
	}
	return c.finish()
}

func (h heatMap) draw() error {
	const outline = `fill="none" stroke="#888"`
	least, greatest := h.extremes()
	h.unit = bigFloat(greatest, 0)
	if below := new(big.Float).Neg(bigFloat(least, 0)); below.Cmp(h.unit) > 0 {
		h.unit = below
	}
	if h.N <= mostAsShapes {
		h.drawCells()
	} else if err := h.drawImage(); err != nil {
		return err
	}
	h.box(0, 0, mapSide, mapSide, outline)
	h.drawLabels()

	const steps, barTop, barBottom = 50.0, mapSide + lineRoom, mapSide + lineRoom + 12
	from, to := h.strength(least, 0), h.strength(greatest, 0)
	for step := 0.0; step < steps; step++ {
		h.box(step*mapSide/steps, barTop, (step+1)*mapSide/steps, barBottom, fillOf(from+(to-from)*step/(steps-1)))
	}
	h.box(0, barTop, mapSide, barBottom, outline)
	h.text(0, barBottom+lineRoom, "", least.Decimal(0, legendDigits))
	h.text(mapSide, barBottom+lineRoom, `text-anchor="end"`, greatest.Decimal(0, legendDigits))
	return nil
}

// extremes returns the least and the greatest entry, each as a vector of one.
func (h heatMap) extremes() (least, greatest rational.Vector) {
	compare := func(a, b big.Int) int { return a.Cmp(&b) }
	for i := range h.N {
		row := h.row(i)
		low := rational.Vector{Num: []big.Int{slices.MinFunc(row.Num, compare)}, Den: row.Den}
		if i == 0 || bigFloat(low, 0).Cmp(bigFloat(least, 0)) < 0 {
			least = low
		}
		high := rational.Vector{Num: []big.Int{slices.MaxFunc(row.Num, compare)}, Den: row.Den}
		if i == 0 || bigFloat(high, 0).Cmp(bigFloat(greatest, 0)) > 0 {
			greatest = high
		}
	}
	return least, greatest
}

func bigFloat(row rational.Vector, j int) *big.Float {
	const precision = 64
	num, den := new(big.Float).SetPrec(precision), new(big.Float).SetPrec(precision)
	return num.Quo(num.SetInt(&row.Num[j]), den.SetInt(row.Den))
}

// strength returns an entry's share of the unit, from -1 to 1.
func (h heatMap) strength(row rational.Vector, j int) float64 {
	if row.Num[j].Sign() == 0 {
		return 0
	}
	share, _ := new(big.Float).Quo(bigFloat(row, j), h.unit).Float64()
	return share
}

func (h heatMap) drawCells() {
	const (
		darkCell               = 0.6     // the strength beyond which white is easier to read than black
		largestFont, cellInEms = 15, 4.5 // a value such as -0.123 must fit its cell
	)
	side := float64(mapSide) / float64(h.N)
	for i := range h.N {
		row := h.row(i)
		for j := range h.N {
			x, y, strength := float64(j)*side, float64(i)*side, h.strength(row, j)
			h.element(`<rect x="%.2f" y="%.2f" width="%.2f" height="%.2[3]f" %s><title>%s, %s: %s</title></rect>`,
				x, y, side, fillOf(strength), lineLabel(h.Input.RowLabels, i), lineLabel(h.Input.ColumnLabels, j), row.Decimal(j, titleDigits))
			if h.N > mostWithValues {
				continue
			}
			ink := "black"
			if math.Abs(strength) > darkCell {
				ink = "white"
			}
			style := fmt.Sprintf(`dy="0.35em" text-anchor="middle" font-size="%.1f" fill="%s"`, min(side/cellInEms, largestFont), ink)
			h.text(x+side/2, y+side/2, style, row.Decimal(j, cellDigits))
		}
	}
}

// drawImage gives each pixel the entry of greatest magnitude that it covers, so
// that the few positive entries of a large result do not fade away.
func (h heatMap) drawImage() error {
	cells := min(h.N, mapSide)
	strongest := make([]float64, cells*cells)
	for i := range h.N {
		row := h.row(i)
		for j := range h.N {
			strength, at := h.strength(row, j), &strongest[i*cells/h.N*cells+j*cells/h.N]
			if math.Abs(strength) > math.Abs(*at) {
				*at = strength
			}
		}
	}
	zoom := mapSide / cells // not every viewer keeps enlarged pixels sharp
	picture := image.NewRGBA(image.Rect(0, 0, cells*zoom, cells*zoom))
	for y := range cells * zoom {
		for x := range cells * zoom {
			picture.SetRGBA(x, y, shade(strongest[y/zoom*cells+x/zoom]))
		}
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		return err
	}
	h.element(`<image width="%[1]d" height="%[1]d" style="image-rendering:pixelated" href="data:image/png;base64,%s"/>`,
		mapSide, base64.StdEncoding.EncodeToString(encoded.Bytes()))
	return nil
}

func (h heatMap) drawLabels() {
	const smallestFont, largestFont, fontsPerMap = 9, 12, 280 // the last leaves gaps between the labels
	rows, columns := h.Input.RowLabels, h.Input.ColumnLabels
	if h.N > mostWithLabels {
		rows, columns = nil, nil
	}
	for i := range h.N {
		if h.N > mostWithLabels && i != 0 && i != h.N-1 {
			continue
		}
		middle := (float64(i) + 0.5) * mapSide / float64(h.N)
		size := max(min(largestFont, fontsPerMap/h.N), smallestFont)
		h.element(`<text x="-6" y="%.2f" dy="0.35em" text-anchor="end" font-size="%d">%s</text>`, middle, size, lineLabel(rows, i))
		turn := `" text-anchor="middle`
		if columns != nil {
			turn = " rotate(-55)"
		}
		h.element(`<text transform="translate(%.2f -6)%s" font-size="%d">%s</text>`, middle, turn, size, lineLabel(columns, i))
	}
}

// lineLabel returns the name of a line, or else its number, as XML text that fits beside a map.
func lineLabel(labels []string, i int) string {
	const longest = 12
	if labels == nil {
		return strconv.Itoa(i + 1)
	}
	text := []rune(Printable(labels[i]))
	if len(text) > longest {
		text = append(text[:longest-1], '…')
	}
	return html.EscapeString(string(text))
}

// shade runs from red at -1 through white to blue at 1.
func shade(strength float64) color.RGBA {
	full := color.RGBA{R: 8, G: 69, B: 148}
	if strength < 0 {
		full = color.RGBA{R: 165, G: 15, B: 21}
	}
	mix := func(channel uint8) uint8 {
		return uint8(math.Round(255 - min(math.Abs(strength), 1)*float64(255-channel)))
	}
	return color.RGBA{R: mix(full.R), G: mix(full.G), B: mix(full.B), A: 255}
}

func fillOf(strength float64) string {
	c := shade(strength)
	return fmt.Sprintf(`fill="#%02x%02x%02x" shape-rendering="crispEdges"`, c.R, c.G, c.B)
}
