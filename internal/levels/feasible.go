package levels

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/exact"
	"github.com/uso-exact/uso/internal/matrix"
	"github.com/uso-exact/uso/internal/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// FirstFeasible returns x₀ + t·x₋₁ for the least t ≥ 0 that meets the bounds,
// once the rows are shifted by y₋₁. Where there is a ray, x₀ alone need not.
func FirstFeasible(ctx context.Context, m *model.Model, pole, constant certify.Term) rational.Vector {
	p := exact.FromModel(m)
	p.Shift = pole.Y
	values := matrix.Concat(ctx, constant.X, p.RowValues(ctx, constant.X, sparse.All(len(m.Rows))))
	rates := matrix.Concat(ctx, pole.X, p.RowForms().Apply(ctx, pole.X))
	r := exact.NewReadings(len(p.Bounds))
	var t rational.Number
	for k, bounds := range p.Bounds {
		if r.ReadValue(k, bounds, values, k); r.AboveLower[k] >= 0 && r.BelowUpper[k] >= 0 {
			continue
		}
		broken := bounds.Lower.Value
		if r.BelowUpper[k] < 0 {
			broken = bounds.Upper.Value
		}
		if needed := broken.Sub(values.At(k)).Quo(rates.At(k)); needed.Cmp(t) > 0 {
			t = needed
		}
	}
	step := rational.Vector{Num: make([]big.Int, len(m.Columns)), Den: t.Den(new(big.Int))}
	step.Den.Mul(step.Den, pole.X.Den)
	length := t.Num(new(big.Int))
	for j := range step.Num {
		step.Num[j].Mul(&pole.X.Num[j], length)
	}
	return matrix.Sum(ctx, constant.X, step)
}
