package report

import (
	"bufio"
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
	"strconv"

	"github.com/uso-exact/uso/rational"
)

// The layout, in pixels.
const (
	mapSide     = 400
	labelRoom   = 90 // left of a map, and above it
	titleRoom   = 50
	legendRoom  = 70
	rightMargin = 40
)

// The largest matrices that get each kind of detail.
const (
	mostWithValues = 10
	mostWithLabels = 30
	mostAsShapes   = 50 // beyond this a map is an embedded image
)

// A heatMap shows positive entries in blue and negative ones in red.
type heatMap struct {
	*Projection
	title string
	row   func(i int) rational.Vector
}

// An entry is one number of a map. A big.Float keeps those beyond the range of float64 in the picture.
type entry struct {
	value   *big.Float
	decimal string
}

func entryOf(row rational.Vector, j int) *big.Float {
	const precision = 64
	num, den := new(big.Float).SetPrec(precision), new(big.Float).SetPrec(precision)
	return num.Quo(num.SetInt(&row.Num[j]), den.SetInt(row.Den))
}

// extremes returns the least and the greatest entry.
func (h heatMap) extremes() (ends [2]entry) {
	const legendDigits = 4
	for i := range h.N {
		row := h.row(i)
		for end, direction := range [2]int{-1, 1} {
			best := 0
			for j := range row.Num {
				if row.Num[j].Cmp(&row.Num[best]) == direction {
					best = j
				}
			}
			if value := entryOf(row, best); i == 0 || value.Cmp(ends[end].value) == direction {
				ends[end] = entry{value, row.Decimal(best, legendDigits)}
			}
		}
	}
	return ends
}

// eachEntry visits the entries that are not 0, or all of a small map, with their share of the unit.
func (h heatMap) eachEntry(unit *big.Float, visit func(i, j int, row rational.Vector, strength float64)) {
	for i := range h.N {
		row := h.row(i)
		for j := range row.Num {
			if row.Num[j].Sign() != 0 || h.N <= mostAsShapes {
				visit(i, j, row, shareOf(entryOf(row, j), unit))
			}
		}
	}
}

func shareOf(value, unit *big.Float) float64 {
	share, _ := new(big.Float).Quo(value, unit).Float64()
	return share
}

