package certify

import (
	"bytes"
	"context"
	"math/big"
	"strconv"

	"github.com/uso-exact/uso/rational"
)

// digits checks the text of an integer and returns its digits and sign.
func (r *reader) digits(text []byte) (digits []byte, negative bool) {
	digits, negative = bytes.CutPrefix(text, []byte("-"))
	if !negative {
		digits = bytes.TrimPrefix(digits, []byte("+"))
	}
	if len(digits) == 0 || !allDigits(digits) {
		r.fail("%.40q is not an integer", text)
	} else if len(digits) > r.maxDigits {
		r.fail("a number has more than the limit of %d digits", r.maxDigits)
	}
	if r.err != nil {
		return nil, false
	}
	return digits, negative
}

// positive returns the digits of a denominator.
func (r *reader) positive(text []byte) []byte {
	digits, negative := r.digits(text)
	if digits = bytes.TrimLeft(digits, "0"); negative || len(digits) == 0 {
		r.fail("the denominator %.40q is not positive", text)
	}
	return digits
}

// fraction takes "p" or "p/q". It starts converting p, and returns the digits of q.
func (r *reader) fraction(num *big.Int, text []byte) (den []byte) {
	text, den, isFraction := bytes.Cut(text, []byte("/"))
	digits, negative := r.digits(text)
	r.start(num, digits, negative)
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
		"power": func() {
			if r.peek() == '"' {
				r.fail("the power is a number, not a string")
			}
			text := r.literal()
			if power, err := strconv.Atoi(text); err != nil {
				r.fail("the power %.40s is not a small integer", text)
			} else if power != position-1 {
				r.stop(reject("line %d: expected the term of power %d, found %d", r.line, position-1, power))
			}
		},
		"denominator": func() { r.start(&t.den, r.positive(r.text()), false) },
		"x":           func() { t.x = r.fractions(false) },
		"y":           func() { t.y = r.fractions(true) },
	}, "power")
	return t
}

func (r *reader) fractions(isRow bool) (v sparseFractions) {
	known := make(map[string]int)
	r.byName(isRow, func(index int) {
		num := new(big.Int)
		digits := r.fraction(num, r.text())
		den, found := known[string(digits)]
		if found {
			v.soleNum[den] = nil
		} else {
			den = len(v.dens)
			known[string(digits)], v.dens, v.soleNum = den, append(v.dens, new(big.Int)), append(v.soleNum, num)
			r.start(v.dens[den], digits, false)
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
		for _, v := range [...]*sparseFractions{&term.x, &term.y} {
			v.common = big.NewInt(1)
			size, longest, growth := 0, 0, spareDigits+r.digitsCalledFor(t)
			for d := 0; r.err == nil && d < len(v.dens) && size <= left; d++ {
				longest = max(longest, v.dens[d].BitLen())
				if v.include(d); mostDigits(v.common.BitLen()-longest) > growth {
					r.stop(malformed("the common denominator of term %d passes the limit of %d digits beyond its longest denominator", t-1, growth))
				}
				size = len(v.entries) * (v.common.BitLen() / 8)
			}
			if left -= size; left < 0 {
				r.stop(malformed("the %d terms, over common denominators, pass the limit on memory of %d MiB", len(sparse), memory>>20))
			}
		}
	}
	if r.err != nil {
		return nil
	}
	terms := make([]Term, len(sparse))
	for t, term := range sparse {
		terms[t] = Term{X: term.x.dense(columns, &term.den), Y: term.y.dense(rows, &term.den)}
	}
	return terms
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
	_ = forEach(context.Background(), len(v.entries), len(v.entries)*len(v.common.Bits()), func() func(int) error {
		return func(p int) error {
			e := v.entries[p]
			if multiplier := &multipliers[e.den]; isOne(multiplier) {
				dense.Num[e.index] = *e.num
			} else {
				dense.Num[e.index].Mul(e.num, multiplier)
			}
			return nil
		}
	})
	return dense
}
