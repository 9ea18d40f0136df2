package rational

import (
	"math"
	"math/big"
	"strings"
)

// A Vector is the list of numbers Num[i]/Den. Den is positive, and the
// fractions need not be in lowest terms. Copies of a Vector share their
// digits, so treat one that you did not make as read-only. The zero value is
// empty, and has no Den.
type Vector struct {
	Num []big.Int
	Den *big.Int
}

// NewVector returns n zeros over the denominator 1.
func NewVector(n int) Vector {
	return Vector{Num: make([]big.Int, n), Den: big.NewInt(1)}
}

// VectorOf returns the values over their least common denominator.
func VectorOf(values []Number) Vector {
	v := NewVector(len(values))
	var den, rest big.Int
	nonZeros := 0
	for _, x := range values {
		if !x.IsZero() {
			nonZeros++
		}
		if x.IsInt() || x.large() == nil && v.Den.IsInt64() && v.Den.Int64()%x.den() == 0 {
			continue
		}
		if rest.Rem(v.Den, x.Den(&den)).Sign() != 0 {
			v.Den.Mul(v.Den, den.Quo(&den, rest.GCD(nil, nil, &rest, &den)))
		}
	}
	words := make([]big.Word, nonZeros) // one allocation serves all numerators that are short
	for i, x := range values {
		if x.IsZero() {
			continue
		}
		if x.large() == nil && v.Den.IsInt64() {
			if num, fits := product(x.num, v.Den.Int64()/x.den()); fits {
				v.Num[i].SetBits(words[:0:1]).SetInt64(num)
				words = words[1:]
				continue
			}
		}
		v.Num[i].Mul(x.Num(&rest), den.Quo(v.Den, x.Den(&den)))
	}
	return v
}

// Len returns the number of entries.
func (v Vector) Len() int { return len(v.Num) }

// At returns entry i in lowest terms, at the cost of one gcd.
func (v Vector) At(i int) Number { return FromFraction(&v.Num[i], v.Den) }

// String returns the entries in lowest terms, as in [1/2 -2/3 0].
func (v Vector) String() string {
	entries := make([]string, v.Len())
	for i := range entries {
		entries[i] = v.At(i).String()
	}
	return "[" + strings.Join(entries, " ") + "]"
}

// Decimal returns entry i as [Number.Decimal] does, without the gcd of At.
func (v Vector) Decimal(i, digits int) string { return formatDecimal(&v.Num[i], v.Den, digits) }

// Float64 returns entry i to within a few units in the last place, in constant time.
func (v Vector) Float64(i int) float64 {
	num, numExponent := leadingBits(&v.Num[i])
	den, denExponent := leadingBits(v.Den)
	if numExponent == denExponent {
		return num / den
	}
	return math.Ldexp(num/den, numExponent-denExponent)
}

// IsZero reports whether every entry is 0.
func (v Vector) IsZero() bool {
	for i := range v.Num {
		if v.Num[i].Sign() != 0 {
			return false
		}
	}
	return true
}

// Equal reports whether v and w hold the same numbers.
func (v Vector) Equal(w Vector) bool {
	if v.Len() != w.Len() {
		return false
	}
	var left, right big.Int
	for i := range v.Num {
		if left.Mul(&v.Num[i], w.Den).Cmp(right.Mul(&w.Num[i], v.Den)) != 0 {
			return false
		}
	}
	return true
}

// leadingBits returns f and e with x ≈ f·2^e.
func leadingBits(x *big.Int) (f float64, e int) {
	const wordBits = 32 << (^big.Word(0) >> 63)
	words := x.Bits()
	skipped := max(len(words)-1-64/wordBits, 0)
	for i := len(words) - 1; i >= skipped; i-- {
		f = f*(1<<wordBits) + float64(words[i])
	}
	return float64(x.Sign()) * f, skipped * wordBits
}
