package precise

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/uso-exact/uso/internal/linalg/simd"
)

// A mantissa is the words of a number, lowest first. The compiler makes one
// copy of the generic code for each length.
type mantissa interface {
	[2]uint64 | [4]uint64 | [6]uint64 | [8]uint64 | [16]uint64 | [32]uint64 | [64]uint64 |
		[128]uint64 | [256]uint64 | [512]uint64
}

// A float is sign · 0.words · 2^exponent, with the top bit of words set unless
// sign is 0. Results are cut off, not rounded. Unlike a big.Float it is a plain
// value, which makes it several times as fast at these lengths.
type float[M mantissa] struct {
	words    M
	exponent int32
	sign     int32
}

func fromFloat64[M mantissa](x float64) (z float[M]) {
	if x == 0 {
		return z
	}
	fraction, exponent := math.Frexp(math.Abs(x))
	z.words[len(z.words)-1] = uint64(math.Ldexp(fraction, 63)) << 1
	z.exponent, z.sign = int32(exponent), int32(math.Copysign(1, x))
	return z
}

func fromInt[M mantissa](x *big.Int) (z float[M]) {
	if x.Sign() == 0 {
		return z
	}
	digits, n := x.Bits(), len(z.words)
	shift := uint(bits.LeadingZeros64(uint64(digits[len(digits)-1])))
	for t := 1; t <= min(n, len(digits)); t++ {
		z.words[n-t] = uint64(digits[len(digits)-t]) << shift
		if t < len(digits) {
			z.words[n-t] |= uint64(digits[len(digits)-t-1]) >> (64 - shift)
		}
	}
	z.exponent, z.sign = int32(x.BitLen()), int32(x.Sign())
	return z
}

// fromFraction overwrites num. One long division takes less than a reciprocal.
func fromFraction[M mantissa](num, den *big.Int) (z float[M]) {
	shift := max(64*len(z.words)+den.BitLen()-num.BitLen(), 0)
	z = fromInt[M](num.Quo(num.Lsh(num, uint(shift)), den))
	if z.sign != 0 {
		z.exponent -= int32(shift)
	}
	return z
}

func (x float[M]) negated() float[M] {
	x.sign = -x.sign
	return x
}

func (x float[M]) abs() float[M] {
	x.sign *= x.sign
	return x
}

func (x float[M]) plus(y float[M]) float[M] {
	x.add(&y)
	return x
}

func (x float[M]) minus(y float[M]) float[M] { return x.plus(y.negated()) }

func (x float[M]) times(y float[M]) (z float[M]) {
	z.setProduct(&x, &y)
	z.normalize()
	return z
}

func (x float[M]) over(y float[M]) float[M] { return x.times(y.reciprocal()) }

// reciprocal doubles the correct digits of a float64 by Newton's method.
func (x float[M]) reciprocal() float[M] {
	r := fromFloat64[M](float64(x.sign) / x.fraction())
	r.exponent -= x.exponent
	const firstBits = 50 // that are surely correct in the float64
	two := fromFloat64[M](2)
	for correct := firstBits; correct < 64*len(x.words); correct *= 2 {
		r = r.times(two.minus(x.times(r)))
	}
	return r
}

// fraction returns the leading digits, in [½, 1].
func (x *float[M]) fraction() float64 { return float64(x.words[len(x.words)-1]>>1) * 0x1p-63 }

// compare returns the sign of x - y, with no allowance for noise.
func (x *float[M]) compare(y *float[M]) int32 {
	switch {
	case x.sign > y.sign:
		return 1
	case x.sign < y.sign:
		return -1
	}
	return x.sign * x.compareSizes(y)
}

// compareSizes returns the sign of |x| - |y|, where neither is zero.
func (x *float[M]) compareSizes(y *float[M]) int32 {
	if x.exponent != y.exponent {
		return min(max(x.exponent-y.exponent, -1), 1)
	}
	for i := len(x.words) - 1; i >= 0; i-- {
		if x.words[i] > y.words[i] {
			return 1
		}
		if x.words[i] < y.words[i] {
			return -1
		}
	}
	return 0
}

// subtractProduct sets x to x - a·b, where nearly all time is spent.
func (x *float[M]) subtractProduct(a, b *float[M]) {
	if len(x.words) == 2 {
		type shortest = *float[[2]uint64]
		subtractProduct128(any(x).(shortest), any(a).(shortest), any(b).(shortest))
		return
	}
	if len(x.words) == 4 {
		type second = *float[[4]uint64]
		subtractProduct256(any(x).(second), any(a).(second), any(b).(second))
		return
	}
	var product float[M]
	product.setProduct(a, b)
	product.sign = -product.sign
	x.add(&product)
}

