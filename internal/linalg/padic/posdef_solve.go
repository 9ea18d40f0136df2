package padic

// Solve is numeric-symbolic lifting with one twist.
//
// A floating-point solve yields some 48 correct bits of x = A⁻¹b. Their residual
// is a short integer, and is computed exactly; solving for it yields the next
// 48. After K bits,
//
//	2ᴷx = X + A⁻¹r,   with X and r integers and |A⁻¹r| small.
//
// A fraction with a denominator of K bits takes 2K bits to recognise. But as A
// is symmetric, one number is known that well already:
//
//	2²ᴷbᵀx = 2ᴷbᵀX + rᵀX + rᵀA⁻¹r,   where the last term is small.
//
// Its continued fraction gives a denominator D, which lacks at most a short
// factor of the common one, and then D·X/2ᴷ rounds to the numerators. That takes
// half the steps of the usual method, and the digits need no change of base.

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

const (
	// A row's magnitudes must add up to fewer bits than this, so that every
	// residual fits in a word.
	rowBits = 58

	// spareBits are lifted beyond the determinant's. They cover rᵀA⁻¹r, and
	// what it takes to be sure of the denominator and of its missing factor.
	spareBits = 192
)

// SolveDefinite returns the exact solution of ax = b for a symmetric a. It reports
// false, and the caller needs a more general method, unless a is positive
// definite, well conditioned in float64 and has row sums below 2⁵⁸ in
// magnitude. It also reports false if the context ends.
func SolveDefinite(ctx context.Context, a *sparse.Matrix[int64], b []int64) (rational.Vector, bool) {
	factors, ok := factor(ctx, a)
	if !ok {
		return rational.Vector{}, false
	}
	for _, digitBits := range []int{48, 42, 32, 16} {
		l := posdefLifter{a: a, factors: factors, digitBits: digitBits}
		if !l.lift(ctx, b, factors.determinantBits()+spareBits) {
			continue
		}
		x, ok := l.fractions(ctx, b)
		return x, ok && solves(a, x, b)
	}
	return rational.Vector{}, false
}

func factor(ctx context.Context, a *sparse.Matrix[int64]) (*DefiniteLDL, bool) {
	factors, row := new(DefiniteLDL), make([]float64, a.Rows)
	for i := range a.Rows {
		clear(row)
		var total uint64
		index, values := a.Column(i)
		for k, j := range index {
			row[j] = float64(values[k])
			total += uint64(max(values[k], -values[k]))
			if total >= 1<<rowBits {
				return nil, false
			}
		}
		if ctx.Err() != nil || !factors.Append(row[:i], row[i], 0) {
			return nil, false
		}
	}
	return factors, true
}

// fractions turns the digits lifted so far into the solution.
func (l *posdefLifter) fractions(ctx context.Context, b []int64) (rational.Vector, bool) {
	x, precision := rational.NewVector(len(b)), l.precision()
	var withB, withResidual, term, short big.Int
	for i := range x.Num {
		l.assemble(&x.Num[i], i)
		withB.Add(&withB, term.Mul(&x.Num[i], short.SetInt64(b[i])))
		withResidual.Add(&withResidual, term.Mul(&x.Num[i], short.SetInt64(l.residual[i])))
	}
	den, ok := denominator(withB.Add(withB.Lsh(&withB, precision), &withResidual), 2*precision)
	if !ok || den.BitLen()+spareBits/2 > int(precision) {
		return x, false
	}

	// The low bits of den·X are noise.
	noise, words := uint(den.BitLen())+errorBits, len(den.Bits())
	err := machine.InRanges(ctx, len(b), 50+words*words/2, func(from, to int) {
		var product big.Int
		for i := from; i < to; i++ {
			x.Num[i].Rsh(product.Mul(&x.Num[i], den), noise)
		}
	})
	if err != nil {
		return x, false
	}
	missing, ok := roundAll(x.Num, precision-noise)
	x.Den.Mul(den, missing)
	return x, ok
}

// denominator returns that of the simplest fraction near fixed/2^point.
func denominator(fixed *big.Int, point uint) (*big.Int, bool) {
	_, den, ok := vectors.Reconstruct(fixed, new(big.Int).Lsh(big.NewInt(1), point))
	return den, ok
}

// roundAll finds the least factor that brings all the fixed-point numbers next
// to integers, and replaces them by those integers.
func roundAll(fixed []big.Int, point uint) (*big.Int, bool) {
	factor, half := big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), point-1)
	var scaled, rounded big.Int
	round := func(x *big.Int) {
		rounded.Rsh(rounded.Add(scaled.Mul(x, factor), half), point)
	}
	for i := range fixed {
		round(&fixed[i])
		if scaled.Sub(&scaled, rounded.Lsh(&rounded, point)).BitLen() <= factor.BitLen()+2 {
			continue
		}
		more, ok := denominator(&scaled, point)
		if !ok {
			return factor, false
		}
		factor.Mul(factor, more)
	}
	for i := range fixed {
		round(&fixed[i])
		fixed[i].Set(&rounded)
	}
	return factor, true
}

// solves tests ax = b modulo a random number of 61 bits. That catches a
// residual that overflowed, or a denominator recognised by chance.
func solves(a *sparse.Matrix[int64], x rational.Vector, b []int64) bool {
	modulus := rand.Int64N(1<<60) | 1<<60 | 1
	bigModulus, rest := big.NewInt(modulus), new(big.Int)
	times := func(short int64, residue uint64) uint64 {
		high, low := bits.Mul64(uint64(short%modulus+modulus), residue)
		return bits.Rem64(high, low, uint64(modulus))
	}
	residues := make([]uint64, len(b))
	for i := range residues {
		residues[i] = rest.Mod(&x.Num[i], bigModulus).Uint64()
	}
	den := rest.Mod(x.Den, bigModulus).Uint64()
	for i := range b {
		var sum uint64
		index, values := a.Column(i)
		for k, j := range index {
			sum = (sum + times(values[k], residues[j])) % uint64(modulus)
		}
		if sum != times(b[i], den) {
			return false
		}
	}
	return true
}
