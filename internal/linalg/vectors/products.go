package vectors

import "math/big"

// SetProduct sets z, which must be zero, to x·factor. It shares the digits of x
// where it can.
func SetProduct(z, x, factor *big.Int) {
	if IsOne(factor) {
		*z = *x
	} else if x.Sign() != 0 {
		z.Mul(x, factor)
	}
}

// SubtractProduct takes x·y from z. Its last argument is scratch space.
func SubtractProduct(z, x, y, scratch *big.Int) {
	switch {
	case x.Sign() == 0:
	case y.BitLen() != 1:
		z.Sub(z, scratch.Mul(x, y))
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