// setProduct sets x, which is neither factor, to the upper half of a·b, whose
// top bit may be clear.
func (x *float[M]) setProduct(a, b *float[M]) {
	x.sign, x.exponent = a.sign*b.sign, a.exponent+b.exponent
	if x.sign == 0 {
		return
	}
	n := len(x.words)
	var low, middle, high uint64 // the sum of one column of the schoolbook product
	for column := range n {
		for i := column; i < n; i++ {
			upper, lower := bits.Mul64(a.words[i], b.words[n-1+column-i])
			var carry uint64
			low, carry = bits.Add64(low, lower, 0)
			middle, carry = bits.Add64(middle, upper, carry)
			high, _ = bits.Add64(high, 0, carry)
		}
		if column > 0 {
			x.words[column-1] = low
		}
		low, middle, high = middle, high, 0
	}
	x.words[n-1] = low
}

// add sets x to x + y. It has few branches, since signs and sizes are unpredictable.
func (x *float[M]) add(y *float[M]) {
	if x.sign*y.sign == 0 {
		if x.sign == 0 {
			*x = *y
			x.normalize()
		}
		return
	}
	large, small := x, y
	if x.exponent < y.exponent {
		large, small = y, x
	}
	// Both move one more bit to the right, to make room for a carry.
	distance := uint(large.exponent-small.exponent) + 1
	skipped, shift := distance/64, distance%64
	subtracts := uint64(int64(x.sign*y.sign) >> 1) // all ones or all zeros
	carry := subtracts & 1
	for i := range uint(len(x.words)) {
		a := large.words[i]>>1 | large.word(i+1)<<63
		b := small.word(i+skipped)>>shift | small.word(i+skipped+1)<<1<<(63-shift)
		x.words[i], carry = bits.Add64(a, b^subtracts, carry)
	}
	x.sign, x.exponent = large.sign, large.exponent+1
	if subtracts&1 > carry {
		x.sign, carry = -x.sign, 0
		for i := range len(x.words) {
			x.words[i], carry = bits.Sub64(0, x.words[i], carry)
		}
	}
	x.normalize()
}

func (x *float[M]) word(i uint) uint64 {
	if i < uint(len(x.words)) {
		return x.words[i]
	}
	return 0
}

// normalize moves the leading digit to the top. If two thirds of the digits have
// cancelled, the rest is taken for rounding noise and x becomes zero. That is
// the package's only test for zero, and it holds at every scale.
func (x *float[M]) normalize() {
	top, cancelled := len(x.words)-1, 0
	for ; x.words[top] == 0 && cancelled < 64*top; cancelled += 64 {
		for i := top; i > 0; i-- {
			x.words[i] = x.words[i-1]
		}
		x.words[0] = 0
	}
	shift := bits.LeadingZeros64(x.words[top])
	cancelled += shift
	if cancelled > 64*len(x.words)*2/3 {
		*x = float[M]{}
		return
	}
	for i := top; i > 0; i-- {
		x.words[i] = x.words[i]<<(shift&63) | x.words[i-1]>>1>>(^shift&63)
	}
	x.words[0] <<= shift & 63
	x.exponent -= int32(cancelled)
}

// pair returns x·2^shift.
func (x float[M]) pair(shift int32) simd.Pair {
	if x.sign == 0 {
		return simd.Pair{}
	}
	const spare = 64 - 53
	top, next := x.words[len(x.words)-1], x.words[len(x.words)-2]
	sign, exponent := float64(x.sign), int(x.exponent+shift)
	return simd.Pair{
		High: sign * math.Ldexp(float64(top>>spare), exponent-53),
		Low:  sign * math.Ldexp(float64(top<<(64-spare)|next>>spare), exponent-53-64),
	}
}

// fromPair returns x·2^shift, or 0 if x has overflowed.
func fromPair[M mantissa](x simd.Pair, shift int32) (z float[M]) {
	if x.High == 0 || !(math.Abs(x.High+x.Low) <= math.MaxFloat64) {
		return z
	}
	// The top bit is left clear, so that the low half can be added as a signed number.
	high, exponent := math.Frexp(math.Abs(x.High))
	low := math.Ldexp(x.Low*math.Copysign(1, x.High), 63-exponent)
	whole := math.Round(low)
	rest := int64((low - whole) * 0x1p63)
	top := len(z.words) - 1
	z.words[top], z.words[top-1] = uint64(int64(high*0x1p63)+int64(whole)+rest>>63), uint64(rest)<<1
	z.exponent, z.sign = int32(exponent)+1+shift, int32(math.Copysign(1, x.High))
	z.normalize()
	return z
}