// WriteSVG draws the input and the result side by side, each on its own scale.
func (v *Projection) WriteSVG(w io.Writer) error {
	out := bufio.NewWriter(w)
	const panel = labelRoom + mapSide + rightMargin
	top := titleRoom + 20
	if v.Input.ColumnLabels != nil && v.N <= mostWithLabels {
		top = titleRoom + labelRoom*3/4
	}
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12">
<title>A %[3]d × %[3]d matrix and the nearest doubly stochastic one</title>
<rect width="100%%" height="100%%" fill="white"/>
`, 2*panel, top+mapSide+legendRoom, v.N)
	for position, h := range []heatMap{
		{v, "Input", func(i int) rational.Vector { return rational.VectorOf(v.Input.Rows[i]) }},
		{v, "Projection, at squared distance " + v.SquaredDistance.Decimal(6), v.Row},
	} {
		fmt.Fprintf(out, `<g transform="translate(%d %d)">`+"\n", position*panel+labelRoom, top)
		fmt.Fprintf(out, `<text x="%d" y="%d" text-anchor="middle" font-size="16">%s</text>`+"\n", mapSide/2, titleRoom*3/5-top, h.title)
		if err := h.draw(out); err != nil {
			return err
		}
		fmt.Fprintln(out, "</g>")
	}
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}

func (h heatMap) draw(out io.Writer) error {
	ends := h.extremes()
	unit := new(big.Float).Neg(ends[0].value)
	if ends[1].value.Cmp(unit) > 0 {
		unit = ends[1].value
	}
	if unit.Sign() == 0 {
		unit = big.NewFloat(1)
	}
	if h.N <= mostAsShapes {
		h.drawCells(out, unit)
	} else if err := h.drawImage(out, unit); err != nil {
		return err
	}
	fmt.Fprintf(out, `<rect width="%[1]d" height="%[1]d" fill="none" stroke="#888"/>`+"\n", mapSide)
	h.drawLabels(out)

	const steps, y = 50, mapSide + 20
	from, to := shareOf(ends[0].value, unit), shareOf(ends[1].value, unit)
	for step := range steps {
		fmt.Fprintf(out, `<rect x="%d" y="%d" width="%d" height="12" fill="%s" shape-rendering="crispEdges"/>`+"\n",
			step*mapSide/steps, y, mapSide/steps, hex(shade(from+(to-from)*float64(step)/(steps-1))))
	}
	fmt.Fprintf(out, `<rect y="%d" width="%d" height="12" fill="none" stroke="#888"/>`+"\n", y, mapSide)
	fmt.Fprintf(out, `<text y="%d">%s</text><text x="%d" y="%[1]d" text-anchor="end">%[4]s</text>`+"\n",
		y+28, ends[0].decimal, mapSide, ends[1].decimal)
	return nil
}

func (h heatMap) drawCells(out io.Writer, unit *big.Float) {
	side := float64(mapSide) / float64(h.N)
	h.eachEntry(unit, func(i, j int, row rational.Vector, strength float64) {
		x, y := float64(j)*side, float64(i)*side
		fmt.Fprintf(out, `<rect x="%.2f" y="%.2f" width="%.2f" height="%.2[3]f" fill="%s" shape-rendering="crispEdges"><title>%s, %s: %s</title></rect>`+"\n",
			x, y, side, hex(shade(strength)), label(h.Input.RowLabels, i), label(h.Input.ColumnLabels, j), row.Decimal(j, 6))
		if h.N <= mostWithValues {
			ink := "black"
			if math.Abs(strength) > 0.6 {
				ink = "white"
			}
			fmt.Fprintf(out, `<text x="%.2f" y="%.2f" dy="0.35em" text-anchor="middle" font-size="%.1f" fill="%s">%s</text>`+"\n",
				x+side/2, y+side/2, min(side/4.5, 15), ink, row.Decimal(j, 3))
		}
	})
}

// drawImage gives each pixel the entry of greatest magnitude that it covers, so
// that the few positive entries of a large result do not fade away.
func (h heatMap) drawImage(out io.Writer, unit *big.Float) error {
	cells := min(h.N, mapSide)
	strongest := make([]float64, cells*cells)
	h.eachEntry(unit, func(i, j int, _ rational.Vector, strength float64) {
		if at := &strongest[i*cells/h.N*cells+j*cells/h.N]; math.Abs(strength) > math.Abs(*at) {
			*at = strength
		}
	})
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
	fmt.Fprintf(out, `<image width="%[1]d" height="%[1]d" style="image-rendering:pixelated" href="data:image/png;base64,%s"/>`+"\n",
		mapSide, base64.StdEncoding.EncodeToString(encoded.Bytes()))
	return nil
}

func (h heatMap) drawLabels(out io.Writer) {
	rows, columns := h.Input.RowLabels, h.Input.ColumnLabels
	if h.N > mostWithLabels {
		rows, columns = nil, nil
	}
	for i := range h.N {
		if h.N > mostWithLabels && i != 0 && i != h.N-1 {
			continue
		}
		middle := (float64(i) + 0.5) * mapSide / float64(h.N)
		size := max(min(12, 280/h.N), 9)
		fmt.Fprintf(out, `<text x="-6" y="%.2f" dy="0.35em" text-anchor="end" font-size="%d">%s</text>`+"\n", middle, size, label(rows, i))
		turn := `" text-anchor="middle`
		if columns != nil {
			turn = " rotate(-55)"
		}
		fmt.Fprintf(out, `<text transform="translate(%.2f -6)%s" font-size="%d">%s</text>`+"\n", middle, turn, size, label(columns, i))
	}
}

// label returns the name of a line, or else its number, as XML text that fits beside a map.
func label(labels []string, i int) string {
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

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
