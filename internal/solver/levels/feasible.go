package levels

import (
	"math/big"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// FirstFeasible returns x₀ + t·x₋₁ for the least t ≥ 0 that meets the bounds,
// once the rows are shifted by y₋₁. Where there is a ray, x₀ alone need not.
func FirstFeasible(m *model.Model, pole, constant certify.Term) rational.Vector {
	p := optimum.FromModel(m)
	p.Shift = pole.Y
	values := vectors.Concat(constant.X, p.RowValues(constant.X, sparse.All(len(m.Rows))))
	rates := vectors.Concat(pole.X, p.RowForms().Apply(pole.X))
	r := optimum.NewReadings(len(p.Bounds))
	// t is longest/per · rates.Den/values.Den. Comparing these unreduced
	// fractions needs no gcd, which for each entry of a long term would be slow.
	longest, per, roughly := new(big.Int), big.NewInt(1), 0.0
	for k, bounds := range p.Bounds {
		r.ReadValue(k, bounds, values, k)
		if r.AboveLower[k] >= 0 && r.BelowUpper[k] >= 0 {
			continue
		}
		broken := bounds.Lower.Value
		if r.BelowUpper[k] < 0 {
			broken = bounds.Upper.Value
		}
		gap, rate := broken.Num(new(big.Int)), broken.Den(new(big.Int))
		gap.Mul(gap, values.Den).Sub(gap, product(rate, &values.Num[k])).Abs(gap)
		rate.Mul(rate, &rates.Num[k]).Abs(rate)
		// A ratio that is plainly below the longest so far needs no exact comparison.
		const plainlyBelow = 0.999
		ratio := optimum.Reading(rational.Vector{Num: []big.Int{*gap}, Den: rate}, 0)
		if ratio >= plainlyBelow*roughly && product(gap, per).Cmp(product(longest, rate)) > 0 {
			longest, per, roughly = gap, rate, ratio
		}
	}
	t := rational.FromFraction(product(longest, rates.Den), product(per, values.Den))
	step := rational.Vector{Num: make([]big.Int, len(m.Columns)), Den: product(t.Den(new(big.Int)), pole.X.Den)}
	length := t.Num(new(big.Int))
	machine.InParallel(len(step.Num), vectors.ProductCost(pole.X.Den, length), func(from, to int) {
		for j := from; j < to; j++ {
			step.Num[j].Mul(&pole.X.Num[j], length)
		}
	})
	return vectors.Sum(constant.X, step)
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
