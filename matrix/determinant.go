package matrix

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// Determinant returns the determinant of a square matrix.
func (a *Matrix) Determinant(ctx context.Context) (rational.Number, error) {
	rows, columns := a.Size()
	if rows != columns {
		return rational.Number{}, fmt.Errorf("%w: a %d×%d matrix has no determinant", ErrShape, rows, columns)
	}
	var determinant rational.Number
	err := a.withFactors(ctx, func(f *factors) error {
		if len(f.columns) < columns {
			// One kernel vector proves that it is zero.
			_, err := f.Vector(ctx, f.Free[0])
			return err
		}
		num, err := f.integerDeterminant(ctx)
		if err != nil {
			return err
		}
		den := big.NewInt(1)
		for _, scale := range f.forms.Scale {
			den.Mul(den, scale.Num(new(big.Int)))
		}
		determinant = rational.FromFraction(num, den)
		return nil
	})
	return determinant, err
}

// integerDeterminant returns the determinant of the non-singular matrix once
// its rows are cleared of fractions.
//
// For a large matrix this is the method of Abbott, Bronstein and Mulders. By
// Cramer's rule the denominator of any solution divides the determinant, and
// for a random right-hand side it is usually most of it. The cofactor comes
// from its residues modulo as many primes as Hadamard's bound asks for.
func (f *factors) integerDeterminant(ctx context.Context) (*big.Int, error) {
	if f.small != nil {
		return f.small.Determinant(), nil
	}
	divisor, err := f.determinantDivisor(ctx)
	if err != nil {
		return nil, err
	}
	integers := f.forms.Integers
	cofactorBits := min(hadamardBits(integers), hadamardBits(integers.Transpose())) - (divisor.BitLen() - 1)
	cofactor, modulus := new(big.Int), big.NewInt(1)
	for modulus.BitLen() <= cofactorBits+1 {
		lu, err := padic.Factor(padic.WithFreshPrime(ctx), integers)
		if err != nil {
			return nil, err
		}
		residue, prime := lu.Determinant()
		// Add the multiple of modulus that makes divisor·cofactor ≡ residue.
		step := new(big.Int).Mul(divisor, modulus)
		if step.ModInverse(step, prime) == nil {
			continue // the prime came before, or divides the divisor
		}
		residue.Sub(residue, new(big.Int).Mul(divisor, cofactor))
		step.Mod(step.Mul(step, residue), prime)
		cofactor.Add(cofactor, step.Mul(step, modulus))
		modulus.Mul(modulus, prime)
	}
	if cofactor.Cmp(new(big.Int).Rsh(modulus, 1)) > 0 {
		cofactor.Sub(cofactor, modulus)
	}
	return cofactor.Mul(cofactor, divisor), nil
}

// determinantDivisor returns the least denominator of the solution for a
// right-hand side that is integer once the rows are.
func (f *factors) determinantDivisor(ctx context.Context) (*big.Int, error) {
	const largestEntry = 1 << 20 // a prime factor q then cancels with a chance of about 1/q, or 2⁻²⁰
	b := make([]rational.Number, len(f.rows))
	for i := range b {
		b[i] = rational.Int(rand.Int64N(largestEntry)).Quo(f.forms.Scale[i])
	}
	x, err := f.Solve(ctx, rational.VectorOf(b))
	if err != nil {
		return nil, err
	}
	x = vectors.Reduced(ctx, x)
	return x.Den, ctx.Err()
}

// hadamardBits returns an n for which the product of the lengths of the
// integer columns, none of them zero, is below 2ⁿ.
func hadamardBits(integers *padic.Sparse) int {
	const mantissaBits = 53
	var bits float64
	var squares, entry big.Int
	for j := range integers.Columns() {
		squares.SetInt64(0)
		_, values := integers.Column(j)
		for _, value := range values {
			value.Num(&entry)
			squares.Add(&squares, entry.Mul(&entry, &entry))
		}
		dropped := max(squares.BitLen()-mantissaBits, 0)
		leading, _ := squares.Rsh(&squares, uint(dropped)).Float64()
		bits += (math.Log2(leading) + float64(dropped)) / 2
	}
	const roundingMargin = 1 + 1e-6 // far above the errors of the logarithms and of their sum
	return int(bits*roundingMargin) + 2
}
