package padic

import (
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// Forms are the columns of a matrix, read as linear forms and cleared of
// fractions: form i is (column i of Integers)/Scale[i].
type Forms struct {
	Integers *Sparse
	Scale    []rational.Number
}

// NewForms prepares the columns of a, and shares a if it has no fractions.
func NewForms(a *Sparse) *Forms {
	scale := slices.Repeat([]rational.Number{rational.Int(1)}, a.Columns())
	if !slices.ContainsFunc(a.Value, func(v rational.Number) bool { return !v.IsInt() }) {
		return &Forms{a, scale}
	}
	for i := range scale {
		_, values := a.Column(i)
		scale[i] = commonDenominator(values)
	}
	integers := sparse.Map(a, func(_, i int, v rational.Number) rational.Number { return timesMultiple(v, scale[i]) })
	return &Forms{integers, scale}
}

// commonDenominator returns the least positive integer that makes every value an integer.
func commonDenominator(values []rational.Number) rational.Number {
	common := rational.Int(1)
	var multiple, longDen, rest big.Int
	for _, v := range values {
		if v.IsInt() {
			continue
		}
		_, den, vFits := v.Int64s()
		c, _, cFits := common.Int64s()
		switch {
		case !vFits || !cFits:
			rest.Rem(common.Num(&multiple), v.Den(&longDen))
			if rest.Sign() != 0 {
				vectors.ExtendMultiple(&multiple, &longDen)
				common = rational.FromFraction(&multiple, big.NewInt(1))
			}
		case c%den != 0:
			_, missing, _ := rational.New(c, den).Int64s()
			common = common.Mul(rational.Int(missing))
		}
	}
	return common
}

// timesMultiple returns v·multiple, where v's denominator divides multiple.
func timesMultiple(v, multiple rational.Number) rational.Number {
	num, den, vFits := v.Int64s()
	m, _, mFits := multiple.Int64s()
	switch {
	case mFits && m == 1:
		return v
	case !vFits || !mFits:
		var product, part big.Int // an exact division, where Mul would take a gcd
		product.Quo(multiple.Num(&product), v.Den(&part))
		return rational.FromFraction(product.Mul(&product, v.Num(&part)), part.SetInt64(1))
	case m == den:
		return rational.Int(num)
	}
	return rational.Int(num).Mul(rational.Int(m / den))
}

// Apply returns the values at x of the linear forms that are the columns of a.
func Apply(a *Sparse, x rational.Vector) rational.Vector {
	return ApplySome(a, x, sparse.All(a.Columns()))
}

// ApplySome is [Apply] for the listed forms, in the order of the list.
func ApplySome(a *Sparse, x rational.Vector, listed []int) rational.Vector {
	if x.IsZero() || len(a.Index) == 0 {
		return rational.NewVector(len(listed))
	}
	scales, common, last := make([]rational.Number, len(listed)), big.NewInt(1), rational.Int(1)
	var scale big.Int
	for place, i := range listed {
		_, values := a.Column(i)
		scales[place] = commonDenominator(values)
		if !scales[place].Equal(last) {
			last = scales[place]
			vectors.ExtendMultiple(common, last.Num(&scale))
		}
	}
	result := rational.Vector{Num: make([]big.Int, len(listed)), Den: new(big.Int).Mul(x.Den, common)}
	formCost := (len(a.Index)/a.Columns() + 2) * vectors.TermCost(x.Den)
	machine.InParallel(len(listed), formCost, func(from, to int) {
		var sum formSum
		for place := from; place < to; place++ {
			index, values := a.Column(listed[place])
			total := sum.of(index, values, scales[place], x.Num)
			if total.Sign() != 0 {
				result.Num[place].Mul(total, sum.term.Quo(common, scales[place].Num(&sum.coefficient)))
			}
		}
	})
	return result
}

// A formSum is the working memory for the value of a form.
type formSum struct{ total, term, coefficient big.Int }

// of returns scale times a form's value at x. The next call overwrites it.
func (s *formSum) of(index []int32, values []rational.Number, scale rational.Number, x []big.Int) *big.Int {
	var short int192 // the terms with two factors of one word
	s.total.SetInt64(0)
	for k, j := range index {
		if x[j].Sign() == 0 {
			continue
		}
		coefficient := timesMultiple(values[k], scale)
		if c, _, fits := coefficient.Int64s(); fits && x[j].IsInt64() {
			short.addProduct(c, x[j].Int64())
		} else {
			vectors.SubtractProduct(&s.total, &x[j], coefficient.Neg().Num(&s.coefficient), &s.term)
		}
	}
	return s.total.Add(&s.total, short.setBig(&s.term))
}
