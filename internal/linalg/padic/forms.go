package padic

import (
	"math/big"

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

// NewForms prepares the columns of a.
func NewForms(a *Sparse) *Forms {
	scale := make([]rational.Number, a.Columns())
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

// Apply returns the values of all forms at x.
func (f *Forms) Apply(x rational.Vector) rational.Vector {
	return f.ApplySome(x, sparse.All(len(f.Scale)))
}

// ApplySome is [Forms.Apply] for the listed forms, in the order of the list.
func (f *Forms) ApplySome(x rational.Vector, listed []int) rational.Vector {
	n := len(listed)
	if x.IsZero() || len(f.Integers.Index) == 0 {
		return rational.NewVector(n)
	}
	common := big.NewInt(1)
	var scale big.Int
	for _, i := range listed {
		vectors.ExtendMultiple(common, f.Scale[i].Num(&scale))
	}
	result := rational.Vector{Num: make([]big.Int, n), Den: new(big.Int).Mul(x.Den, common)}
	formCost := (len(f.Integers.Index)/len(f.Scale) + 1) * vectors.TermCost(x.Den)
	machine.InParallel(n, formCost, func(from, to int) {
		var sum, term, coefficient big.Int
		for place := from; place < to; place++ {
			i := listed[place]
			sum.SetInt64(0)
			index, values := f.Integers.Column(i)
			for k, j := range index {
				if x.Num[j].Sign() != 0 {
					sum.Add(&sum, term.Mul(&x.Num[j], values[k].Num(&coefficient)))
				}
			}
			if sum.Sign() != 0 {
				result.Num[place].Mul(&sum, term.Quo(common, f.Scale[i].Num(&coefficient)))
			}
		}
	})
	return result
}
