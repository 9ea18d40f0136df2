package vectors

import (
	"math/big"
	"math/bits"

	"github.com/uso-exact/uso/internal/linalg/simd"
)

// The vector kernel beats math/big from kernelWords on. From karatsubaWords on, its
// sums could overflow, so three products of half the length take its place.
const kernelWords, karatsubaWords = 28, simd.LongestFactor

// Mul is [big.Int.Mul], and several times as quick for long factors where the processor has a kernel for them.
// Unless z is x or y, it must not share its digits with another number.
func Mul(z, x, y *big.Int) *big.Int {
	short, long := x.Bits(), y.Bits()
	if len(short) > len(long) {
		short, long = long, short
	}
	if len(short) < kernelWords || !simd.MultipliesWords {
		return z.Mul(x, y)
	}
	isNegative := x.Sign() != y.Sign()
	if z == x || z == y {
		*z = big.Int{} // a factor may share its digits with other numbers
	}
	if len(short) < karatsubaWords {
		z.SetBits(simd.MultiplyWords(z.Bits(), short, long))
	} else {
		karatsuba(z, short, long)
	}
	if isNegative {
		z.Neg(z)
	}
	return z
}

func karatsuba(z *big.Int, short, long []big.Word) {
	half := len(long) / 2
	split := func(words []big.Word) (low, high *big.Int) {
		at := min(half, len(words))
		return new(big.Int).SetBits(words[:at:at]), new(big.Int).SetBits(words[at:len(words):len(words)])
	}
	x0, x1 := split(short)
	y0, y1 := split(long)
	var low, middle, high, sum big.Int
	Mul(&low, x0, y0)
	Mul(&high, x1, y1)
	Mul(&middle, middle.Add(x0, x1), sum.Add(y0, y1))
	middle.Sub(&middle, &low).Sub(&middle, &high)
	shift := uint(half * bits.UintSize)
	z.Lsh(&high, shift).Add(z, &middle).Lsh(z, shift).Add(z, &low)
}

// A Divisor divides many long numbers by Barrett's method: with two products, and so through [Mul].
type Divisor struct {
	*big.Int
	reciprocal *big.Int // of the divisor, times 2 to the power longest
	longest    int      // the bits of the longest dividend; 0 leaves all division to math/big
}

// NewDivisor prepares to divide numbers of up to so many bits by d, which is positive.
func NewDivisor(d *big.Int, longest int) Divisor {
	if min(d.BitLen(), longest-d.BitLen()) < 2*kernelWords*bits.UintSize || !simd.MultipliesWords {
		return Divisor{Int: d}
	}
	reciprocal := new(big.Int).Lsh(big.NewInt(1), uint(longest))
	return Divisor{d, reciprocal.Quo(reciprocal, d), longest}
}

// Divide is [big.Int.QuoRem] by the divisor. The remainder must not be x.
func (d Divisor) Divide(quotient, remainder, x *big.Int) {
	if x.BitLen() > d.longest || x.BitLen() <= d.BitLen() {
		quotient.QuoRem(x, d.Int, remainder)
		return
	}
	isNegative := x.Sign() < 0
	remainder.Abs(x)
	// Only the leading digits of both factors count. The estimate is at most 3 too small.
	dropped, spare := d.BitLen()-1, d.longest-x.BitLen()
	var estimate, part big.Int
	Mul(&estimate, estimate.Rsh(remainder, uint(dropped)), part.Rsh(d.reciprocal, uint(spare)))
	quotient.Rsh(&estimate, uint(d.longest-spare-dropped))
	remainder.Sub(remainder, Mul(&estimate, quotient, d.Int))
	for part.SetInt64(1); remainder.Cmp(d.Int) >= 0; quotient.Add(quotient, &part) {
		remainder.Sub(remainder, d.Int)
	}
	if isNegative {
		quotient.Neg(quotient)
		remainder.Neg(remainder)
	}
}

// SetProduct sets z, which must be zero, to x·factor. It shares the digits of x
// where it can.
func SetProduct(z, x, factor *big.Int) {
	if IsOne(factor) {
		*z = *x
	} else if x.Sign() != 0 {
		Mul(z, x, factor)
	}
}

// SubtractProduct takes x·y from z. Its last argument is scratch space.
func SubtractProduct(z, x, y, scratch *big.Int) {
	switch {
	case x.Sign() == 0:
	case y.BitLen() != 1:
		z.Sub(z, Mul(scratch, x, y))
	case y.Sign() > 0:
		z.Sub(z, x)
	default:
		z.Add(z, x)
	}
}

// ProductCost estimates the nanoseconds of one product of numbers like a and b.
func ProductCost(a, b *big.Int) int { return 40 + len(a.Bits())*len(b.Bits())/2 }

// TermCost estimates the nanoseconds of adding a short multiple of a number like x to a sum.
func TermCost(x *big.Int) int { return 20 + len(x.Bits()) }

// IsOne reports whether n = 1.
func IsOne(n *big.Int) bool { return n.IsInt64() && n.Int64() == 1 }
