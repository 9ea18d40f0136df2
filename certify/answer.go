package certify

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/rational"
)

// checkComplementarity checks the entry's conditions for all small ε. With
// term -1 zero and no term after 0, they are the KKT conditions.
func (e *entry) checkComplementarity() error {
	bounds, all := e.bounds(e.k), len(e.terms)
	if bounds.IsFixed() {
		return e.checkAt(sidesOf(bounds)[0], "fixed")
	}
	multiplier := e.leadingMultiplier(all)
	for _, s := range sidesOf(bounds) {
		slack := 1
		if s.Finite {
			slack = e.leadingSlack(s, all)
		}
		switch {
		case slack < 0:
			return e.reject(e.k, "breaks its %s bound", s.name)
		case slack > 0 && multiplier == s.inward:
			return e.reject(e.k, "its multiplier needs it at its %s bound, and it is not", s.name)
		}
	}
	return nil
}

// checkAt checks that the value equals the bound s in every term.
func (e *entry) checkAt(s side, description string) error {
	for t := range e.terms {
		if e.value(t, s.Value) != 0 {
			return e.reject(e.k, "is off its %s bound in term %d", description, t-1)
		}
	}
	return nil
}

// checkFarkas checks that no x is feasible. The multipliers of term -1 are y
// and -Aᵀy, so Σ multiplier·value is 0 for any x. For a feasible x that sum
// would be at least Σ multiplier·bound, which is positive.
func (e *expansion) checkFarkas(ctx context.Context) error {
	for j := range e.columns {
		if x, _ := e.z(j, 0); x.Sign() != 0 {
			return e.reject(j, "is not zero in term -1 of a proof of infeasibility")
		}
	}
	total, err := e.boundSum(ctx, 0, func(int) bool { return true })
	if err == nil && total.num.Sign() <= 0 {
		return reject("the rows combined by term -1 do not contradict the bounds")
	}
	return err
}

// checkRay checks that x₀ + λx₋₁ is feasible for all λ ≥ 0, and that the
// objective falls linearly along it.
func (e *expansion) checkRay(ctx context.Context) error {
	if err := e.checkEach(ctx, (*entry).checkRayStep); err != nil {
		return err
	}
	if e.costSum(0).num.Sign() >= 0 {
		return reject("the ray does not improve the objective")
	}
	return nil
}

func (e *entry) checkRayStep() error {
	if e.isRow(e.k) && e.leadingMultiplier(len(e.terms)) != 0 {
		return e.reject(e.k, "has a multiplier in a proof of unboundedness")
	}
	if e.multiplier(0) != 0 {
		return e.reject(e.k, "Q times the ray is not zero here")
	}
	for _, s := range sidesOf(e.bounds(e.k)) {
		for t, what := range [...]string{"ray", "point"} {
			if s.Finite && e.value(t, s.Value) == -s.inward {
				return e.reject(e.k, "the %s breaks its %s bound", what, s.name)
			}
		}
	}
	return nil
}

// checkObjective checks the value of a term 0 that meets the KKT conditions.
// They give cᵀx + xᵀQx = Σ multiplier·bound, so the objective is the mean of
// that sum and cᵀx, and takes no product of two long numbers.
func (e *expansion) checkObjective(ctx context.Context, claimed rational.Number) error {
	sense, x := rational.Int(1), e.terms[constantTerm].X
	if e.model.Maximize {
		sense = sense.Neg()
	}
	var total fraction
	one := big.NewInt(1)
	if !e.model.IsLinear() {
		sense = sense.Mul(rational.New(1, 2))
		sum, err := e.boundSum(ctx, constantTerm, func(j int) bool {
			b := e.bounds(j)
			return x.Num[j].Sign() != 0 && (!b.Lower.Value.IsZero() || !b.Upper.Value.IsZero())
		})
		if err != nil {
			return err
		}
		total.addOver(sense, sum, one)
	}
	total.addOver(sense, e.costSum(constantTerm), x.Den)
	total.add(e.model.Constant, one, one)
	if !total.equals(claimed) {
		return reject("the objective is not the value of term 0")
	}
	return nil
}

// costSum returns cᵀx for term t, times the denominator of x.
func (e *expansion) costSum(t int) *fraction {
	sum, one := new(fraction), big.NewInt(1)
	for j := range e.columns {
		sum.add(e.cost(j), &e.terms[t].X.Num[j], one)
	}
	return sum
}

// boundSum returns Σ multiplier·bound for term t, over all rows and the
// columns that matter. Each multiplier's sign chooses its bound.
func (e *expansion) boundSum(ctx context.Context, t int, matters func(column int) bool) (*fraction, error) {
	var columns, rows, total fraction
	var den big.Int
	at, one := &entry{expansion: e}, big.NewInt(1)
	for k := range e.size {
		if err := interrupted(ctx); err != nil {
			return nil, err
		}
		var num *big.Int
		sum, scale := &rows, one
		switch {
		case e.isRow(k):
			num, _ = e.z(k, t)
		case matters(k):
			cost := at.moveTo(k).costIn(t)
			num = at.w(t, cost)
			sum, scale = &columns, den.Mul(cost.Den(&den), &at.scaled.scale)
		default:
			continue
		}
		for _, s := range sidesOf(e.bounds(k)) {
			if num.Sign() != s.inward {
				continue
			}
			if !s.Finite {
				return nil, e.reject(k, "its multiplier needs a finite %s bound", s.name)
			}
			sum.add(s.Value, num, scale)
		}
	}
	total.addOver(rational.Int(1), &columns, e.forColumns[t].den)
	total.addOver(rational.Int(1), &rows, e.terms[t].Y.Den)
	return &total, nil
}
