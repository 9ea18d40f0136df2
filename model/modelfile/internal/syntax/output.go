package syntax

import (
	"bufio"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// An Output is a model's text on its way out. Errors of writing show when it is flushed.
type Output struct {
	*bufio.Writer
	Written  int // bytes
	Warnings []string
	Err      error // the first number that no reader would take back

	LeadingZero bool // never shorten 0.5 to .5
	Fractions   int  // how many numbers were written as p/q
}

// Print appends the pieces.
func (f *Output) Print(pieces ...string) {
	for _, piece := range pieces {
		_, _ = f.WriteString(piece)
		f.Written += len(piece)
	}
}

// Warnf records a warning.
func (f *Output) Warnf(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// ByRow finds the non-zero entries of A by row. It keeps their places and not
// their values, which would take four times the memory.
type ByRow struct {
	entries func(column int) []model.Entry
	places  *sparse.Matrix[int32] // Aᵀ, with the place of each entry within its column
}

// NewByRow indexes the matrix whose columns entries returns.
func NewByRow(rows, columns int, entries func(column int) []model.Entry) ByRow {
	return ByRow{entries, sparse.Collect(columns, rows, func(add func(j, i int, place int32)) {
		for j := range columns {
			for k, e := range entries(j) {
				add(j, e.Row, int32(k))
			}
		}
	})}
}

// Terms yields the columns of row i with their coefficients, in the columns' order.
func (b ByRow) Terms(i int) iter.Seq2[int, rational.Number] {
	return func(yield func(int, rational.Number) bool) {
		columns, places := b.places.Column(i)
		for k, j := range columns {
			value := b.entries(int(j))[places[k]].Value
			if !value.IsZero() && !yield(int(j), value) {
				return
			}
		}
	}
}

// fieldWidth is the room for a number in fixed-form MPS. Numbers are spelt to
// fit it where they can.
const fieldWidth = 12

// Number spells x exactly: as a decimal if it has a finite one, else as p/q.
func (f *Output) Number(x rational.Number) string {
	text, finite := decimal(x)
	if !finite || readBack(x, text) != nil {
		return f.fraction(x)
	}
	if f.LeadingZero && strings.HasPrefix(strings.TrimPrefix(text, "-"), ".") {
		return strings.Replace(text, ".", "0.", 1)
	}
	return text
}

// Bound is Number for a place where a large decimal would mean infinity.
func (f *Output) Bound(x rational.Number) string {
	if looksInfinite(x) {
		return f.fraction(x)
	}
	if x.IsInt() && math.Abs(x.Float64()) == leastInfinity {
		return x.String() // in full, which shows that it is meant
	}
	return f.Number(x)
}

func (f *Output) fraction(x rational.Number) string {
	f.Fractions++
	text := x.String()
	if x.IsInt() {
		text += "/1"
	}
	if err := readBack(x, text); err != nil && f.Err == nil {
		f.Err = fmt.Errorf("a number could not be read back: %w", err)
	}
	return text
}

// MayBeRefused reports whether m has so long a number that it, or its sum with
// another, could be past the limits of the readers.
func MayBeRefused(m *model.Model) bool {
	const safeBits = 2000 // even as a power of two, a fraction of twice these bits has few enough decimals
	isLong := func(x rational.Number) bool {
		_, _, small := x.Int64s()
		return !small && x.Num(new(big.Int)).BitLen()+x.Den(new(big.Int)).BitLen() > safeBits
	}
	hasLongSide := func(b model.Bounds) bool { return isLong(b.Lower.Value) || isLong(b.Upper.Value) }
	return isLong(m.Constant) ||
		slices.ContainsFunc(m.Rows, func(r model.Row) bool { return hasLongSide(r.Bounds) }) ||
		slices.ContainsFunc(m.Quadratic, func(q model.QuadraticEntry) bool { return isLong(q.Value) }) ||
		slices.ContainsFunc(m.Columns, func(c model.Column) bool {
			return isLong(c.Cost) || hasLongSide(c.Bounds) ||
				slices.ContainsFunc(c.Entries, func(e model.Entry) bool { return isLong(e.Value) })
		})
}

// readBack checks text, which spells x, against the limits of the readers.
func readBack(x rational.Number, text string) (err error) {
	if _, _, small := x.Int64s(); !small {
		_, err = rational.Parse(text)
	}
	return err
}

func decimal(x rational.Number) (text string, finite bool) {
	if x.IsZero() {
		return "0", true
	}
	digits, exponent, finite := decimalDigits(x.Abs())
	if !finite {
		return "", false
	}
	significant := strings.TrimRight(digits, "0")
	sign := ""
	if x.Sign() < 0 {
		sign = "-"
	}
	return sign + spell(significant, exponent+len(digits)-len(significant), fieldWidth-len(sign)), true
}

// decimalDigits writes x as digits × 10^exponent, if its denominator is 2ᵃ5ᵇ.
func decimalDigits(x rational.Number) (digits string, exponent int, finite bool) {
	if num, den, small := x.Int64s(); small {
		for power := int64(1); power <= math.MaxInt64/10; power, exponent = power*10, exponent-1 {
			if power%den == 0 && num <= math.MaxInt64/(power/den) {
				return strconv.FormatInt(num*(power/den), 10), exponent, true
			}
		}
	}
	r := x.Rat()
	places, finite := r.FloatPrec()
	if !finite {
		return "", 0, false
	}
	scaled := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	return scaled.Mul(scaled, r.Num()).Quo(scaled, r.Denom()).String(), -places, true
}

// spell returns the most familiar spelling of digits × 10^exponent that fits
// in width, or the most familiar short one if none does.
func spell(digits string, exponent, width int) string {
	var plain string
	switch point := len(digits) + exponent; {
	case exponent >= 0:
		plain = digits + strings.Repeat("0", exponent)
	case point > 0:
		plain = digits[:point] + "." + digits[point:]
	default:
		plain = "0." + strings.Repeat("0", -point) + digits
	}
	if len(plain) <= width {
		return plain
	}
	scientific := strings.TrimSuffix(digits[:1]+"."+digits[1:], ".") + "e" + strconv.Itoa(exponent+len(digits)-1)
	pointless := digits + "e" + strconv.Itoa(exponent)
	for _, text := range [...]string{scientific, strings.TrimPrefix(plain, "0"), pointless} {
		if len(text) <= width {
			return text
		}
	}
	if len(scientific) < len(plain) {
		return scientific
	}
	return plain
}
