package convexity

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// obviousDirection looks for negative curvature on one column, or on two.
// It returns an empty vector if it finds none. In a block of several columns, the
// diagonal is then positive.
func (b *block) obviousDirection(ctx context.Context) rational.Vector {
	on := func(i, j int, xi, xj rational.Number) rational.Vector {
		x := make([]rational.Number, b.size())
		x[i], x[j] = xi, xj
		return b.simplify(ctx, rational.VectorOf(x))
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
			break
		}
		i, j, value := q.I, q.J, q.Value.Float64()
		if i == j || 2*value*value < diagonal[i]*diagonal[j] { // the factor 2 is far above any rounding error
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
	return rational.Vector{}
}

// simplify returns an integer direction of negative curvature near the one given, in small integers if it can.
func (b *block) simplify(ctx context.Context, d rational.Vector) rational.Vector {
	largest := slices.MaxFunc(d.Num, func(x, y big.Int) int { return x.CmpAbs(&y) })
	scaled := rational.Vector{Num: d.Num, Den: new(big.Int).Abs(&largest)}
	if rounded := b.roundDirection(ctx, vectors.Floats[float64](scaled)); rounded.Len() > 0 {
		return rounded
	}
	return rational.Vector{Num: d.Num, Den: big.NewInt(1)}
}

// roundDirection returns the coarsest rounding of x whose curvature is negative, or an empty vector.
func (b *block) roundDirection(ctx context.Context, x []float64) rational.Vector {
	const growth, finest = 1.5, 1 << 60 // of the largest entry, which must fit in an int64
	for scale := 1.0; x != nil && scale < finest && ctx.Err() == nil; scale = math.Ceil(growth * scale) {
		if d := integers(x, scale); b.curvesDown(d) {
			return d
		}
	}
	return rational.Vector{}
}

// integers rounds the multiple of x whose largest entry is scale. It returns
// zeros if there is no such multiple.
func integers(x []float64, scale float64) rational.Vector {
	peak := slices.MaxFunc(x, func(u, v float64) int { return cmp.Compare(math.Abs(u), math.Abs(v)) })
	rounded := rational.NewVector(len(x))
	if peak == 0 || math.IsInf(peak, 0) || slices.ContainsFunc(x, math.IsNaN) {
		return rounded
	}
	for j, value := range x {
		rounded.Num[j].SetInt64(int64(math.Round(value / peak * scale)))
	}
	return rounded
}
