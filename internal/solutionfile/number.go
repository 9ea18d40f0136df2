package solutionfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/rational"
)

// doubleDigits is the number of significant digits that a double always holds.
// No decimal is trusted further, however many digits it shows.
const doubleDigits = 15

// maxFractionLength admits the long fractions of exact solvers, which pass
// the limit that package rational sets for the data of models.
const maxFractionLength = 1 << 20

// A precision says how a format rounds. The zero value is for exact numbers.
type precision struct {
	digits int             // significant digits, before trailing zeros are dropped
	floor  rational.Number // smaller differences are lost, whatever the digits

	fewestShown, mostShown int // as in [Solution.FewestDigits]
}

// errNotFinite is for what a solver prints in place of a number that it has lost.
var errNotFinite = errors.New("not a finite number")

func isInfinite(text string) bool {
	word := strings.TrimLeft(text, "+-")
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}

// isNotFinite also knows Windows's "nan(ind)" and "1.#QNAN".
func isNotFinite(text string) bool {
	word, _, _ := strings.Cut(strings.TrimLeft(text, "+-"), "(")
	return strings.EqualFold(word, "nan") || strings.HasPrefix(word, "1.#") || isInfinite(text)
}

// isSame reports whether the text is the value.
func (p *precision) isSame(value Value, text string) bool {
	other, err := p.parse(text)
	return err == nil && other.Equal(value.Number)
}

func tenTo(exponent int) rational.Number {
	const mostInWord = 18
	if exponent < 0 && exponent >= -mostInWord { // the usual case, and parsing is slow
		return rational.New(1, int64(math.Pow10(-exponent)))
	}
	return rational.MustParse("1e" + strconv.Itoa(exponent))
}

func (p *precision) parse(text string) (Value, error) {
	if isNotFinite(text) {
		return Value{}, errNotFinite
	}
	x, err := rational.Parse(text)
	isFraction := strings.Contains(text, "/")
	if isFraction && len(text) > maxFractionLength {
		return Value{}, fmt.Errorf("the fraction %s is past the limit of 1 MiB", files.Quote(text))
	}
	if errors.Is(err, rational.ErrLimit) && isFraction {
		if long, ok := new(big.Rat).SetString(text); ok {
			x, err = rational.FromRat(long), nil
		}
	}
	switch {
	case err != nil && strings.Contains(text, ","):
		return Value{}, fmt.Errorf("%s is not a number: write a decimal point and no commas", files.Quote(text))
	case err != nil:
		return Value{}, err
	case isFraction || p.digits == 0:
		return Value{Number: x}, nil
	}
	shown := shownDigits(text)
	if !x.IsInt() {
		p.fewestShown, p.mostShown = min(cmp.Or(p.fewestShown, shown), shown), max(p.mostShown, shown)
	}
	digits := min(max(p.digits, shown), doubleDigits)
	return Value{x, halfUnit(x, digits).Add(p.floor)}, nil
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
