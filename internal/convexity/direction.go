package convexity

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

// obviousDirection looks for negative curvature on one column, or on two.
// When it finds none in a block of several columns, the diagonal is positive.
func (b *block) obviousDirection() []big.Int {
	on := func(i, j int, xi, xj rational.Number) []big.Int {
		x := make([]rational.Number, b.size())
		x[i], x[j] = xi, xj
		return b.simplify(rational.VectorOf(x))
	}
	one := rational.Int(1)
	diagonal := make([]float64, b.size())
	for j, value := range b.diagonal {
		if diagonal[j] = value.Float64(); value.Sign() < 0 {
			return on(j, j, one, one)
		}
	}
	for _, q := range b.entries {
		i, j, value := q.I, q.J, q.Value.Float64()
		if i == j || 2*value*value < diagonal[i]*diagonal[j] || q.Value.Mul(q.Value).Cmp(b.diagonal[i].Mul(b.diagonal[j])) <= 0 {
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
func (b *block) simplify(direction rational.Vector) []big.Int {
	largest := slices.MaxFunc(direction.Num, func(x, y big.Int) int { return x.CmpAbs(&y) })
	direction.Den = new(big.Int).Abs(&largest)
	x := make([]float64, b.size())
	for j := range x {
		x[j] = direction.Float64(j)
	}
	if rounded := b.roundDirection(x); rounded != nil {
		return rounded
	}
	return direction.Num
}

// roundDirection returns the coarsest rounding of x whose curvature is negative, or nil.
func (b *block) roundDirection(x []float64) []big.Int {
	if x == nil {
		return nil
	}
	unit := slices.MaxFunc(x, func(u, v float64) int { return cmp.Compare(math.Abs(u), math.Abs(v)) })
	rounded := make([]int64, len(x))
	for size := 1.0; size < 1<<60; size = math.Ceil(1.5 * size) {
		for j := range x {
			rounded[j] = int64(math.Round(x[j] / unit * size))
		}
		if b.curvesDown(rounded) {
			direction := make([]big.Int, len(x))
			for j, value := range rounded {
				direction[j].SetInt64(value)
			}
			return direction
		}
	}
	return nil
}

// curvesDown reports whether xᵀQx < 0. A float sum only saves it the exact one.
func (b *block) curvesDown(x []int64) bool {
	const clearlyPositive = 1e-9
	times := func(i, j int) int64 {
		if i == j {
			return 1
		}
		return 2
	}
	var estimate, magnitude float64
	for _, q := range b.entries {
		term := q.Value.Float64() * float64(x[q.I]) * float64(x[q.J]) * float64(times(q.I, q.J))
		estimate, magnitude = estimate+term, magnitude+math.Abs(term)
	}
	if estimate > clearlyPositive*magnitude {
		return false
	}
	var sum rational.Number
	for _, q := range b.entries {
		sum = sum.Add(rational.Int(x[q.I]).Mul(rational.Int(x[q.J])).Mul(q.Value).Mul(rational.Int(times(q.I, q.J))))
	}
	return sum.Sign() < 0
}
