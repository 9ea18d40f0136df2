package padic

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"sync"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/rational"
)

const (
	// primeBits is the length of every prime: the most that the vector kernels take.
	primeBits = simd.ModulusBits

	// digitBits is a lower bound on the bits that one base-p digit stands for.
	digitBits = primeBits - 1
)

// A field is arithmetic modulo a prime p.
//
// A product is Montgomery's: it comes out divided by 2⁶⁴, which needs no
// division. Matrix entries are kept in Montgomery form, x·2⁶⁴ mod p, so that
// their product with each other is in that form too, and their product with a
// plain residue is plain.
type field struct {
	simd.Modulus
	one    uint64 // in Montgomery form
	square uint64 // 2¹²⁸ mod p

	mutex  sync.Mutex
	powers []radixPower // p^(2^i), as far as they have been needed
}

func newField(p uint64) *field {
	one := bits.Rem64(1, 0, p)
	return &field{Modulus: simd.Modulus{P: p, WordInverse: wordInverse(p)}, one: one, square: bits.Rem64(one, 0, p)}
}

// randomField draws its prime at random, so that no input can be built against it.
func randomField() *field {
	const topBits = 3 << (primeBits - 2)
	for {
		f := newField(rand.Uint64()>>(64-primeBits) | topBits | 1)
		if f.isPrime() {
			return f
		}
	}
}

// defaultField is drawn once for the process.
var defaultField = sync.OnceValue(randomField)

type fieldKey struct{}

// WithFreshPrime returns a context under which [Factor] works modulo a newly
// drawn prime. It is the remedy when a result suggests that the prime hid part
// of a matrix's rank, and leaves all other work in the process alone.
func WithFreshPrime(ctx context.Context) context.Context {
	return context.WithValue(ctx, fieldKey{}, randomField())
}

func fieldOf(ctx context.Context) *field {
	if f, ok := ctx.Value(fieldKey{}).(*field); ok {
		return f
	}
	return defaultField()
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
func (f *field) isPrime() bool {
	twos := bits.TrailingZeros64(f.P - 1)
	for _, base := range [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37} {
		x, power := f.one, f.montgomery(base)
		for e := (f.P - 1) >> twos; e > 0; e >>= 1 {
			if e&1 == 1 {
				x = f.Mul(x, power)
			}
			power = f.Mul(power, power)
		}
		passed := x == f.one
		for range twos {
			passed = passed || x == f.P-f.one
			x = f.Mul(x, x)
		}
		if !passed {
			return false
		}
	}
	return true
}

// Mul returns a·b/2⁶⁴.
func (f *field) Mul(a, b uint64) uint64 { return f.Reduce(bits.Mul64(a, b)) }

// Add returns a + b.
func (f *field) Add(a, b uint64) uint64 { return f.Sub(a, f.P-b) }

// Neg returns -a.
func (f *field) Neg(a uint64) uint64 { return f.Sub(0, a) }

func (f *field) montgomery(a uint64) uint64 { return f.Mul(a, f.square) }

// plain takes a out of Montgomery form.
func (f *field) plain(a uint64) uint64 { return f.Mul(a, 1) }

// Inverse inverts a non-zero number in Montgomery form.
func (f *field) Inverse(a uint64) uint64 {
	if a == f.one || a == f.P-f.one {
		return a
	}
	r0, r1, t0, t1 := f.P, f.plain(a), int64(0), int64(1)
	for r1 > 1 {
		q := r0 / r1
		r0, r1, t0, t1 = r1, r0-q*r1, t1, t0-int64(q)*t1
	}
	return f.montgomery(f.residue(t1))
}

// residue returns n mod p, plain.
func (f *field) residue(n int64) uint64 {
	p := int64(f.P)
	if uint64(n+p) >= 2*f.P {
		n %= p
	}
	return uint64(n + p&(n>>63))
}

// bigResidue returns n mod p, plain.
func (f *field) bigResidue(n *big.Int) uint64 {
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

// entry returns an integer in Montgomery form.
func (f *field) entry(n rational.Number) uint64 {
	if small, _, ok := n.Int64s(); ok {
		return f.montgomery(f.residue(small))
	}
	return f.montgomery(f.bigResidue(n.Num(new(big.Int))))
}
