package certify

import (
	"math/big"

	"github.com/uso-exact/uso/rational"
)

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
		return e.wSign(t, bound.Neg())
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
	if t != constantTerm {
		return e.wSign(t, rational.Number{})
	}
	return e.wSign(t, e.cost(e.k))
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

// w returns constant plus term t of ((M + εI)z)[k], with z from the given expansion,
// times the denominators of the blend, the row and constant. The next call
// overwrites the result.
func (e *entry) w(of *expansion, t int, constant rational.Number) *big.Int {
	cells := e.row(e.k)
	if !e.loaded {
		e.scaled.load(cells)
		e.loaded = true
	}
	b := of.blend(e.k, t)
	split := len(e.atColumns(e.k))
	e.sum.SetInt64(0)
	e.addDot(b.x, cells[:split], e.scaled.values[:split], of.terms[t].X.Num, 0)
	e.addDot(b.y, cells[split:], e.scaled.values[split:], of.terms[t].Y.Num, e.columns)
	if b.previous != nil {
		num, _ := of.z(e.k, t-1)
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
