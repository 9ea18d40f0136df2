package report

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// Style says how a result is shown, and how much of it.
type Style struct {
	Format Format
	Digits int  // significant digits of decimals; in CSV, 0 asks for exact fractions
	Whole  bool // every entry and every fraction in full, instead of a summary

	// Cutoff, if not nil, ends when there is no more time for vectors in JSON. The
	// object is then closed as it stands, with the key "incomplete".
	Cutoff context.Context
}

// DefaultDigits is about what a floating-point solver gets right.
const DefaultDigits = 12

// width is where lines end. Numbers that were asked for at length are never broken.
func (s Style) width() int {
	if s.Whole || s.Digits > DefaultDigits {
		return math.MaxInt
	}
	return screenWidth
}

// fractionDigits is the longest numerator or denominator that a summary shows in full.
func (s Style) fractionDigits() int {
	const fitsHalfALine = 20
	return max(s.Digits, fitsHalfALine)
}

// number returns x as a fraction beside its decimal, or just once if they read the same.
func (s Style) number(x rational.Number) string {
	decimal, exact := x.Decimal(s.Digits), x.String()
	if decimal == exact {
		return decimal
	}
	if !s.Whole {
		exact = abridge(exact, s.fractionDigits())
	}
	return decimal + " (exactly " + exact + ")"
}

// brief returns entry i as a fraction if that is short, and as a decimal otherwise.
func (s Style) brief(v rational.Vector, i int) string {
	if s.Whole {
		return v.At(i).String()
	}
	return cmp.Or(vectors.ShortFraction(v, i, s.Digits/2), v.Decimal(i, s.Digits))
}

// datum returns a number of the model as its file most likely has it.
func (s Style) datum(x rational.Number) string {
	if decimal := x.Decimal(s.Digits); spells(decimal, x) {
		return decimal
	}
	return s.brief(rational.VectorOf([]rational.Number{x}), 0)
}

// spells reports whether the decimal is exactly x.
func spells(decimal string, x rational.Number) bool {
	parsed, err := rational.Parse(decimal)
	return err == nil && parsed.Equal(x)
}

// abridge leaves out the middle of a numerator or denominator of more than limit digits.
func abridge(text string, limit int) string {
	unsigned := strings.TrimPrefix(text, "-")
	parts := strings.Split(unsigned, "/")
	for i, digits := range parts {
		if len(digits) > limit {
			parts[i] = fmt.Sprintf("%s...%s[%d digits]", digits[:limit/3], digits[len(digits)-limit/3:], len(digits))
		}
	}
	return text[:len(text)-len(unsigned)] + strings.Join(parts, "/")
}
