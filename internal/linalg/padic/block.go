package padic

import (
	"math/big"
	"math/rand/v2"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// A block is one independent square part B of a system, with its integer
// coefficients laid out for lifting. Its unknowns and equations are numbered
// from 0, in pivot order.
//
// The residual of a narrow equation, whose coefficients add up to less than
// 2⁶², fits in a word, so wrapping arithmetic updates it exactly. The
// coefficients of a wide equation are split into base-p digits.
type block struct {
	substitution
	size       int
	narrow     *sparse.Matrix[int64] // the columns of wide equations are empty
	wide       []wideEquation
	wideTerms  int
	longestLag int
	scratch    []uint64 // by position in the whole system

	// The weights of a probe decide only how long a solve takes. They come from
	// a fixed sequence, so that a run reports the same fallbacks every time.
	random rand.PCG

	lifted int   // digits kept so far, which estimates the length of the numerators
	plan   *plan // made once that length is known, or known to be great

	// Seeds that come from a product are certain only modulo p^certainDigits, and
	// need a check. Should that fail, the block is solved again by lifting alone.
	needsCheck, liftOnly bool
	certainDigits        int
}

// narrowBits leaves a word room for a residual, its sign and the next digit of the right-hand side.
const narrowBits = 62

type wideEquation struct {
	equation int
	current  []wideTerm // the lowest digits of the coefficients
	delayed  []wideTerm // their higher digits, which act lag steps later
}

type wideTerm struct {
	unknown, lag int32
	digit        int64
}

func (f *Factors) block(first, end int, scratch []uint64) *block {
	b := &block{substitution: f.substitution(first, end), size: end - first, scratch: scratch}
	b.random.Seed(uint64(first), uint64(end))
	entries := 0
	for _, i := range f.Equations[first:end] {
		entries += f.Forms.Integers.Length(i)
	}
	b.narrow = sparse.New[int64](b.size, b.size, entries)
	for t, i := range f.Equations[first:end] {
		if !b.addNarrow(i) {
			b.addWide(t, i)
		}
		b.narrow.EndColumn()
	}
	return b
}

// local returns the block's number for an unknown of one of its equations, and
// whether it has one.
func (b *block) local(unknown int32) (int, bool) {
	t := int(b.position[unknown]) - b.first
	return t, uint(t) < uint(b.size)
}

func (b *block) addNarrow(equation int) bool {
	start, total := len(b.narrow.Index), uint64(0)
	index, values := b.Forms.Integers.Column(equation)
	for k, j := range index {
		t, hasPivot := b.local(j)
		if !hasPivot {
			continue
		}
		value, _, fits := values[k].Int64s()
		total += uint64(max(value, -value))
		if !fits || total >= 1<<narrowBits {
			b.narrow.Index, b.narrow.Value = b.narrow.Index[:start], b.narrow.Value[:start]
			return false
		}
		b.narrow.Add(t, value)
	}
	return true
}

func (b *block) addWide(place, equation int) {
	w := wideEquation{equation: place}
	var value big.Int
	index, values := b.Forms.Integers.Column(equation)
	for k, j := range index {
		t, hasPivot := b.local(j)
		if !hasPivot {
			continue
		}
		for lag, digit := range b.toNumeral(values[k].Num(&value)) {
			term := wideTerm{int32(t), int32(lag), digit}
			if lag == 0 {
				w.current = append(w.current, term)
			} else {
				w.delayed = append(w.delayed, term)
				b.longestLag = max(b.longestLag, lag)
			}
		}
	}
	b.wide = append(b.wide, w)
	b.wideTerms += len(w.current) + len(w.delayed)
}

// stepCost estimates the nanoseconds of one step of lifting.
func (b *block) stepCost() int {
	const perStep, perEquation, perWideEquation, perWideTerm = 200, 15, 50, 3 // a narrow term takes 1
	wide := perWideEquation*len(b.wide) + perWideTerm*b.wideTerms
	return perStep + perEquation*b.size + len(b.narrow.Index) + wide + b.cost()
}
