package rational

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// A Number is an immutable rational number. The zero value is 0.
// Compare Numbers with [Number.Equal] or [Number.Cmp].
type Number struct {
	_ [0]func() // forbids ==, which would compare the addresses of large values

	// A value is small exactly when it fits, so each has one representation.
	// The numerator is never math.MinInt64, so it can always be negated.
	num  int64
	tail *tail // nil for a small integer
}

// A tail is what a Number holds beyond a small numerator. Keeping it apart makes
// a Number two words long, and a model is mostly Numbers.
type tail struct {
	den   int64    // of a small value
	large *big.Rat // any other value, whose num and den are 0
}

// The denominators of decimals and of doubles, 2ⁱ·5ʲ, and all short ones share
// their tails, so that most numbers cost no allocation.
var (
	shortTails   [512]tail
	decimalTails [28][63]tail // by j and i
)

func init() {
	for den := range shortTails {
		shortTails[den].den = int64(den)
	}
	for j, fives := 0, int64(1); j < len(decimalTails); j, fives = j+1, 5*fives {
		for i := range decimalTails[j] {
			if fives <= math.MaxInt64>>i {
				decimalTails[j][i].den = fives << i
			}
		}
	}
}

// small returns num/den, which must be in lowest terms with den positive.
func small(num, den int64) Number {
	if den == 1 {
		return Number{num: num}
	}
	if den < int64(len(shortTails)) {
		return Number{num: num, tail: &shortTails[den]}
	}
	// If den is 2ⁱ·5ʲ, the length of its odd part tells j.
	const fivesPerBit = 0.4307 // log₅2
	i := bits.TrailingZeros64(uint64(den))
	j := int(fivesPerBit * float64(bits.Len64(uint64(den>>i))))
	if shared := &decimalTails[j][i]; shared.den == den {
		return Number{num: num, tail: shared}
	}
	return Number{num: num, tail: &tail{den: den}}
}

// den returns the denominator of a small value, and 0 for a large one.
func (x Number) den() int64 {
	if x.tail == nil {
		return 1
	}
	return x.tail.den
}

// large returns nil for a small value.
func (x Number) large() *big.Rat {
	if x.tail == nil {
		return nil
	}
	return x.tail.large
}

// Int returns n as a Number.
func Int(n int64) Number {
	if n == math.MinInt64 {
		return Number{tail: &tail{large: new(big.Rat).SetInt64(n)}}
	}
	return Number{num: n}
}

// New returns num/den. Like integer division, it panics if den is zero.
func New(num, den int64) Number {
	if den <= 0 || num == math.MinInt64 {
		return adopt(big.NewRat(num, den))
	}
	if den == 1 {
		return Number{num: num}
	}
	g := int64(gcd(magnitude(num), uint64(den)))
	return small(num/g, den/g)
}

// FromRat returns the value of r, which it does not keep.
func FromRat(r *big.Rat) Number {
	x := adopt(r)
	if x.large() == nil {
		return x
	}
	return Number{tail: &tail{large: new(big.Rat).Set(r)}}
}

// FromFraction returns num/den and keeps neither. It panics if den is zero.
func FromFraction(num, den *big.Int) Number {
	if num.IsInt64() && den.IsInt64() {
		return New(num.Int64(), den.Int64())
	}
	return adopt(new(big.Rat).SetFrac(num, den))
}

// FromFloat64 returns the exact value of f, so 0.1 gives
// 3602879701896397/36028797018963968. It reports false for NaN and ±Inf.
func FromFloat64(f float64) (Number, bool) {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Number{}, false
	}
	if f == math.Trunc(f) && math.Abs(f) < 1<<62 {
		return Number{num: int64(f)}, true
	}
	const fractionBits = 53
	fraction, exponent := math.Frexp(f)
	num := int64(fraction * (1 << fractionBits))
	twos := bits.TrailingZeros64(uint64(num))
	if halvings := fractionBits - exponent - twos; 0 < halvings && halvings < 63 {
		return small(num>>twos, 1<<halvings), true
	}
	return adopt(new(big.Rat).SetFloat64(f)), true
}

// adopt wraps r, which nobody may change afterwards.
func adopt(r *big.Rat) Number {
	num := r.Num()
	switch {
	case !num.IsInt64() || num.Int64() == math.MinInt64:
		return Number{tail: &tail{large: r}}
	case r.IsInt(): // Denom would allocate
		return Number{num: num.Int64()}
	case r.Denom().IsInt64():
		return small(num.Int64(), r.Denom().Int64())
	}
	return Number{tail: &tail{large: r}}
}

// Int64s returns the numerator and the positive denominator of x in lowest
// terms, and whether both are below 2⁶³ in magnitude.
func (x Number) Int64s() (num, den int64, ok bool) {
	return x.num, x.den(), x.large() == nil
}

// Num sets z to the numerator of x and returns z.
func (x Number) Num(z *big.Int) *big.Int {
	if x.large() != nil {
		return z.Set(x.large().Num())
	}
	return z.SetInt64(x.num)
}

// Den sets z to the positive denominator of x and returns z.
func (x Number) Den(z *big.Int) *big.Int {
	if x.large() != nil {
		return z.Set(x.large().Denom())
	}
	return z.SetInt64(x.den())
}

// Rat returns x as a new big.Rat.
func (x Number) Rat() *big.Rat {
	if x.large() != nil {
		return new(big.Rat).Set(x.large())
	}
	// Writing through Denom skips the gcd that SetFrac would repeat.
	r := new(big.Rat).SetInt64(x.num)
	r.Denom().SetInt64(x.den())
	return r
}

// view returns x as a big.Rat that must not be changed.
func (x Number) view() *big.Rat {
	if x.large() != nil {
		return x.large()
	}
	return x.Rat()
}

// Float64 returns the float64 nearest to x, or ±Inf if x is out of range.
func (x Number) Float64() float64 {
	if x.tail == nil {
		return float64(x.num)
	}
	if x.large() == nil && magnitude(x.num) <= 1<<53 && x.den() <= 1<<53 {
		return float64(x.num) / float64(x.den())
	}
	f, _ := x.view().Float64()
	return f
}

// Sign returns -1, 0 or +1.
func (x Number) Sign() int {
	if x.large() != nil {
		return x.large().Sign()
	}
	return cmp.Compare(x.num, 0)
}

// IsZero reports whether x is 0.
func (x Number) IsZero() bool { return x.num == 0 && x.tail == nil }

// IsInt reports whether x is an integer.
func (x Number) IsInt() bool { return x.tail == nil || x.tail.large != nil && x.tail.large.IsInt() }

// Equal reports whether x and y are the same number.
func (x Number) Equal(y Number) bool {
	if x.large() == nil || y.large() == nil {
		return x.large() == y.large() && x.num == y.num && x.den() == y.den()
	}
	return x.large().Num().Cmp(y.large().Num()) == 0 && x.large().Denom().Cmp(y.large().Denom()) == 0
}

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
func (x Number) Cmp(y Number) int {
	if x.Sign() != y.Sign() {
		return cmp.Compare(x.Sign(), y.Sign())
	}
	if x.large() != nil || y.large() != nil {
		return x.view().Cmp(y.view())
	}
	xHigh, xLow := bits.Mul64(magnitude(x.num), uint64(y.den()))
	yHigh, yLow := bits.Mul64(magnitude(y.num), uint64(x.den()))
	return x.Sign() * cmp.Or(cmp.Compare(xHigh, yHigh), cmp.Compare(xLow, yLow))
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
