// Package vectors is arithmetic on exact vectors over one denominator, and what
// math/big lacks for their long entries: products by vector instructions, a gcd in less
// than quadratic time, rational reconstruction, and printing in lowest terms with few gcds.
//
// Every function on vectors returns the right vector, whatever happens to a context: there
// is no half-finished result to mistake for a whole one. Results may share
// digits with their arguments, so neither may be changed in place.
package vectors

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// Sum returns a + b over the least common multiple of their denominators.
func Sum(a, b rational.Vector) rational.Vector {
	switch {
	case b.IsZero():
		return a
	case a.IsZero():
		return b
	}
	shared := GCD(a.Den, b.Den)
	aFactor, bFactor := new(big.Int).Quo(b.Den, shared), new(big.Int).Quo(a.Den, shared)
	sum := rational.Vector{Num: make([]big.Int, a.Len()), Den: new(big.Int).Mul(a.Den, aFactor)}
	cost := ProductCost(a.Den, aFactor) + ProductCost(b.Den, bFactor)
	machine.InParallel(a.Len(), cost, func(from, to int) {
		var term big.Int
		for i := from; i < to; i++ {
			SetProduct(&sum.Num[i], &a.Num[i], aFactor)
			switch {
			case a.Num[i].Sign() == 0:
				SetProduct(&sum.Num[i], &b.Num[i], bFactor)
			case b.Num[i].Sign() != 0:
				sum.Num[i] = *new(big.Int).Add(&sum.Num[i], Mul(&term, &b.Num[i], bFactor))
			}
		}
	})
	return sum
}

// Negated returns -v, which shares the digits of v.
func Negated(v rational.Vector) rational.Vector {
	w := rational.Vector{Num: make([]big.Int, v.Len()), Den: v.Den}
	for i := range v.Num {
		w.Num[i] = v.Num[i]
		w.Num[i].Neg(&w.Num[i])
	}
	return w
}

// Gather returns the entries of v at the given places, sharing their digits.
func Gather(v rational.Vector, places []int) rational.Vector {
	return rational.Vector{Num: sparse.Gather(v.Num, places), Den: v.Den}
}

// Scatter is the inverse of [Gather]. The other entries of the n are zero.
func Scatter(v rational.Vector, places []int, n int) rational.Vector {
	w := rational.Vector{Num: make([]big.Int, n), Den: v.Den}
	for k, i := range places {
		w.Num[i] = v.Num[k]
	}
	return w
}

// Concat returns the entries of a followed by those of b.
func Concat(a, b rational.Vector) rational.Vector {
	n := a.Len() + b.Len()
	first := rational.Vector{Num: make([]big.Int, n), Den: a.Den}
	second := rational.Vector{Num: make([]big.Int, n), Den: b.Den}
	copy(first.Num, a.Num)
	copy(second.Num[a.Len():], b.Num)
	return Sum(first, second)
}

// Slice returns entries from to to-1 of v, sharing their digits.
func Slice(v rational.Vector, from, to int) rational.Vector {
	return rational.Vector{Num: v.Num[from:to], Den: v.Den}
}

// Dot returns the inner product of a and b as an unreduced fraction.
func Dot(a, b rational.Vector) (num, den *big.Int) {
	num, den = new(big.Int), new(big.Int)
	for i := range a.Num {
		num.Add(num, Mul(den, &a.Num[i], &b.Num[i]))
	}
	return num, den.Mul(a.Den, b.Den)
}

// Entries returns the entries of v, each in lowest terms.
func Entries(v rational.Vector) []rational.Number {
	entries := make([]rational.Number, v.Len())
	for i := range entries {
		entries[i] = v.At(i)
	}
	return entries
}

// Floats returns the entries of v in floating point.
func Floats[T ~float64](v rational.Vector) []T {
	rounded := make([]T, v.Len())
	for i := range rounded {
		rounded[i] = T(v.Float64(i))
	}
	return rounded
}

// Reduced returns v over its least denominator. That can take long, so if the
// context ends first, it returns v as it is.
func Reduced(ctx context.Context, v rational.Vector) rational.Vector {
	if IsOne(v.Den) {
		return v
	}
	// What divides a few random combinations almost surely divides every entry.
	divisor := v.Den
	for attempt := 0; !IsOne(divisor); attempt++ {
		divisor = GCD(divisor, randomCombination(v.Num))
		if attempt == 0 || IsOne(divisor) {
			continue
		}
		w, exact, err := divided(ctx, v, divisor)
		if err != nil {
			return v
		}
		if exact {
			return w
		}
	}
	return v
}

func randomCombination(values []big.Int) *big.Int {
	var sum, term, weight big.Int
	for i := range values {
		if values[i].Sign() != 0 {
			sum.Add(&sum, term.Mul(&values[i], weight.SetUint64(rand.Uint64()>>32)))
		}
	}
	return &sum
}

func divided(ctx context.Context, v rational.Vector, divisor *big.Int) (w rational.Vector, exact bool, err error) {
	w = rational.Vector{Num: make([]big.Int, v.Len()), Den: new(big.Int).Quo(v.Den, divisor)}
	inexact, longest := make([]bool, v.Len()), 0
	for i := range v.Num {
		longest = max(longest, v.Num[i].BitLen())
	}
	prepared := NewDivisor(divisor, longest)
	err = machine.InRanges(ctx, v.Len(), 3*ProductCost(w.Den, divisor), func(from, to int) {
		var remainder big.Int
		for i := from; i < to; i++ {
			if v.Num[i].Sign() == 0 {
				continue
			}
			prepared.Divide(&w.Num[i], &remainder, &v.Num[i])
			if remainder.Sign() != 0 {
				inexact[i] = true
				return
			}
		}
	})
	return w, !slices.Contains(inexact, true), err
}
