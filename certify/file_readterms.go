package certify

import (
	"bytes"
	"context"
	"math/big"
	"strconv"

	"github.com/uso-exact/uso/rational"
)

// integer checks the text of an integer and returns its digits and sign.
func (r *reader) integer(text []byte) (magnitude []byte, negative bool) {
	magnitude, negative = bytes.CutPrefix(text, []byte("-"))
	if !negative {
		magnitude = bytes.TrimPrefix(magnitude, []byte("+"))
	}
	if len(magnitude) == 0 || !onlyDigits(magnitude) {
		r.fail("%.40q is not an integer", text)
	} else if len(magnitude) > r.maxDigits {
		r.fail("a number has more than the limit of %d digits", r.maxDigits)
	}
	return magnitude, negative
}

// positive returns the digits of a denominator.
func (r *reader) positive(text []byte) []byte {
	magnitude, negative := r.integer(text)
	magnitude = bytes.TrimLeft(magnitude, "0")
	if negative || len(magnitude) == 0 {
		r.fail("the denominator %.40q is not positive", text)
	}
	return magnitude
}

// fraction takes "p" or "p/q". It starts converting p, and returns the digits of q.
func (r *reader) fraction(num *big.Int, text []byte) (den []byte) {
	text, den, isFraction := bytes.Cut(text, []byte("/"))
	magnitude, negative := r.integer(text)
	r.parser.Start(num, magnitude, negative)
	if !isFraction {
		return []byte("1")
	}
	return r.positive(den)
}

// A sparseTerm is a term as the file has it, which takes no more memory than its text.
type sparseTerm struct {
	den  big.Int
	x, y sparseFractions
}

type sparseFractions struct {
	entries []sparseFraction
	dens    []*big.Int // distinct, and so converted once each
	soleNum []*big.Int // for each of dens, its numerator if it has only one
	common  *big.Int
}

type sparseFraction struct {
	index, den int
	num        *big.Int
}

func (r *reader) term(position int) *sparseTerm {
	if position >= maxTerms {
		r.fail("there are more than the limit of %d terms", maxTerms)
	}
	r.allowTerm(position)
	t := &sparseTerm{}
	t.den.SetInt64(1)
	r.record(fields{
		"power":       func() { r.expectPower(position - 1) },
		"denominator": func() { r.parser.Start(&t.den, r.positive(r.text()), false) },
		"x":           func() { t.x = r.fractions(false) },
		"y":           func() { t.y = r.fractions(true) },
	}, "power")
	return t
}

func (r *reader) expectPower(want int) {
	if r.peek() == '"' {
		r.fail("the power must be a number, without quotes")
	}
	text := r.literal()
	power, err := strconv.Atoi(text)
	if err != nil {
		r.fail("the power %.40s is not a small integer", text)
	} else if power != want {
		stop(reject("line %d: expected the term of power %d, found %d", r.line, want, power))
	}
}

func (r *reader) fractions(isRow bool) (v sparseFractions) {
	known := make(map[string]int)
	r.byName(isRow, func(index int) {
		num := new(big.Int)
		denText := r.fraction(num, r.text())
		den, found := known[string(denText)]
		if found {
			v.soleNum[den] = nil
		} else {
			den = len(v.dens)
			known[string(denText)] = den
			v.dens, v.soleNum = append(v.dens, new(big.Int)), append(v.soleNum, num)
			r.parser.Start(v.dens[den], denText, false)
		}
		v.entries = append(v.entries, sparseFraction{index, den, num})
	})
	return v
}

// expand brings each vector to one denominator, once it is sure of the memory that takes.
func (r *reader) expand(sparse []*sparseTerm) []Term {
	const bytesPerInt = 32
	columns, rows := len(r.model.Columns), len(r.model.Rows)
	memory := baseMemory + memoryPerEntry*(columns+rows) + memoryPerByte*r.size
	left := memory - bytesPerInt*len(sparse)*(columns+rows)
	for t, term := range sparse {
		left -= r.joinDenominators(&term.x, t, left)
		left -= r.joinDenominators(&term.y, t, left)
	}
	if left < 0 {
		const message = "the %d terms, over common denominators, pass the limit on memory of %d MiB"
		stop(malformed(message, len(sparse), memory>>20))
	}
	var terms []Term // nil for a compact certificate
	for _, term := range sparse {
		terms = append(terms, Term{X: term.x.dense(columns, &term.den), Y: term.y.dense(rows, &term.den)})
	}
	return terms
}

// joinDenominators sets v.common, for a vector of term t, and returns the bytes
// that the vector takes over it. It gives up once they pass the allowance.
func (r *reader) joinDenominators(v *sparseFractions, t, allowance int) (size int) {
	v.common = big.NewInt(1)
	longest, growth := 0, spareDigits+r.digitsCalledFor(t)
	for d := 0; d < len(v.dens) && size <= allowance; d++ {
		longest = max(longest, v.dens[d].BitLen())
		v.include(d)
		if mostDigits(v.common.BitLen()-longest) > growth {
			const message = "the common denominator of term %d passes the limit of %d digits " +
				"beyond its longest denominator"
			stop(malformed(message, t-1, growth))
		}
		size = len(v.entries) * (v.common.BitLen() / 8)
	}
	return size
}

// include makes common a multiple of denominator d. Fractions that are each
// unreduced in their own way would pile all their factors into it, so one
// that is about to lengthen it is reduced first.
func (v *sparseFractions) include(d int) {
	num, den := v.soleNum[d], v.dens[d]
	rest := new(big.Int).Rem(v.common, den)
	if rest.Sign() == 0 {
		return
	}
	if num != nil {
		divisor := commonDivisor(num, den)
		num.Quo(num, divisor)
		den.Quo(den, divisor)
	}
	v.common.Mul(v.common, rest.Quo(den, commonDivisor(rest, den)))
}

func (v *sparseFractions) dense(length int, termDen *big.Int) rational.Vector {
	dense := rational.Vector{Num: make([]big.Int, length), Den: new(big.Int).Mul(v.common, termDen)}
	multipliers := make([]big.Int, len(v.dens))
	for d, den := range v.dens {
		multipliers[d].Quo(v.common, den)
	}
	_ = runTasks(context.Background(), len(v.entries), len(v.entries)*len(v.common.Bits()), func() func(int) error {
		return func(p int) error {
			e := v.entries[p]
			multiplier := &multipliers[e.den]
			if isOne(multiplier) {
				dense.Num[e.index] = *e.num
			} else {
				dense.Num[e.index].Mul(e.num, multiplier)
			}
			return nil
		}
	})
	return dense
}
