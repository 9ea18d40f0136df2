package certify

// Terms can have a million digits, yet most signs of w are far from a close call.
// So each number is first cut to a few binary places, which moves it by less than
// one unit of the last. That moves w[k] by less than as many units as the
// magnitudes in row k of M + εI add up to. An estimate at least that far from zero
// has the true sign. Any other, and so every true zero, is computed in full.

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

const (
	roundedBits = 40  // binary places that a rounded number keeps
	longBits    = 512 // a denominator that makes rounding worth its cost
)

// round prepares e.rounded if the terms are long.
func (e *expansion) round(ctx context.Context) error {
	isLong := func(den wDenominator) bool { return den.common.BitLen() > longBits }
	if !slices.ContainsFunc(e.forColumns, isLong) && !slices.ContainsFunc(e.forRows, isLong) {
		return nil
	}
	terms := make([]Term, len(e.terms))
	err := runTasks(ctx, len(terms), e.work, func() func(int) error {
		return func(t int) error {
			terms[t] = Term{X: rounded(e.terms[t].X), Y: rounded(e.terms[t].Y)}
			return nil
		}
	})
	if err != nil {
		return err
	}
	e.rounded, err = newExpansion(ctx, e.system, terms)
	return err
}

func rounded(v rational.Vector) rational.Vector {
	if v.IsZero() {
		return v
	}
	short := rational.Vector{Num: make([]big.Int, v.Len()), Den: big.NewInt(1 << roundedBits)}
	var scaled, quotient, rest big.Int
	for i := range v.Num {
		scaled.Lsh(&v.Num[i], roundedBits)
		quotient.QuoRem(&scaled, v.Den, &rest)
		short.Num[i].Set(&quotient)
	}
	return short
}

// wSign returns the sign of constant plus term t of ((M + εI)z)[k].
func (e *entry) wSign(t int, constant rational.Number) int {
	if e.rounded != nil && e.wDenominator(e.k, t).common.BitLen() > longBits {
		estimate := e.w(e.rounded, t, constant)
		if estimate.CmpAbs(e.errorBound(constant)) >= 0 {
			return estimate.Sign()
		}
	}
	return e.w(e.expansion, t, constant).Sign()
}

// errorBound returns more than rounding can move the result of w, whose row must be loaded.
func (e *entry) errorBound(constant rational.Number) *big.Int {
	magnitudes := e.part.Set(&e.scaled.scale) // the 1 of εI
	for p := range e.scaled.values {
		magnitudes.Add(magnitudes, e.scratch.Abs(&e.scaled.values[p]))
	}
	return e.scratch.Mul(magnitudes, constant.Den(&e.factor))
}
