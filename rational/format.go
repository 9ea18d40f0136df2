package rational

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// String returns x as an integer or as p/q in lowest terms.
func (x Number) String() string {
	switch {
	case x.large() != nil:
		return x.large().RatString()
	case x.tail == nil:
		return strconv.FormatInt(x.num, 10)
	}
	return strconv.FormatInt(x.num, 10) + "/" + strconv.FormatInt(x.den(), 10)
}

// MarshalText returns [Number.String], so that JSON holds x exactly, as a string.
func (x Number) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalText sets x to what [Parse] reads, within the same limits.
func (x *Number) UnmarshalText(text []byte) error {
	parsed, err := Parse(string(text))
	if err == nil {
		*x = parsed
	}
	return err
}

// Decimal returns x correctly rounded (ties to even) to the given number of
// significant digits, at least one and at most a million, without trailing
// zeros. Very large and very small values have an exponent, as in 1.5e-09.
func (x Number) Decimal(digits int) string {
	r := x.view()
	return formatDecimal(r.Num(), r.Denom(), digits)
}

func formatDecimal(num, den *big.Int, digits int) string {
	if num.Sign() == 0 {
		return "0"
	}
	const mostDigits = 1_000_000
	digits = min(max(digits, 1), mostDigits)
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

	integer := quotient.String()
	significand, exponent := integer[:digits], len(integer)-scale-2
	kept := strings.TrimRight(significand, "9") // what a carry leaves
	switch {
	case !roundsUp(integer[digits-1], integer[digits:]):
		significand = strings.TrimRight(significand, "0")
	case kept != "":
		significand = kept[:len(kept)-1] + string(kept[len(kept)-1]+1)
	default:
		significand, exponent = "1", exponent+1
	}
	text := placePoint(significand, exponent, digits)
	if num.Sign() < 0 {
		return "-" + text
	}
	return text
}

// roundsUp reports whether the digits that are dropped raise the last one kept.
// A tie goes to the even digit.
func roundsUp(last byte, dropped string) bool {
	rest := strings.TrimRight(dropped, "0")
	return rest > "5" || rest == "5" && (last-'0')%2 == 1
}

// placePoint writes the number d.ddd × 10^exponent whose digits are given.
func placePoint(significand string, exponent, digits int) string {
	const smallestPlain, largestPlain = -5, 15
	switch {
	case exponent < smallestPlain || exponent >= max(digits, largestPlain):
		return placePoint(significand, 0, digits) + fmt.Sprintf("e%+03d", exponent)
	case exponent < 0:
		return "0." + strings.Repeat("0", -exponent-1) + significand
	case len(significand) <= exponent+1:
		return significand + strings.Repeat("0", exponent+1-len(significand))
	}
	return significand[:exponent+1] + "." + significand[exponent+1:]
}
