package rational

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// The limits keep a short hostile text such as 1e999999999 from costing
// gigabytes. The exact decimal form of any float64 is well within both.
const (
	maxDigits   = 20000
	maxExponent = 5000
)

// Parse wraps one of these errors.
var (
	ErrSyntax = errors.New("not a number")
	ErrLimit  = errors.New("number too large")
)

// Parse reads a number exactly: an integer, a decimal with an optional
// exponent (-1.5, .5, 2e-3, 2D-3), a hexadecimal with its binary exponent
// (0x1.4p+2), or a fraction of two of those (1/3).
// It refuses more than 20,000 digits and exponents beyond ±5,000.
func Parse(text string) (Number, error) {
	x, err := parseFraction(text)
	if err != nil {
		const shown = 40
		if len(text) > shown {
			text = text[:shown] + "..."
		}
		return Number{}, fmt.Errorf("%s: %w", strconv.Quote(text), err)
	}
	return x, nil
}

// MustParse is [Parse] for constants in programs. It panics on an error.
func MustParse(text string) Number {
	x, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return x
}

func parseFraction(text string) (Number, error) {
	if x, isPlain := parsePlain(text); isPlain {
		return x, nil
	}
	numerator, denominator, isFraction := strings.Cut(text, "/")
	x, err := parseDecimal(numerator)
	if err != nil || !isFraction {
		return x, err
	}
	y, err := parseDecimal(denominator)
	if err != nil {
		return Number{}, err
	}
	if y.IsZero() {
		return Number{}, fmt.Errorf("%w: division by zero", ErrSyntax)
	}
	return x.Quo(y), nil
}

// wordDigits is the most digits that always fit an int64.
const wordDigits = 18

// parsePlain reads in one pass what model files are full of: a short decimal without an exponent.
func parsePlain(text string) (x Number, ok bool) {
	negative, text := cutSign(text)
	if len(text) > wordDigits || text == "" || text == "." {
		return x, false
	}
	num, places := int64(0), -1
	for k := range len(text) {
		switch digit := text[k] - '0'; {
		case digit <= 9:
			num = 10*num + int64(digit)
		case text[k] == '.' && places < 0:
			places = len(text) - 1 - k
		default:
			return x, false
		}
	}
	if negative {
		num = -num
	}
	return decimal(num, max(places, 0)), true
}

// decimal returns num/10^places without the divisions of a gcd.
func decimal(num int64, places int) Number {
	twos, fives := min(bits.TrailingZeros64(uint64(num)), places), places
	for num >>= twos; fives > 0 && num%5 == 0; fives-- {
		num /= 5
	}
	return small(num, decimalTails[fives][places-twos].den)
}

func parseDecimal(text string) (Number, error) {
	negative, text := cutSign(text)
	whole, text := cutDigits(text)
	if whole == "0" && text != "" && (text[0] == 'x' || text[0] == 'X') {
		return parseHexadecimal(negative, text[1:])
	}
	fraction := ""
	if strings.HasPrefix(text, ".") {
		fraction, text = cutDigits(text[1:])
	}
	if whole == "" && fraction == "" {
		return Number{}, ErrSyntax
	}
	exponent, err := parseExponent(text)
	if err != nil {
		return Number{}, err
	}
	if len(whole)+len(fraction) > maxDigits {
		return Number{}, fmt.Errorf("%w: more than %d digits", ErrLimit, maxDigits)
	}
	for strings.HasSuffix(fraction, "0") {
		fraction = fraction[:len(fraction)-1]
	}
	x := scaledDigits(whole, fraction, exponent-len(fraction))
	if negative {
		return x.Neg(), nil
	}
	return x, nil
}

// parseHexadecimal reads what follows the 0x of a number that C's %a printed.
func parseHexadecimal(negative bool, text string) (Number, error) {
	digits, power, found := strings.Cut(strings.ToLower(text), "p")
	if !found || strings.Trim(digits, "0123456789abcdef.") != "" {
		return Number{}, ErrSyntax
	}
	if _, err := parseExponent("e" + power); err != nil {
		return Number{}, err
	}
	if len(digits) > maxDigits {
		return Number{}, fmt.Errorf("%w: more than %d digits", ErrLimit, maxDigits)
	}
	x, ok := new(big.Rat).SetString("0x" + text)
	if !ok {
		return Number{}, ErrSyntax
	}
	if negative {
		x.Neg(x)
	}
	return adopt(x), nil
}

func parseExponent(text string) (int, error) {
	if text == "" {
		return 0, nil
	}
	if strings.IndexByte("eEdD", text[0]) < 0 {
		return 0, ErrSyntax
	}
	negative, text := cutSign(text[1:])
	digits, rest := cutDigits(text)
	if digits == "" || rest != "" {
		return 0, ErrSyntax
	}
	exponent, err := strconv.Atoi(digits)
	if err != nil || exponent > maxExponent {
		return 0, fmt.Errorf("%w: exponent beyond ±%d", ErrLimit, maxExponent)
	}
	if negative {
		return -exponent, nil
	}
	return exponent, nil
}

// scaledDigits returns the integer written whole+fraction, times 10^exponent.
func scaledDigits(whole, fraction string, exponent int) Number {
	if len(whole)+len(fraction)+max(exponent, 0) <= wordDigits && exponent >= -wordDigits {
		num := int64(0)
		for _, part := range [2]string{whole, fraction} {
			for i := range len(part) {
				num = 10*num + int64(part[i]-'0')
			}
		}
		for ; exponent > 0; exponent-- {
			num *= 10
		}
		return decimal(num, -exponent)
	}
	num, _ := new(big.Int).SetString("0"+whole+fraction, 10)
	power := powerOfTen(max(exponent, -exponent))
	if exponent < 0 {
		return FromFraction(num, power)
	}
	return adopt(new(big.Rat).SetInt(num.Mul(num, power)))
}

func powerOfTen(n int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

func cutSign(text string) (negative bool, rest string) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', text[1:]
	}
	return false, text
}

func cutDigits(text string) (digits, rest string) {
	i := 0
	for i < len(text) && '0' <= text[i] && text[i] <= '9' {
		i++
	}
	return text[:i], text[i:]
}
