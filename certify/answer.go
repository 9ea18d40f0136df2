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
		slack := 1 // the sign of the distance to an infinite bound
		if s.Finite {
			slack = e.leadingSlack(s, all)
		}
		switch {
		case slack < 0:
			return e.reject(e.k, "breaks its %s bound", s.name)
		case !s.Finite && multiplier == s.inward:
			return e.reject(e.k, "its multiplier has the wrong sign, as it has no %s bound", s.name)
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
	x := e.terms[poleTerm].X
	for j := range x.Num {
		if x.Num[j].Sign() != 0 {
			return e.reject(j, "is not zero in term -1 of a proof of infeasibility")
		}
	}
	var total fraction
	at := &entry{expansion: e}
	for k := range e.size {
		if err := interrupted(ctx); err != nil {
			return err
		}
		num, den := at.moveTo(k).farkasMultiplier()
		for _, s := range sidesOf(e.bounds(k)) {
			if num.Sign() != s.inward {
				continue
			}
			if !s.Finite {
				return e.reject(k, "its multiplier needs a finite %s bound", s.name)
			}
			total.add(s.Value, num, den)
		}
	}
	if total.num.Sign() <= 0 {
		return reject("the rows combined by term -1 do not contradict the bounds")
	}
	return nil
}

// farkasMultiplier returns term -1 of the multiplier, times the denominator of y. Its x must be zero.
func (e *entry) farkasMultiplier() (num, den *big.Int) {
	if e.isRow(e.k) {
		return e.numerator(e.k, poleTerm), big.NewInt(1)
	}
	return e.w(e.expansion, poleTerm, rational.Number{}), &e.scaled.scale
}

// checkRay checks that x₀ + λx₋₁ is feasible for all λ ≥ 0, and that the
// objective falls linearly along it.
func (e *expansion) checkRay(ctx context.Context) error {
	if err := e.checkEach(ctx, (*entry).checkRayStep); err != nil {
		return err
	}
	slope := dot(e.cost, e.terms[poleTerm].X)
	if slope.num.Sign() >= 0 {
		return reject("the ray does not improve the objective")
	}
	return nil
}

func (e *entry) checkRayStep() error {
	if e.isRow(e.k) && e.leadingMultiplier(len(e.terms)) != 0 {
		return e.reject(e.k, "has a multiplier in a proof of unboundedness")
	}
	if e.multiplier(poleTerm) != 0 {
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
