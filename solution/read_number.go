package solution

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/rational"
)

const (
	// doubleDigits is the number of significant digits that a double always holds.
	// No decimal is trusted further, however many digits it shows.
	doubleDigits = 15
	// printfDigits is the number of significant digits that C's %g prints.
	printfDigits = 6
	// maxFractionLength admits the long fractions of exact solvers, which pass
	// the limit that package rational sets for the data of models.
	maxFractionLength = 1 << 20
)

// parse returns a number with the rounding that its digits and the format imply.
// With six digits, 4.57143 stands for anything within 0.000005 of that, and 1000
// for anything within 0.005. What is not finite counts as 0, and is no fault.
func (r *reader) parse(text string) Value {
	if isNotFinite(text) {
		return Value{}
	}
	x, err := parseExactly(text)
	r.Check(err)
	digits := cmp.Or(max(r.options.Digits, 0), r.digits)
	if digits == 0 || strings.Contains(text, "/") {
		return Value{Number: x}
	}
	shown := shownDigits(text)
	if !x.IsInt() {
		r.fewestDigits, r.mostDigits = min(cmp.Or(r.fewestDigits, shown), shown), max(r.mostDigits, shown)
	}
	return Value{x, halfUnit(x, min(max(digits, shown), doubleDigits)).Add(r.floor)}
}

func parseExactly(text string) (rational.Number, error) {
	x, err := rational.Parse(text)
	isFraction := strings.Contains(text, "/")
	switch {
	case isFraction && len(text) > maxFractionLength:
		return x, errors.New("the fraction " + files.Quote(text) + " is past the limit of 1 MiB")
	case err != nil && strings.Contains(text, ","):
		return x, errors.New(files.Quote(text) + " is not a number: write a decimal point and no commas")
	case isFraction && errors.Is(err, rational.ErrLimit):
		if fraction, ok := new(big.Rat).SetString(text); ok {
			return rational.FromRat(fraction), nil
		}
	}
	return x, err
}

// isNumber reports whether text is meant as a number, even if it is too long or not finite.
func isNumber(text string) bool {
	_, err := rational.Parse(text)
	return !errors.Is(err, rational.ErrSyntax) || isNotFinite(text)
}

func isInfinite(text string) bool {
	word := strings.TrimLeft(text, "+-")
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}

// isNotFinite recognises what a solver prints in place of a number that it has
// lost, with Windows's "nan(ind)" and "1.#QNAN".
func isNotFinite(text string) bool {
	word, _, _ := strings.Cut(strings.TrimLeft(text, "+-"), "(")
	return strings.EqualFold(word, "nan") || strings.HasPrefix(word, "1.#") || isInfinite(text)
}

// shownDigits counts the significant digits of a decimal, without trailing zeros.
func shownDigits(text string) int {
	if e := strings.IndexAny(text, "eEdD"); e >= 0 {
		text = text[:e]
	}
	return len(strings.Trim(strings.Replace(text, ".", "", 1), "+-0"))
}

// halfUnit returns half a unit in the given significant digit of x.
func halfUnit(x rational.Number, digits int) rational.Number {
	f := math.Abs(x.Float64())
	if f == 0 || math.IsInf(f, 0) {
		return rational.Number{}
	}
	_, power, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, 64), "e")
	exponent, _ := strconv.Atoi(power) // FormatFloat wrote it
	return tenTo(exponent - digits).Mul(rational.Int(5))
}

func tenTo(exponent int) rational.Number {
	const mostInWord = 18                        // the largest power of ten that an int64 holds
	if exponent < 0 && exponent >= -mostInWord { // the usual case, and parsing is slow
		return rational.New(1, int64(math.Pow10(-exponent)))
	}
	return rational.MustParse("1e" + strconv.Itoa(exponent))
}
