package certify

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Write writes c, a certificate for m, as JSON. It checks c's shapes but not its proof.
func Write(w io.Writer, m *model.Model, c *Certificate) error {
	if err := c.Validate(m); err != nil {
		return err
	}
	if w == nil {
		return errors.New("certify: the writer is nil")
	}
	out := &writer{Writer: bufio.NewWriterSize(w, bufferSize), model: m}
	format := fullFormat
	if c.Basis != nil {
		format = compactFormat
	}
	out.printf("{\n  \"format\": %q,\n  \"status\": %q,\n  \"proves\": %q", format, c.Status, c.Proves)
	if c.Status == Optimal {
		out.printf(",\n  \"objective\": \"%s\"", c.Objective)
	}
	if c.Crossed != nil {
		out.printf(",\n  \"crossed\": {%q: %s}", c.Crossed.kind(), out.name(*c.Crossed))
	}
	if c.Proves == Sink {
		out.nameLists("sink", sinkLists[:], c.Sink, func(sides, side model.Sides) bool { return sides&side != 0 })
	}
	if c.Convexity != nil {
		out.convexity(c.Convexity)
	}
	if c.Basis != nil {
		out.nameLists("basis", basisLists[:], Vertex(*c.Basis), func(sides, side model.Sides) bool { return sides == side })
	} else {
		out.terms(c.Terms)
	}
	out.printf("\n}\n")
	return out.Flush()
}

// A writer keeps its first error for Flush.
type writer struct {
	*bufio.Writer
	model *model.Model
}

func (w *writer) printf(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

// comma returns what stands before the item at the given position of a list.
func comma(position int) string {
	if position == 0 {
		return ""
	}
	return ","
}

// name returns the name of p as a JSON string.
func (w *writer) name(p Place) string {
	name := p.Name(w.model)
	if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }) {
		quoted, _ := json.Marshal(name) // a string cannot fail
		return string(quoted)
	}
	return `"` + name + `"`
}

// nameLists writes an object of lists. belongs compares a column's or row's sides with a list's.
func (w *writer) nameLists(key string, lists []nameList, all Vertex, belongs func(sides, side model.Sides) bool) {
	w.printf(",\n  %q: {", key)
	for position, list := range lists {
		w.printf("%s\n    %q: [", comma(position), list.key)
		separator := ""
		for index, sides := range all.sides(list.isRow) {
			if belongs(sides, list.side) {
				_, _ = w.WriteString(separator)
				_, _ = w.WriteString(w.name(Place{list.isRow, index}))
				separator = ", "
			}
		}
		w.printf("]")
	}
	w.printf("\n  }")
}

func (w *writer) convexity(c *Convexity) {
	w.printf(",\n  \"convexity\": {\n    \"kernel\": [")
	for position, v := range c.Kernel {
		w.printf("%s\n      {\"drop\": %s, \"vector\": ", comma(position), w.name(Place{Index: v.Drop}))
		w.sparse(v.Sparse)
		w.printf("}")
	}
	w.printf("],\n    \"scale\": ")
	w.sparse(c.Scale)
	w.printf(",\n    \"factor\": [")
	for position, v := range c.Factor {
		w.printf("%s\n      ", comma(position))
		w.sparse(v)
	}
	w.printf("]\n  }")
}

func (w *writer) sparse(v Sparse) {
	text := append(w.AvailableBuffer(), '{')
	for p, j := range v.Columns {
		if p > 0 {
			text = append(text, ", "...)
		}
		text = append(text, w.name(Place{Index: j})...)
		text = append(text, `: "`...)
		text = append(v.Values[p].Append(text, 10), '"')
	}
	_, _ = w.Write(append(text, '}'))
}

func (w *writer) terms(terms []Term) {
	w.printf(",\n  \"terms\": [")
	for t, term := range terms {
		w.printf("%s\n    {\"power\": %d", comma(t), t-1)
		w.term(term)
		w.printf("}")
	}
	w.printf("\n  ]")
}

// A halfTerm is x or y as it is written: each non-zero numerator·times/over.
type halfTerm struct {
	rational.Vector
	key         string
	nonZeros    []int
	times, over *big.Int
}

func newHalfTerm(key string, v rational.Vector) *halfTerm {
	h := &halfTerm{Vector: v, key: key, over: big.NewInt(1)}
	for i := range v.Num {
		if v.Num[i].Sign() != 0 {
			h.nonZeros = append(h.nonZeros, i)
		}
	}
	return h
}

// term writes x and y over one "denominator". That is a common multiple of
// theirs, which leaves integers, unless the file is much smaller with a
// common divisor, which leaves fractions.
func (w *writer) term(t Term) {
	x, y := newHalfTerm("x", t.X), newHalfTerm("y", t.Y)
	xCount, yCount := len(x.nonZeros), len(y.nonZeros)
	switch {
	case xCount+yCount == 0:
		return
	case xCount == 0:
		x.Den = y.Den
	case yCount == 0:
		y.Den = x.Den
	}
	den := commonMultiple(x.Den, y.Den)
	x.times, y.times = new(big.Int).Quo(den, x.Den), new(big.Int).Quo(den, y.Den)
	asIntegers := (xCount + yCount) * den.BitLen()
	asFractions := xCount*(x.Den.BitLen()+y.times.BitLen()) + yCount*(y.Den.BitLen()+x.times.BitLen())
	if 4*asIntegers > 5*asFractions {
		den = new(big.Int).Quo(x.Den, y.times)
		x.over, y.over = y.times, x.times
		x.times, y.times = big.NewInt(1), big.NewInt(1)
	}
	if !isOne(den) {
		w.printf(`, "denominator": "%s"`, den)
	}
	w.halfTerm(x)
	w.halfTerm(y)
}

// halfTerm turns the numbers into digits in parallel, a batch at a time to bound the memory.
func (w *writer) halfTerm(h *halfTerm) {
	const batchSize = 256
	if len(h.nonZeros) == 0 {
		return
	}
	suffix := []byte(`"`)
	if !isOne(h.over) {
		suffix = fmt.Appendf(nil, `/%s"`, h.over)
	}
	longest := 0
	for _, i := range h.nonZeros {
		longest = max(longest, h.Num[i].BitLen())
	}
	printer := newDigitPrinter(longest + h.times.BitLen())
	words := len(h.Den.Bits()) + len(h.times.Bits())
	lines := make([][]byte, min(batchSize, len(h.nonZeros)))

	w.printf(", %q: {", h.key)
	for batch := range slices.Chunk(h.nonZeros, batchSize) {
		_ = runTasks(context.Background(), len(batch), len(batch)*words*words, func() func(int) error {
			var num big.Int
			appendDigits := printer.NewAppender()
			return func(p int) error {
				name := w.name(Place{IsRow: h.key == "y", Index: batch[p]})
				line := fmt.Appendf(lines[p][:0], "%s\n      %s: \"", comma(batch[p]-h.nonZeros[0]), name)
				lines[p] = append(appendDigits(line, num.Mul(&h.Num[batch[p]], h.times)), suffix...)
				return nil
			}
		})
		for _, line := range lines[:len(batch)] {
			if _, err := w.Write(line); err != nil {
				return
			}
		}
	}
	w.printf("\n    }")
}
