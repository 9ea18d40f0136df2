package rational

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/ericlagergren/decimal"
)

// String returns x as an integer or as p/q in lowest terms.
func (x Number) String() string {
	switch {
	case x.large != nil:
		return x.large.RatString()
	case x.denMinusOne == 0:
		return strconv.FormatInt(x.num, 10)
	}
	return strconv.FormatInt(x.num, 10) + "/" + strconv.FormatInt(x.denMinusOne+1, 10)
}

// Decimal returns x correctly rounded (ties to even) to the given number of
// significant digits, at least one, without trailing zeros. Very large and
// very small values have an exponent, as in 1.5e-09.
func (x Number) Decimal(digits int) string {
	r := x.view()
	return formatDecimal(r.Num(), r.Denom(), digits)
}

func formatDecimal(num, den *big.Int, digits int) string {
	if num.Sign() == 0 {
		return "0"
	}
	digits = max(digits, 1)
	// Divide to a few digits more than asked for, and mark a non-zero remainder
	// in one further digit, so that rounding the quotient rounds the fraction.
	scale := digits + 3 - int(float64(num.BitLen()-den.BitLen())*math.Log10(2))
	quotient, divisor := new(big.Int).Abs(num), den
	if scale >= 0 {
		quotient.Mul(quotient, powerOfTen(scale))
	} else {
		divisor = new(big.Int).Mul(den, powerOfTen(-scale))
	}
	_, remainder := quotient.QuoRem(quotient, divisor, new(big.Int))
	quotient.Mul(quotient, big.NewInt(10)).Add(quotient, big.NewInt(int64(remainder.Sign())))

	rounding := decimal.Context{Precision: digits, RoundingMode: decimal.ToNearestEven}
	rounded := rounding.Round(new(decimal.Big).SetBigMantScale(quotient, 0))
	integer := rounded.Int(nil).String()
	text := placePoint(strings.TrimRight(integer, "0"), len(integer)-scale-2, digits)
	if num.Sign() < 0 {
		return "-" + text
	}
	return text
}

// placePoint writes the number d.ddd × 10^exponent whose digits are given.
func placePoint(significand string, exponent, digits int) string {
	const smallestPlain, largestPlain = -5, 15
	switch {
	case exponent < smallestPlain || exponent >= max(digits, largestPlain):
		suffix := strconv.Itoa(max(exponent, -exponent))
		if len(suffix) == 1 {
			suffix = "0" + suffix
		}
		if exponent < 0 {
			return placePoint(significand, 0, digits) + "e-" + suffix
		}
		return placePoint(significand, 0, digits) + "e+" + suffix
	case exponent < 0:
		return "0." + strings.Repeat("0", -exponent-1) + significand
	case len(significand) <= exponent+1:
		return significand + strings.Repeat("0", exponent+1-len(significand))
	}
	return significand[:exponent+1] + "." + significand[exponent+1:]
}
