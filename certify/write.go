package certify

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

const formatName = "uso-exact/1"

// sinkLists are the keys of "sink".
var sinkLists = [...]struct {
	key   string
	isRow bool
	side  model.Sides
}{
	{"column_lower", false, model.LowerSide}, {"column_upper", false, model.UpperSide},
	{"row_lower", true, model.LowerSide}, {"row_upper", true, model.UpperSide},
}

// Write writes c, a certificate for m, as JSON. It checks c's shapes but not its proof.
func Write(w io.Writer, m *model.Model, c *Certificate) error {
	if err := checkShapes(m, c); err != nil {
		return err
	}
	if w == nil {
		return errors.New("certify: the writer is nil")
	}
	out := &writer{Writer: bufio.NewWriterSize(w, 1<<16), model: m}
	out.printf("{\n  \"format\": %q,\n  \"status\": %q,\n  \"proves\": %q,\n", formatName, c.Status, c.Proves)
	if c.Status == Optimal {
		out.printf("  \"objective\": \"%s\",\n", c.Objective)
	}
	if p := c.Crossed; p != nil {
		out.printf("  \"crossed\": {%q: %s},\n", p.kind(), out.name(*p))
	}
	if c.Proves == Sink {
		out.sink(c.Sink)
	}
	if c.Convexity != nil {
		out.convexity(c.Convexity)
	}
	out.printf(`  "terms": [`)
	for t, term := range c.Terms {
		out.printf("%s\n    {\"power\": %d", comma(t), t-1)
		out.term(term)
		out.printf("}")
	}
	out.printf("\n  ]\n}\n")
	return out.Flush()
}

// A writer keeps its first error for Flush.
type writer struct {
	*bufio.Writer
	model *model.Model
}

func (w *writer) printf(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

// put reports whether everything so far was written.
func (w *writer) put(text []byte) bool {
	_, err := w.Write(text)
	return err == nil
}

func comma(position int) string { return ","[:min(position, 1)] }

// name returns the name of p as a JSON string.
func (w *writer) name(p Place) string {
	name := p.Name(w.model)
	if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }) {
		quoted, _ := json.Marshal(name) // a string cannot fail
		return string(quoted)
	}
	return `"` + name + `"`
}

func (w *writer) sink(v Vertex) {
	w.printf(`  "sink": {`)
	for position, list := range sinkLists {
		var names []string
		for index, released := range v.sides(list.isRow) {
			if released&list.side != 0 {
				names = append(names, w.name(Place{list.isRow, index}))
			}
		}
		w.printf("%s\n    %q: [%s]", comma(position), list.key, strings.Join(names, ", "))
	}
	w.printf("\n  },\n")
}

func (w *writer) convexity(c *Convexity) {
	w.printf("  \"convexity\": {\n    \"kernel\": [")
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
	w.printf("]\n  },\n")
}

func (w *writer) sparse(v Sparse) {
	text := append(w.AvailableBuffer(), '{')
	for p, j := range v.Columns {
		text = append(append(text, ", "[:2*min(p, 1)]...), w.name(Place{Index: j})...)
		text = append(v.Values[p].Append(append(text, `: "`...), 10), '"')
	}
	w.put(append(text, '}'))
}

// term writes x and y over one "denominator". That is a common multiple of
// theirs, which leaves integers, unless the file is much smaller with a
// common divisor, which leaves fractions.
func (w *writer) term(t Term) {
	xs, ys := nonZeros(t.X), nonZeros(t.Y)
	xDen, yDen := t.X.Den, t.Y.Den
	switch {
	case len(xs)+len(ys) == 0:
		return
	case len(xs) == 0:
		xDen = yDen
	case len(ys) == 0:
		yDen = xDen
	}
	den := commonMultiple(xDen, yDen)
	xTimes, yTimes := new(big.Int).Quo(den, xDen), new(big.Int).Quo(den, yDen)
	xOver, yOver := big.NewInt(1), big.NewInt(1)
	asIntegers := (len(xs) + len(ys)) * den.BitLen()
	asFractions := len(xs)*(xDen.BitLen()+yTimes.BitLen()) + len(ys)*(yDen.BitLen()+xTimes.BitLen())
	if 4*asIntegers > 5*asFractions {
		den = new(big.Int).Quo(xDen, yTimes)
		xTimes, yTimes, xOver, yOver = xOver, yOver, yTimes, xTimes
	}
	if !isOne(den) {
		w.printf(`, "denominator": "%s"`, den)
	}
	w.vector("x", t.X, xs, xTimes, xOver)
	w.vector("y", t.Y, ys, yTimes, yOver)
}

func nonZeros(v rational.Vector) (indices []int) {
	for i := range v.Num {
		if v.Num[i].Sign() != 0 {
			indices = append(indices, i)
		}
	}
	return indices
}

// vector writes the listed numerators, each as numerator·times/over. They are
// turned into digits in parallel, a batch at a time to bound the memory.
func (w *writer) vector(key string, v rational.Vector, indices []int, times, over *big.Int) {
	if len(indices) == 0 {
		return
	}
	suffix := []byte(`"`)
	if !isOne(over) {
		suffix = fmt.Appendf(nil, `/%s"`, over)
	}
	const batchSize = 256
	lines := make([][]byte, min(batchSize, len(indices)))
	words := len(v.Den.Bits()) + len(times.Bits())
	longest := 0
	for _, i := range indices {
		longest = max(longest, v.Num[i].BitLen())
	}
	decimals := newPrinter(longest + times.BitLen())
	w.printf(", %q: {", key)
	for from := 0; from < len(indices); from += batchSize {
		batch := indices[from:min(from+batchSize, len(indices))]
		_ = forEach(context.Background(), len(batch), len(batch)*words*words, func() func(int) error {
			var num big.Int
			appendTo := decimals.newAppender()
			return func(p int) error {
				line := fmt.Appendf(lines[p][:0], "%s\n      %s: \"", comma(from+p), w.name(Place{key == "y", batch[p]}))
				lines[p] = appendTo(line, num.Mul(&v.Num[batch[p]], times))
				return nil
			}
		})
		for _, line := range lines[:len(batch)] {
			if !w.put(line) || !w.put(suffix) {
				return
			}
		}
	}
	w.printf("\n    }")
}
