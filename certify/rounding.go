package certify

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
	isLong := func(b blend) bool { return b.den.BitLen() > longBits }
	if !slices.ContainsFunc(e.forColumns, isLong) && !slices.ContainsFunc(e.forRows, isLong) {
		return nil
	}
	terms := make([]Term, len(e.terms))
	err := forEach(ctx, len(terms), e.work, func() func(int) error {
		return func(t int) error {
			terms[t] = Term{X: rounded(e.terms[t].X), Y: rounded(e.terms[t].Y)}
			return nil
		}
	})
	if err == nil {
		e.rounded, err = newExpansion(ctx, e.system, terms)
	}
	return err
}

func rounded(v rational.Vector) rational.Vector {
	if v.IsZero() {
		return v
	}
	short := rational.Vector{Num: make([]big.Int, v.Len()), Den: big.NewInt(1 << roundedBits)}
	var scaled, quotient, rest big.Int
	for i := range v.Num {
		quotient.QuoRem(scaled.Lsh(&v.Num[i], roundedBits), v.Den, &rest)
		short.Num[i].Set(&quotient)
	}
	return short
}

// wSign returns the sign of w. Most signs are clear from the rounded terms:
// rounding moves each number by less than one over the blend's denominator, so
// it moves w by less than the magnitudes of the row of M + εI add up to.
func (e *entry) wSign(t int, constant rational.Number) int {
	if e.rounded != nil && e.blend(e.k, t).den.BitLen() > longBits {
		estimate := e.w(e.rounded, t, constant)
		doubt := e.part.Set(&e.scaled.scale)
		for p := range e.scaled.values {
			doubt.Add(doubt, e.scratch.Abs(&e.scaled.values[p]))
		}
		if estimate.CmpAbs(e.scratch.Mul(doubt, constant.Den(&e.factor))) >= 0 {
			return estimate.Sign()
		}
	}
	return e.w(e.expansion, t, constant).Sign()
}
