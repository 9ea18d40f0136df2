// This file finds common multiples and divisors, and gives up finding the
// least or the greatest where that would take minutes.

package certify

import "math/big"

// A gcd takes quadratic time. Beyond slowGCDBits it gets only euclidSteps of Euclid's algorithm.
const (
	slowGCDBits = 400_000
	euclidSteps = 256
)

// commonDivisor returns a common divisor of a and the positive b, which may be b
// itself. It is the greatest, unless both are very long and neither is nearly
// a multiple of the other, as the denominators of neighbouring terms are.
func commonDivisor(a, b *big.Int) *big.Int {
	v := new(big.Int).Mod(a, b)
	if v.Sign() == 0 {
		return b
	}
	u := new(big.Int).Set(b)
	for step := 0; v.BitLen() > slowGCDBits; step++ {
		if step == euclidSteps {
			return big.NewInt(1)
		}
		u.Rem(u, v)
		u, v = v, u
	}
	return u.GCD(nil, nil, u, v)
}

// commonMultiple returns a common multiple of two positive numbers, which may be one of
// them. It is the least when [commonDivisor] finds the greatest.
func commonMultiple(a, b *big.Int) *big.Int {
	if a.Cmp(b) < 0 {
		a, b = b, a
	}
	if isOne(b) || a.Cmp(b) == 0 {
		return a
	}
	divisor := commonDivisor(a, b)
	if divisor == b {
		return a
	}
	missing := new(big.Int).Quo(b, divisor)
	return missing.Mul(missing, a)
}

// isOne reports whether x is 1.
func isOne(x *big.Int) bool { return x.IsInt64() && x.Int64() == 1 }
