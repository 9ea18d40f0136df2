package report

import (
	"bufio"
	"fmt"
	"html"
	"io"
)

// A canvas is an SVG picture being drawn. Errors of writing show when it is finished.
type canvas struct{ *bufio.Writer }

// newCanvas begins a white picture of the given size in pixels.
func newCanvas(w io.Writer, width, height int, title string) canvas {
	c := canvas{bufio.NewWriter(w)}
	c.element(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d"`+
		` font-family="sans-serif" font-size="12">`, width, height)
	c.element("<title>%s</title>", html.EscapeString(title))
	c.box(0, 0, float64(width), float64(height), `fill="white"`)
	return c
}

// element writes a line of SVG.
func (c canvas) element(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

func (c canvas) box(left, top, right, bottom float64, style string) {
	c.element(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" %s/>`, left, top, right-left, bottom-top, style)
}

func (c canvas) text(x, y float64, style, text string) {
	c.element(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, style, html.EscapeString(text))
}

func (c canvas) finish() error {
	c.element("</svg>")
	return c.Flush()
}
