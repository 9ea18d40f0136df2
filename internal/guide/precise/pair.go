package precise

import (
	"math"

	"github.com/uso-exact/uso/internal/linalg/simd"
)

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
