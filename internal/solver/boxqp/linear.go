package boxqp

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/matrix"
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

// solveSystem solves Mx = b for an irreducible M, by the quickest method that applies.
func (p *problem) solveSystem(ctx context.Context, b rational.Vector) (rational.Vector, error) {
	if p.isTridiagonal() {
		return p.solveTridiagonal(ctx, b)
	}
	if x, ok := p.solveDense(ctx, b); ok {
		return x, nil
	}
	return p.solveGeneral(ctx, b)
}

func (p *problem) solveGeneral(ctx context.Context, b rational.Vector) (rational.Vector, error) {
	entries := make([]matrix.Entry, 0, len(p.m.Index))
	for i := range p.size() {
		index, values := p.m.Column(i)
		for k, j := range index {
			entries = append(entries, matrix.Entry{Row: i, Column: int(j), Value: values[k]})
		}
	}
	m, err := matrix.Sparse(p.size(), p.size(), entries)
	if err != nil {
		return rational.Vector{}, err
	}
	rank, err := m.Rank(ctx)
	if err != nil {
		return rational.Vector{}, err
	}
	if rank < p.size() {
		return rational.Vector{}, errSingular
	}
	return m.Solve(ctx, b)
}

func (p *problem) solveDense(ctx context.Context, b rational.Vector) (rational.Vector, bool) {
	const sparseRow = 6 // with shorter rows than this, sparse factors stay sparse
	if len(p.m.Index) < sparseRow*p.size() {
		return rational.Vector{}, false
	}
	entries, scale, ok := shortIntegers(p.m.Value)
	if !ok {
		return rational.Vector{}, false
	}
	rhs := make([]int64, b.Len())
	for i := range rhs {
		if !b.Num[i].IsInt64() {
			return rational.Vector{}, false
		}
		rhs[i] = b.Num[i].Int64()
	}
	x, ok := padic.SolveDefinite(ctx, sparse.WithValues(p.m, entries), rhs)
	if ok {
		rescale(x, rational.FromFraction(big.NewInt(scale), b.Den))
	}
	return x, ok
}

// shortIntegers returns the values times their common denominator, if all that fits in words.
func shortIntegers(values []rational.Number) (integers []int64, scale int64, ok bool) {
	scale = 1
	for k := range values {
		_, den, fits := values[k].Int64s()
		if fits && scale%den != 0 {
			_, missing, _ := rational.New(scale, den).Int64s()
			scale, fits = product(scale, missing)
		}
		if !fits {
			return nil, 0, false
		}
	}
	integers = make([]int64, len(values))
	for k := range values {
		num, den, _ := values[k].Int64s()
		if integers[k], ok = product(num, scale/den); !ok {
			return nil, 0, false
		}
	}
	return integers, scale, true
}

// rescale multiplies x, in place, by a positive factor.
func rescale(x rational.Vector, factor rational.Number) {
	x.Den.Mul(x.Den, factor.Den(new(big.Int)))
	num := factor.Num(new(big.Int))
	if num.BitLen() > 1 {
		for i := range x.Num {
			x.Num[i].Mul(&x.Num[i], num)
		}
	}
}

// A band is one equation of a tridiagonal system, cleared of fractions.
type band struct{ before, diagonal, after, rhs *big.Int }

func (p *problem) bands(b rational.Vector) []band {
	bands := make([]band, p.size())
	for i := range bands {
		var entries [3]rational.Number
		index, values := p.m.Column(i)
		for k, j := range index {
			entries[int(j)-i+1] = values[k]
		}
		row := rational.VectorOf(entries[:])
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
	lastColumn := make([]rational.Number, n)
	index, values := p.m.Column(n - 1)
	for k, j := range index {
		lastColumn[j] = values[k]
	}
	bordered := p.withCosts(lastColumn)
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
