package certify

import (
	"math/big"

	"github.com/uso-exact/uso/rational"
)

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
