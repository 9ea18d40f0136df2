package boxqp

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

var errSingular = fmt.Errorf("%w: a singular system", errBreakdown)

// stationary returns the exact x that is zero outside the chosen variables and
// has (q + Mx)[i] = 0 at them.
func (p *problem) stationary(ctx context.Context, chosen []bool) (rational.Vector, error) {
	parts := p.parts(chosen)
	pieces := make([]rational.Vector, len(parts))
	for k, part := range parts {
		var err error
		if pieces[k], err = part.solveSystem(ctx, vectors.Negated(rational.VectorOf(part.q))); err != nil {
			return rational.Vector{}, err
		}
	}
	return join(ctx, parts, pieces, p.size())
}

// solveSystem solves Mx = b for an irreducible M. On a long chain of free
// variables, the continuants halve the time of the whole solve.
func (p *problem) solveSystem(ctx context.Context, b rational.Vector) (x rational.Vector, err error) {
	if p.isTridiagonal() {
		return p.solveTridiagonal(ctx, b)
	}
	err = padic.WithKernel(ctx, p.m, func(k *padic.Kernel) (err error) {
		if len(k.Free) > 0 {
			_, err = k.Vector(ctx, k.Free[0]) // proves that M is singular, and not only modulo the prime
			return cmp.Or(err, errSingular)
		}
		x, err = k.Solve(ctx, b)
		return err
	})
	return x, err
}

// A band is one equation of a tridiagonal system, cleared of fractions.
type band struct{ before, diagonal, after, rhs *big.Int }

func (p *problem) bands(b rational.Vector) []band {
	bands := make([]band, p.size())
	for i := range bands {
		row := rational.VectorOf([]rational.Number{p.m.At(i-1, i), p.diagonal[i], p.m.At(i+1, i)})
		bands[i] = band{&row.Num[0], &row.Num[1], &row.Num[2], new(big.Int).Mul(&b.Num[i], row.Den)}
	}
	return bands
}

// solveTridiagonal takes O(n) products of a long and a short number. Eliminating
// from the last equation up leaves det·x[0] = num, where det is the last of the
// continuants, the trailing principal minors. Each equation in turn then gives
// the next numerator over det.
func (p *problem) solveTridiagonal(ctx context.Context, b rational.Vector) (rational.Vector, error) {
	bands := p.bands(b)
	det, previous, num := big.NewInt(1), new(big.Int), new(big.Int)
	var left, right, coupling big.Int
	for i, e := range slices.Backward(bands) {
		if err := ctx.Err(); err != nil {
			return rational.Vector{}, err
		}
		if i+1 < len(bands) {
			coupling.Mul(e.after, bands[i+1].before)
		}
		num.Sub(left.Mul(e.rhs, det), right.Mul(e.after, num))
		previous.Sub(left.Mul(e.diagonal, det), right.Mul(&coupling, previous))
		det, previous = previous, det
	}
	if det.Sign() == 0 {
		return rational.Vector{}, errSingular
	}
	if det.Sign() < 0 {
		det.Neg(det)
		num.Neg(num)
	}
	x := rational.NewVector(len(bands))
	x.Num[0].Set(num)
	for i, e := range bands[:len(bands)-1] {
		if err := ctx.Err(); err != nil {
			return rational.Vector{}, err
		}
		left.Sub(left.Mul(e.rhs, det), right.Mul(e.diagonal, &x.Num[i]))
		if i > 0 {
			left.Sub(&left, right.Mul(e.before, &x.Num[i-1]))
		}
		x.Num[i+1].Quo(&left, e.after)
	}
	x.Den.Mul(det, b.Den)
	return x, nil
}

// kernel returns the v with Mv = 0 whose last entry is 1. The rest of M must be regular.
func (p *problem) kernel(ctx context.Context) (rational.Vector, error) {
	n := p.size()
	bordered := p.withCosts(p.m.DenseColumn(n - 1))
	v, err := bordered.stationary(ctx, allBut(n, n-1))
	if err != nil {
		return v, err
	}
	if bordered.gradientSign(n-1, v) != 0 {
		return v, errBreakdown
	}
	v.Num[n-1].Set(v.Den)
	return v, nil
}

// isPositive reports whether every entry of v is.
func isPositive(v rational.Vector) bool {
	return !slices.ContainsFunc(v.Num, func(x big.Int) bool { return x.Sign() <= 0 })
}
