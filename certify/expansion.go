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
			den = lcm(den, part)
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

// An entry is a cursor on one column or row. It computes a term of the value
// or the multiplier only when asked, since the first few decide most signs.
type entry struct {
	*expansion
	k      int
	loaded bool // whether scaled holds row k of M
	scaled integerRow

	sum, part, factor, scratch big.Int
}

func (e *entry) moveTo(k int) *entry {
	e.k, e.loaded = k, false
	return e
}

// value returns the sign of term t of the value minus bound.
func (e *entry) value(t int, bound rational.Number) int {
	if t != constantTerm {
		bound = rational.Number{}
	}
	if e.isRow(e.k) {
		return e.w(t, bound.Neg()).Sign()
	}
	num, den := e.z(e.k, t)
	if bound.IsZero() || num.Sign() == 0 {
		return num.Sign() - bound.Sign()
	}
	return e.sum.Mul(num, bound.Den(&e.factor)).Cmp(e.part.Mul(den, bound.Num(&e.factor)))
}

// multiplier returns the sign of term t of the multiplier.
func (e *entry) multiplier(t int) int {
	if e.isRow(e.k) {
		num, _ := e.z(e.k, t)
		return num.Sign()
	}
	return e.w(t, e.costIn(t)).Sign()
}

func (e *entry) costIn(t int) rational.Number {
	if t != constantTerm {
		return rational.Number{}
	}
	return e.cost(e.k)
}

// leadingSlack returns the sign of the distance from s into the bounds, going
// by the first count terms.
func (e *entry) leadingSlack(s side, count int) int {
	for t := range count {
		if sign := e.value(t, s.Value); sign != 0 {
			return sign * s.inward
		}
	}
	return 0
}

// leadingMultiplier returns the sign of the multiplier, going by the first count terms.
func (e *entry) leadingMultiplier(count int) int {
	for t := range count {
		if sign := e.multiplier(t); sign != 0 {
			return sign
		}
	}
	return 0
}

// w returns constant plus term t of ((M + εI)z)[k], times the denominators of
// the blend, of the row and of constant. The next call overwrites the result.
func (e *entry) w(t int, constant rational.Number) *big.Int {
	cells := e.row(e.k)
	if !e.loaded {
		e.scaled.load(cells)
		e.loaded = true
	}
	b := &e.forColumns[t]
	if e.isRow(e.k) {
		b = &e.forRows[t]
	}
	split := len(e.atColumns(e.k))
	e.sum.SetInt64(0)
	e.addDot(b.x, cells[:split], e.scaled.values[:split], e.terms[t].X.Num, 0)
	e.addDot(b.y, cells[split:], e.scaled.values[split:], e.terms[t].Y.Num, e.columns)
	if b.previous != nil {
		num, _ := e.z(e.k, t-1)
		addProduct(&e.sum, b.previous, e.part.Mul(num, &e.scaled.scale), &e.scratch)
	}
	if !constant.IsInt() {
		e.sum.Mul(&e.sum, constant.Den(&e.factor))
	}
	if !constant.IsZero() {
		addProduct(&e.sum, e.part.Mul(constant.Num(&e.factor), &e.scaled.scale), b.den, &e.scratch)
	}
	return &e.sum
}

// addDot adds multiplier times the product of part of the row with v, whose
// first number belongs to the entry offset.
func (e *entry) addDot(multiplier *big.Int, cells []cell, values, v []big.Int, offset int) {
	if multiplier == nil {
		return
	}
	e.part.SetInt64(0)
	for p, c := range cells {
		addProduct(&e.part, &values[p], &v[int(c.at)-offset], &e.scratch)
	}
	addProduct(&e.sum, multiplier, &e.part, &e.scratch)
}
