package certify

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/rational"
)

// checkObjective checks that num/den is the value of a term 0 that meets the KKT conditions.
func (e *expansion) checkObjective(ctx context.Context, num, den *big.Int) error {
	var value *fraction
	var err error
	if e.model.IsLinear() {
		value = dot(e.cost, e.terms[constantTerm].X)
	} else if value, err = e.quadraticObjective(ctx); err != nil {
		return err
	}
	sense, one := rational.Int(1), big.NewInt(1)
	if e.model.Maximize {
		sense = sense.Neg()
	}
	value.add(sense.Mul(e.model.Constant), one, one)
	if value.add(sense.Neg(), num, den); value.num.Sign() != 0 {
		return reject("the objective is not the value of term 0")
	}
	return nil
}

// quadraticObjective returns cᵀx + ½xᵀQx without a product of two long numbers.
//
// Let b be x on the columns that sit at a bound and 0 elsewhere, and h the
// bounds at which y holds the rows. The multipliers c + Qx - Aᵀy vanish where x
// differs from b, and yᵀAx = yᵀh. So twice the objective is
//
//	cᵀb + (c + Qb)ᵀx - (Ab - h)ᵀy.
func (e *expansion) quadraticObjective(ctx context.Context) (*fraction, error) {
	held, weights := make([]rational.Number, e.size), make([]rational.Number, e.size)
	err := e.checkEach(ctx, func(at *entry) error {
		held[at.k] = at.heldBound()
		return nil
	})
	if err != nil {
		return nil, err
	}
	b := rational.VectorOf(held[:e.columns])
	atBounds, err := newExpansion(ctx, e.system, []Term{{X: b}})
	if err != nil {
		return nil, err
	}
	err = e.checkEach(ctx, func(at *entry) error {
		if z, _ := e.z(at.k, constantTerm); z.Sign() == 0 {
			return nil
		}
		if weights[at.k] = e.cost(at.k); e.isRow(at.k) {
			weights[at.k] = held[at.k].Neg()
		}
		if blend := atBounds.blend(at.k, 0); blend.x != nil {
			num := at.w(atBounds, 0, rational.Number{})
			weights[at.k] = weights[at.k].Add(rational.FromFraction(num, new(big.Int).Mul(blend.den, &at.scaled.scale)))
		}
		return nil
	})
	var total fraction
	for _, part := range [...]*fraction{
		dot(e.cost, b),
		dot(func(j int) rational.Number { return weights[j] }, e.terms[constantTerm].X),
		dot(func(i int) rational.Number { return weights[e.columns+i].Neg() }, e.terms[constantTerm].Y),
	} {
		total.add(rational.New(1, 2), &part.num, &part.den)
	}
	return &total, err
}

// heldBound returns the entry's part of b or h.
func (e *entry) heldBound() rational.Number {
	for _, s := range sidesOf(e.bounds(e.k)) {
		if e.isRow(e.k) && e.multiplier(constantTerm) == s.inward || !e.isRow(e.k) && s.Finite && e.value(constantTerm, s.Value) == 0 {
			return s.Value
		}
	}
	return rational.Number{}
}
