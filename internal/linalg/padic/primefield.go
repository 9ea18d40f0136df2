// MERGED: Package modular is arithmetic modulo a prime of 56 bits.
//
// A product is Montgomery's: it comes out divided by 2⁶⁴, which needs no
// division. Matrix entries are kept in Montgomery form, x·2⁶⁴ mod p, so that
// their product with each other is in that form too, and their product with a
// plain residue is plain.

package padic

import (
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/rational"
)

// primeBits is the length of every prime: the most that the vector kernels take.
const primeBits = simd.ModulusBits

// A primeField is the residues of one prime.
type primeField struct {
	simd.Modulus
	One    uint64 // in Montgomery form
	square uint64 // 2¹²⁸ mod p
}

// newRandomPrimeField returns the field of a random prime, so that no input can be built against it.
func newRandomPrimeField() primeField {
	const topBits = 3 << (primeBits - 2)
	for {
		f := newField(rand.Uint64()>>(64-primeBits) | topBits | 1)
		if f.isPrime() {
			return f
		}
	}
}

func newField(p uint64) primeField {
	one := bits.Rem64(1, 0, p)
	return primeField{Modulus: simd.Modulus{P: p, WordInverse: wordInverse(p)}, One: one, square: bits.Rem64(one, 0, p)}
}

// wordInverse inverts an odd number modulo 2⁶⁴.
func wordInverse(odd uint64) uint64 {
	inverse := odd
	for range 5 { // Newton's iteration doubles the correct bits, from three
		inverse *= 2 - odd*inverse
	}
	return inverse
}

// isPrime is the Miller–Rabin test with bases that decide all 64-bit numbers.
// big.Int.ProbablyPrime would add a noticeable part to a short run.
func (f *primeField) isPrime() bool {
	twos := bits.TrailingZeros64(f.P - 1)
	for _, base := range [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37} {
		x, power := f.One, f.montgomery(base)
		for e := (f.P - 1) >> twos; e > 0; e >>= 1 {
			if e&1 == 1 {
				x = f.Mul(x, power)
			}
			power = f.Mul(power, power)
		}
		passed := x == f.One
		for range twos {
			passed = passed || x == f.P-f.One
			x = f.Mul(x, x)
		}
		if !passed {
			return false
		}
	}
	return true
}

// Mul returns a·b/2⁶⁴.
func (f *primeField) Mul(a, b uint64) uint64 { return f.Reduce(bits.Mul64(a, b)) }

// Add returns a + b.
func (f *primeField) Add(a, b uint64) uint64 { return f.Sub(a, f.P-b) }

// Neg returns -a.
func (f *primeField) Neg(a uint64) uint64 { return f.Sub(0, a) }

func (f *primeField) montgomery(a uint64) uint64 { return f.Mul(a, f.square) }

// Plain takes a out of Montgomery form.
func (f *primeField) Plain(a uint64) uint64 { return f.Mul(a, 1) }

// Inverse inverts a non-zero number in Montgomery form.
func (f *primeField) Inverse(a uint64) uint64 {
	if a == f.One || a == f.P-f.One {
		return a
	}
	r0, r1, t0, t1 := f.P, f.Plain(a), int64(0), int64(1)
	for r1 > 1 {
		q := r0 / r1
		r0, r1, t0, t1 = r1, r0-q*r1, t1, t0-int64(q)*t1
	}
	return f.montgomery(f.Residue(t1))
}

// Residue returns n mod p, plain.
func (f *primeField) Residue(n int64) uint64 {
	p := int64(f.P)
	if uint64(n+p) >= 2*f.P {
		n %= p
	}
	return uint64(n + p&(n>>63))
}

// BigResidue returns n mod p, plain.
func (f *primeField) BigResidue(n *big.Int) uint64 {
	var r uint64
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		_, r = bits.Div64(r, uint64(words[i]), f.P)
	}
	if n.Sign() < 0 {
		return f.Neg(r)
	}
	return r
}

// Entry returns an integer in Montgomery form.
func (f *primeField) Entry(n rational.Number) uint64 {
	if small, _, ok := n.Int64s(); ok {
		return f.montgomery(f.Residue(small))
	}
	return f.montgomery(f.BigResidue(n.Num(new(big.Int))))
}
