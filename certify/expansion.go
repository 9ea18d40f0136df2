package certify

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/rational"
)

// The indices of the terms of power -1 and 0. Costs and bounds belong to the second.
const (
	poleTerm     = 0
	constantTerm = 1
)

// An expansion is a system with the terms of z.
type expansion struct {
	*system
	terms               []Term
	forColumns, forRows []wDenominator // one for each term
	work                int            // an estimate, in word operations
	rounded             *expansion     // nil, or the same with each number rounded: see wSign
}

// A wDenominator is a common denominator of the three vectors that make up term
// t of w: x and y of term t, and the entry's own part of term t-1. The other
// fields bring each of the three to it, and are nil for one that plays no part.
type wDenominator struct {
	common                        *big.Int
	timesX, timesY, timesPrevious *big.Int
}

func newExpansion(ctx context.Context, s *system, terms []Term) (*expansion, error) {
	e := &expansion{system: s, terms: terms}
	e.forColumns, e.forRows = make([]wDenominator, len(terms)), make([]wDenominator, len(terms))
	one, isLinear := big.NewInt(1), s.model.IsLinear()
	var previousX, previousY *big.Int
	for t, term := range terms {
		if err := interrupted(ctx); err != nil {
			return nil, err
		}
		x, y := denominatorUnlessZero(term.X), denominatorUnlessZero(term.Y)
		e.forRows[t] = newWDenominator(one, x, nil, previousY)
		if isLinear {
			e.forColumns[t] = newWDenominator(one, nil, y, previousX)
		} else {
			e.forColumns[t] = newWDenominator(one, x, y, previousX)
		}
		e.work += len(s.cells) * (len(e.forRows[t].common.Bits()) + len(e.forColumns[t].common.Bits()))
		previousX, previousY = x, y
	}
	return e, nil
}

func denominatorUnlessZero(v rational.Vector) *big.Int {
	if v.IsZero() {
		return nil
	}
	return v.Den
}

func newWDenominator(one, x, y, previous *big.Int) wDenominator {
	common := one
	for _, den := range [...]*big.Int{x, y, previous} {
		if den != nil {
			common = commonMultiple(common, den)
		}
	}
	times := func(den *big.Int) *big.Int {
		switch {
		case den == nil:
			return nil
		case den.Cmp(common) == 0:
			return one
		}
		return new(big.Int).Quo(common, den)
	}
	return wDenominator{common, times(x), times(y), times(previous)}
}

func (e *expansion) wDenominator(k, t int) *wDenominator {
	if e.isRow(k) {
		return &e.forRows[t]
	}
	return &e.forColumns[t]
}

// numerator returns that of term t of z[k].
func (e *expansion) numerator(k, t int) *big.Int { return e.terms[t].numerator(k) }

func (t *Term) numerator(k int) *big.Int {
	if k < len(t.X.Num) {
		return &t.X.Num[k]
	}
	return &t.Y.Num[k-len(t.X.Num)]
}

// checkEach applies check to every column and row.
func (e *expansion) checkEach(ctx context.Context, check func(*entry) error) error {
	return runTasks(ctx, e.size, e.work, func() func(int) error {
		at := &entry{expansion: e}
		return func(k int) error { return check(at.moveTo(k)) }
	})
}
