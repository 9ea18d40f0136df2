package certify

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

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
