package syntax

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// BothSides is the pair of sides that an equation sets.
const BothSides = model.LowerSide | model.UpperSide

// leastInfinity is the least number that any dialect takes for infinity.
const leastInfinity = 1e20

// A Limit is a number or an infinity, as bounds and right-hand sides may be.
type Limit struct {
	Value    rational.Number // ±1 for an infinity
	Infinite bool

	large string // the text of a decimal that [Source.Settle] has yet to judge
}

// infinity returns the infinity of the given sign.
func infinity(sign int) Limit { return Limit{Value: rational.Int(int64(sign)), Infinite: true} }

// Neg returns -l.
func (l Limit) Neg() Limit {
	l.Value = l.Value.Neg()
	return l
}

// IsInfinity reports whether word spells infinity, without a sign.
func IsInfinity(word string) bool {
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}

// looksInfinite reports whether |x| ≥ 1e30, from where a number may stand for infinity.
func looksInfinite(x rational.Number) bool {
	return exceeds(x, 1e30) && x.Abs().Cmp(rational.MustParse("1e30")) >= 0
}

// isInFull reports whether a decimal is spelt without an exponent.
func isInFull(text string) bool { return !strings.ContainsAny(text, "eEdDpP") }

// standsForInfinity reports whether l is infinite by default. A number that is
// spelt out in full is meant, unless it is some solver's infinity, exactly or
// as the double that %f prints.
func (l Limit) standsForInfinity() bool {
	if !looksInfinite(l.Value) || !isInFull(l.large) {
		return looksInfinite(l.Value)
	}
	size := l.Value.Abs()
	if !slices.Contains([]float64{1e30, 1e100, 1e150, 1e308, math.MaxFloat32, math.MaxFloat64}, size.Float64()) {
		return false
	}
	double, _ := rational.FromFloat64(size.Float64())
	return size.Equal(double) || size.Equal(rational.MustParse(strconv.FormatFloat(size.Float64(), 'e', -1, 64)))
}

// exceeds reports whether |x|, as a double, reaches a threshold beyond int64.
func exceeds(x rational.Number, threshold float64) bool {
	_, _, small := x.Int64s()
	return !small && math.Abs(x.Float64()) >= threshold
}

// Limit reads a bound, which must pass through [Source.Settle] before its value is used.
func (f *Source) Limit(text string) Limit {
	x, err := files.ParseNumber(text)
	switch {
	case err != nil && IsInfinity(strings.TrimPrefix(text, "+")):
		return infinity(1)
	case err != nil && IsInfinity(strings.TrimPrefix(text, "-")):
		return infinity(-1)
	case exceeds(x, leastInfinity) && !strings.Contains(text, "/"):
		f.Check(f.long.Add(x, freeBits))
		return Limit{Value: x, large: text}
	}
	f.Check(err)
	return Limit{Value: f.Admit(x)}
}

// Settle decides whether l is infinite as the given sides of a row or column.
// That is the dialect's choice where infinity would lift the bound. Elsewhere,
// as in x ≥ 1e25, no solver reads a model from infinity, so the number is
// finite unless the default too makes it infinite. A fraction is always finite,
// which leaves a way to write large bounds.
func (f *Source) Settle(l Limit, sides model.Sides, place Place) Limit {
	if l.large == "" {
		return l
	}
	sign, byDefault := l.Value.Sign(), l.standsForInfinity()
	lifts := sides == model.UpperSide && sign > 0 || sides == model.LowerSide && sign < 0
	if lifts && f.Readers|f.Dialect|f.Solver != 0 || byDefault {
		size, choose := math.Abs(l.Value.Float64()), f.Choose
		if size == leastInfinity && !isInFull(l.large) { // as some writers spell infinity
			choose = f.Doubt
		}
		if choose(infinityRule(size, place, byDefault), "the bound %s is very large", l.large) == Infinite {
			f.ReadAsInfinite = append(f.ReadAsInfinite, LargeNumber{f.Line, l.large})
			return infinity(sign)
		}
	}
	return Limit{Value: f.round(l.Value)}
}

// SetBounds makes the settled l the given sides of the named column or row.
func (f *Source) SetBounds(name string, b *model.Bounds, sides model.Sides, l Limit) {
	const wayOut = "a fraction p/1 is finite however large, and so is a decimal with --dialect glpk"
	var bound model.Bound
	switch {
	case !l.Infinite:
		bound = model.Bound{Value: l.Value, Finite: true}
	case l.Value.Sign() > 0 && sides&model.LowerSide != 0:
		f.Fail("%s has a lower bound of +infinity; %s", files.Quote(name), wayOut)
	case l.Value.Sign() < 0 && sides&model.UpperSide != 0:
		f.Fail("%s has an upper bound of -infinity; %s", files.Quote(name), wayOut)
	}
	if sides&model.LowerSide != 0 {
		b.Lower = bound
	}
	if sides&model.UpperSide != 0 {
		b.Upper = bound
	}
}

// SameBounds reports whether a and b are the same interval.
func SameBounds(a, b model.Bounds) bool {
	same := func(x, y model.Bound) bool { return x.Finite == y.Finite && (!x.Finite || x.Value.Equal(y.Value)) }
	return same(a.Lower, b.Lower) && same(a.Upper, b.Upper)
}

// freeBits is what a number may take without counting as long. It admits any 17 digits with a modest exponent.
const freeBits = 256

// Number reads a finite number.
func (f *Source) Number(text string) rational.Number {
	x, err := files.ParseNumber(text)
	f.Check(err)
	return f.Admit(x)
}

// Admit applies the Float64 option and the size limit to a number of the
// model, whether it was read or computed.
func (f *Source) Admit(x rational.Number) rational.Number {
	f.Check(f.long.Add(x, freeBits))
	return f.round(x)
}

func (f *Source) round(x rational.Number) rational.Number {
	if !f.Float64 {
		return x
	}
	rounded, finite := rational.FromFloat64(x.Float64())
	if !finite {
		f.Fail("a number is beyond the range of float64")
	}
	return rounded
}
