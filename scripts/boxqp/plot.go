package main

import (
	"bytes"
	"fmt"
	"os"

	"github.com/uso-exact/uso/certify"
)

const (
	largestN, stepN = 3000, 250
	width, height   = 680, 420

	// The edges of the plotting area.
	left, right, top, bottom = 70, 560, 50, 365
)

func xOf(n int) int      { return left + (right-left)*n/largestN }
func yOf(pivots int) int { return bottom - (bottom-top)*pivots/(2*largestN) }

type canvas struct{ bytes.Buffer }

func (c *canvas) text(x, y int, anchor, colour, content string) {
	fmt.Fprintf(c, `<text x="%d" y="%d" text-anchor="%s" fill="%s">%s</text>`+"\n", x, y, anchor, colour, content)
}

func (c *canvas) line(x1, y1, x2, y2 int, style string) {
	fmt.Fprintf(c, `<line x1="%d" y1="%d" x2="%d" y2="%d" %s/>`+"\n", x1, y1, x2, y2, style)
}

func plotPivots(path string) error {
	const ink = "#333"
	var c canvas
	fmt.Fprintf(&c, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">`+"\n", width, height)
	c.WriteString(`<title>Pivots against n</title><rect width="100%" height="100%" fill="white"/>` + "\n")
	c.text(left, top-22, "start", ink, "Pivots to solve the random box QPs of Pang and Han")
	for n := 0; n <= largestN; n += 2 * stepN {
		c.line(left, yOf(2*n), right, yOf(2*n), `stroke="#ddd"`)
		c.text(left-8, yOf(2*n)+4, "end", ink, fmt.Sprint(2*n))
		c.text(xOf(n), bottom+20, "middle", ink, fmt.Sprint(n))
	}
	c.text((left+right)/2, bottom+42, "middle", ink, "columns, n")
	c.line(left, bottom, right, top, `stroke="#333" stroke-dasharray="5 4"`)
	c.text(right+10, top+4, "start", ink, "the bound, 2n")

	for _, series := range []struct {
		shape
		colour string
	}{{0.05, "#0072b2"}, {0.15, "#009e73"}, {0.3, "#d55e00"}} {
		x, y := left, bottom
		for n := stepN; n <= largestN; n += stepN {
			result, err := solve(series.model(n), certify.Answer)
			if err != nil {
				return err
			}
			c.line(x, y, xOf(n), yOf(result.Pivots), `stroke="`+series.colour+`"`)
			x, y = xOf(n), yOf(result.Pivots)
			fmt.Fprintf(&c, `<circle cx="%d" cy="%d" r="3" fill="%s"/>`+"\n", x, y, series.colour)
		}
		c.text(x+10, y+4, "start", series.colour, series.String())
	}
	c.WriteString("</svg>\n")
	return os.WriteFile(path, c.Bytes(), 0o644)
}
