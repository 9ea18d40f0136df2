package levels

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// rayFromWitness returns the direction in which the guess's witness leaves its
// bound if that is an improving ray, and else a zero vector.
func rayFromWitness(ctx context.Context, p *optimum.Problem, guess guide.Guess) (rational.Vector, error) {
	n, m := p.Size()
	// The direction is the point of the basis when only the witness is off zero.
	edge := &optimum.Problem{
		Matrices: p.Matrices, Cost: rational.NewVector(n), Shift: rational.NewVector(m),
		Bounds: make([]model.Bounds, n+m),
	}
	edge.Bounds[guess.Witness] = model.Exactly(rational.Int(1))
	point, err := edge.Solve(ctx, guess.Basis)
	if err != nil {
		return rational.Vector{}, err
	}
	ray := point.X
	slope, _ := vectors.Dot(p.Cost, ray)
	if slope.Sign() > 0 {
		ray = vectors.Negated(ray)
	}
	if slope.Sign() == 0 || !staysFeasible(p, ray) || !padic.Apply(p.Q, ray).IsZero() {
		return rational.NewVector(n), nil
	}
	return ray, nil
}

// staysFeasible reports whether no value moves towards a bound along the ray.
func staysFeasible(p *optimum.Problem, ray rational.Vector) bool {
	rates := vectors.Concat(ray, p.Activities(ray))
	for k, b := range p.Bounds {
		sign := rates.Num[k].Sign()
		if sign < 0 && b.Lower.Finite || sign > 0 && b.Upper.Finite {
			return false
		}
	}
	return true
}

// improvingRay returns a direction in which the objective falls without end, or
// a zero vector if there is none.
func improvingRay(ctx context.Context, p *optimum.Problem, g optimum.Guide) (rational.Vector, error) {
	n, _ := p.Size()
	canImprove := func(j int) bool {
		sign := p.Cost.Num[j].Sign()
		isOpen := (sign > 0 && !p.Bounds[j].Lower.Finite) || (sign < 0 && !p.Bounds[j].Upper.Finite)
		return isOpen && p.Q.Length(j) != 1
	}
	improving := sparse.Where(n, canImprove)
	if len(improving) == 0 {
		return rational.NewVector(n), nil
	}
	if !p.IsLinear() {
		// A ray lies in the kernel of Q, and a rank modulo the prime is never too high.
		unboxed := sparse.Where(n, func(j int) bool { return !p.Bounds[j].Lower.Finite || !p.Bounds[j].Upper.Finite })
		factors, err := padic.Factor(ctx, p.Q.Select(unboxed, unboxed))
		if err != nil || factors.Rank() == len(unboxed) {
			return rational.NewVector(n), err
		}
	}
	// Only these columns lower the cost, so limits on them bound the LP.
	cone := recessionCone(p, nil)
	for _, j := range improving {
		if p.Cost.Num[j].Sign() > 0 {
			cone.Bounds[j].Lower = model.Bound{Value: rational.Int(-1), Finite: true}
		} else {
			cone.Bounds[j].Upper = model.Bound{Value: rational.Int(1), Finite: true}
		}
	}
	point, err := cone.Optimize(ctx, g, nil)
	if err != nil {
		return rational.Vector{}, err
	}
	if slope, _ := vectors.Dot(p.Cost, point.X); slope.Sign() == 0 {
		return rational.NewVector(n), nil
	}
	return point.X, nil
}

// shortestCostChange returns x₋₁: the shortest vector that makes the model
// bounded when it is added to the cost. It is the projection of -c on the rays.
func shortestCostChange(ctx context.Context, p *optimum.Problem, g optimum.Guide) (rational.Vector, error) {
	n, _ := p.Size()
	point, err := recessionCone(p, identity(n, 0)).Optimize(ctx, g, nil)
	if err != nil {
		return rational.Vector{}, err
	}
	return vectors.Reduced(ctx, point.X), nil
}

// recessionCone returns the problem of minimising p's cost, plus ½xᵀqx, over
// the directions that stay feasible for ever and on which p's Q vanishes.
func recessionCone(p *optimum.Problem, q *padic.Sparse) *optimum.Problem {
	n, _ := p.Size()
	coupled := sparse.Where(n, func(j int) bool { return p.Q.Length(j) > 1 })
	a := p.Rows().Beside(p.Q.Select(sparse.All(n), coupled)).Transpose()
	bounds := make([]model.Bounds, len(p.Bounds))
	for k, b := range p.Bounds {
		bounds[k].Lower.Finite, bounds[k].Upper.Finite = b.Lower.Finite, b.Upper.Finite
		if k < n && p.Q.Length(k) == 1 { // its row of Q says only that it is zero
			bounds[k] = model.Exactly(rational.Number{})
		}
	}
	bounds = append(bounds, slices.Repeat([]model.Bounds{model.Exactly(rational.Number{})}, len(coupled))...)
	return &optimum.Problem{
		Matrices: optimum.NewMatrices(a, q), Cost: p.Cost, Shift: rational.NewVector(a.Rows), Bounds: bounds,
	}
}

// FirstFeasible returns x₀ + t·x₋₁ for the least t ≥ 0 that meets the bounds,
// once the rows are shifted by y₋₁. Where there is a ray, x₀ alone need not.
func FirstFeasible(m *model.Model, pole, constant certify.Term) rational.Vector {
	p := optimum.FromModel(m)
	p.Shift = pole.Y
	values := vectors.Concat(constant.X, p.RowValues(constant.X, sparse.All(len(m.Rows))))
	rates := vectors.Concat(pole.X, p.Activities(pole.X))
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
