package certify

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/rational"
)

// constantTerm is the index of the term of power 0, to which costs and bounds belong.
const constantTerm = 1

// An expansion is a system with the terms of z.
type expansion struct {
	*system
	terms               []Term
	forColumns, forRows []blend // one for each term
	work                int
	rounded             *expansion // nil, or the same with each number rounded: see wSign
}

// A blend brings the three vectors that make up term t of w, which are x and y
// of term t and the entry's own part of term t-1, to the denominator den. The
// multiplier of a vector that plays no part is nil.
type blend struct {
	den            *big.Int
	x, y, previous *big.Int
}

func newExpansion(ctx context.Context, s *system, terms []Term) (*expansion, error) {
	blends := make([]blend, 2*len(terms))
	e := &expansion{system: s, terms: terms, forColumns: blends[:len(terms)], forRows: blends[len(terms):]}
	one, linear := big.NewInt(1), s.model.IsLinear()
	var lastX, lastY *big.Int
	for t, term := range terms {
		if err := interrupted(ctx); err != nil {
			return nil, err
		}
		x, y := denominatorUnlessZero(term.X), denominatorUnlessZero(term.Y)
		e.forRows[t] = newBlend(one, x, nil, lastY)
		if linear {
			e.forColumns[t] = newBlend(one, nil, y, lastX)
		} else {
			e.forColumns[t] = newBlend(one, x, y, lastX)
		}
		e.work += len(s.cells) * (len(e.forRows[t].den.Bits()) + len(e.forColumns[t].den.Bits()))
		lastX, lastY = x, y
	}
	return e, nil
}

func denominatorUnlessZero(v rational.Vector) *big.Int {
	if v.IsZero() {
		return nil
	}
	return v.Den
}

func newBlend(one, x, y, previous *big.Int) blend {
	den := one
	for _, part := range [...]*big.Int{x, y, previous} {
		if part != nil {
			den = commonMultiple(den, part)
		}
	}
	multiplier := func(part *big.Int) *big.Int {
		switch {
		case part == nil:
			return nil
		case part.Cmp(den) == 0:
			return one
		}
		return new(big.Int).Quo(den, part)
	}
	return blend{den, multiplier(x), multiplier(y), multiplier(previous)}
}

func (e *expansion) blend(k, t int) *blend {
	if e.isRow(k) {
		return &e.forRows[t]
	}
	return &e.forColumns[t]
}

// z returns term t of z[k] as a numerator and a denominator.
func (e *expansion) z(k, t int) (num, den *big.Int) {
	if e.isRow(k) {
		return &e.terms[t].Y.Num[k-e.columns], e.terms[t].Y.Den
	}
	return &e.terms[t].X.Num[k], e.terms[t].X.Den
}

// checkEach applies check to every column and row.
func (e *expansion) checkEach(ctx context.Context, check func(*entry) error) error {
	return forEach(ctx, e.size, e.work, func() func(int) error {
		at := &entry{expansion: e}
		return func(k int) error { return check(at.moveTo(k)) }
	})
}
