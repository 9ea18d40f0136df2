package padic

import (
	"math/big"
	"math/bits"
)

// An int192 is a two's-complement integer, lowest word first. It holds any
// sum of products of two digits.
type int192 [3]uint64

// addProduct adds a·b.
func (z *int192) addProduct(a, b int64) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	high -= uint64(a>>63&b) + uint64(b>>63&a)
	var carry uint64
	z[0], carry = bits.Add64(z[0], low, 0)
	z[1], carry = bits.Add64(z[1], high, carry)
	z[2] += uint64(int64(high)>>63) + carry
}

func (z *int192) add(other int192) {
	var carry uint64
	for i := range z {
		z[i], carry = bits.Add64(z[i], other[i], carry)
	}
}

func (z int192) isNegative() bool { return int64(z[2]) < 0 }

func (z int192) negated() int192 {
	var borrow uint64
	for i := range z {
		z[i], borrow = bits.Sub64(0, z[i], borrow)
	}
	return z
}

// quoRem divides by p, rounding towards zero.
func (z int192) quoRem(p uint64) (int192, int64) {
	if z.isNegative() {
		quotient, remainder := z.negated().quoRem(p)
		return quotient.negated(), -remainder
	}
	var remainder uint64
	for i := len(z) - 1; i >= 0; i-- {
		if remainder != 0 || z[i] != 0 {
			z[i], remainder = bits.Div64(remainder, z[i], p)
		}
	}
	return z, int64(remainder)
}

func (z int192) big() *big.Int { return z.setBig(new(big.Int)) }

// setBig sets n to z, in the memory that n has, and returns n.
func (z int192) setBig(n *big.Int) *big.Int {
	if z.isNegative() {
		return n.Neg(z.negated().setBig(n))
	}
	return n.SetBits(append(n.Bits()[:0], big.Word(z[0]), big.Word(z[1]), big.Word(z[2])))
}
