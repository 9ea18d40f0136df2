package convexity

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

// obviousDirection looks for negative curvature on one column, or on two.
// When it finds none in a block of several columns, the diagonal is positive.
func (b *block) obviousDirection(ctx context.Context) []big.Int {
	on := func(i, j int, xi, xj rational.Number) []big.Int {
		x := make([]rational.Number, b.size())
		x[i], x[j] = xi, xj
		return b.simplify(ctx, rational.VectorOf(x).Num)
	}
	one := rational.Int(1)
	diagonal := make([]float64, b.size())
	for j, value := range b.diagonal {
		diagonal[j] = value.Float64()
		if value.Sign() < 0 {
			return on(j, j, one, one)
		}
	}
	for _, q := range b.entries {
		if ctx.Err() != nil {
			return nil
		}
		i, j, value := q.I, q.J, q.Value.Float64()
		if i == j || 2*value*value < diagonal[i]*diagonal[j] {
			continue
		}
		if q.Value.Mul(q.Value).Cmp(b.diagonal[i].Mul(b.diagonal[j])) <= 0 {
			continue
		}
		if b.diagonal[i].IsZero() {
			i, j = j, i
		}
		if b.diagonal[i].IsZero() {
			return on(i, j, one, q.Value.Neg().Quo(q.Value.Abs()))
		}
		return on(i, j, q.Value.Neg(), b.diagonal[i])
	}
	return nil
}

// simplify returns a direction of negative curvature near the one given, in small integers if it can.
func (b *block) simplify(ctx context.Context, exact []big.Int) []big.Int {
	largest := slices.MaxFunc(exact, func(x, y big.Int) int { return x.CmpAbs(&y) })
	direction := rational.Vector{Num: exact, Den: new(big.Int).Abs(&largest)}
	x := make([]float64, b.size())
	for j := range x {
		x[j] = direction.Float64(j)
	}
	rounded := b.roundDirection(ctx, x)
	if rounded != nil {
		return rounded
	}
	return exact
}

// roundDirection returns the coarsest rounding of x whose curvature is negative, or nil.
func (b *block) roundDirection(ctx context.Context, x []float64) []big.Int {
	if x == nil {
		return nil
	}
	unit := slices.MaxFunc(x, func(u, v float64) int { return cmp.Compare(math.Abs(u), math.Abs(v)) })
	rounded := make([]big.Int, len(x))
	for size := 1.0; size < 1<<60 && ctx.Err() == nil; size = math.Ceil(1.5 * size) {
		for j := range x {
			rounded[j].SetInt64(int64(math.Round(x[j] / unit * size)))
		}
		if b.curvesDown(rounded) {
			return rounded
		}
	}
	return nil
}

// curvesDown reports whether xᵀQx < 0.
func (b *block) curvesDown(x []big.Int) bool {
	if b.integers == nil {
		values := make([]rational.Number, len(b.entries))
		for p, q := range b.entries {
			values[p] = q.Value
		}
		b.integers = rational.VectorOf(values).Num
	}
	var sum, pair, term big.Int
	for p, q := range b.entries {
		sum.Add(&sum, term.Mul(pair.Mul(&x[q.I], &x[q.J]), &b.integers[p]))
		if q.I != q.J {
			sum.Add(&sum, &term)
		}
	}
	return sum.Sign() < 0
}
