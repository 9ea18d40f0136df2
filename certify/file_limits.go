package certify

import (
	"math/big"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// The limits on an untrusted file.
const (
	maxNesting = 64
	maxTerms   = 10_000
	baseDigits = 2_000_000 // allowed to a number, whatever the model

	// Reducing the objective takes time quadratic in its shorter part: seconds, at this length.
	objectiveDigits = 500_000

	// Joining many denominators takes time quadratic in the result. That may
	// be longer than the longest of them by spareDigits more than the model calls for.
	spareDigits = 100_000

	// Terms take more memory than file, being dense and over common
	// denominators. They may take baseMemory, memoryPerEntry for each column
	// and row, and memoryPerByte for each byte of the file's strings.
	baseMemory     = 256 << 20
	memoryPerEntry = 1 << 10
	memoryPerByte  = 16
)

// digitsCalledFor bounds the digits of the true term t. Limits lie above it, so
// that they refuse nothing a solver can prove. Each term solves one more linear
// system than the last, and each number of the model enters Hadamard's bound on
// its determinant at most four times.
func (r *reader) digitsCalledFor(t int) int {
	return 4 * (max(t, constantTerm) + 1) * r.modelDigits
}

// allowTerm sets the limits on numbers and strings to those of term t.
func (r *reader) allowTerm(t int) {
	r.maxDigits = max(baseDigits, r.digitsCalledFor(t))
	r.maxToken = 2*r.maxDigits + 8
}

// digitsOf returns the digits of all the numerators and denominators of m together.
func digitsOf(m *model.Model) int {
	total := 0
	var part big.Int
	count := func(numbers ...rational.Number) {
		for _, x := range numbers {
			total += x.Num(&part).BitLen() + x.Den(&part).BitLen()
		}
	}
	count(m.Constant)
	for _, column := range m.Columns {
		count(column.Cost, column.Lower.Value, column.Upper.Value)
		for _, a := range column.Entries {
			count(a.Value)
		}
	}
	for _, row := range m.Rows {
		count(row.Lower.Value, row.Upper.Value)
	}
	for _, q := range m.Quadratic {
		count(q.Value)
	}
	return mostDigits(total)
}

// lowestTerms reduces the objective num/den. A gcd takes quadratic time, so a
// long fraction is first put over the denominator that the value of term 0 must
// have. That shortens one that was padded, and fails for one that was made up.
func (r *reader) lowestTerms(num, den *big.Int, terms []Term) rational.Number {
	if min(num.BitLen(), den.BitLen()) > slowGCDBits && len(terms) > constantTerm {
		common := r.objectiveDenominator(terms[constantTerm].X)
		whole, rest := new(big.Int).QuoRem(new(big.Int).Mul(num, common), den, new(big.Int))
		if rest.Sign() != 0 {
			stop(reject("the objective is not the value of term 0"))
		} else if common.Cmp(den) < 0 {
			num, den = whole, common
		}
	}
	limit := max(objectiveDigits, r.digitsCalledFor(constantTerm))
	if mostDigits(min(num.BitLen(), den.BitLen())) > limit {
		stop(malformed("both parts of the objective pass the limit of %d digits", limit))
	}
	return rational.FromFraction(num, den)
}

// objectiveDenominator returns a multiple of the denominator of constant + cᵀx + ½xᵀQx.
func (r *reader) objectiveDenominator(x rational.Vector) *big.Int {
	ofModel := r.model.Constant.Den(new(big.Int))
	for _, column := range r.model.Columns {
		ofModel = commonMultiple(ofModel, column.Cost.Den(new(big.Int)))
	}
	for _, q := range r.model.Quadratic {
		ofModel = commonMultiple(ofModel, q.Value.Den(new(big.Int)))
	}
	common := new(big.Int).Mul(x.Den, x.Den)
	common.Mul(common, ofModel)
	return common.Lsh(common, 1)
}
