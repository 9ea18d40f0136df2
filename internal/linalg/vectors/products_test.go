package vectors

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

// longInteger has many words that are all zeros or all ones, which bring out lost carries.
func longInteger(r *rand.Rand, mostWords int) *big.Int {
	words, kind := make([]big.Word, r.IntN(mostWords)), r.IntN(3)
	for k := range words {
		words[k] = [...]big.Word{^big.Word(0), big.Word(r.Uint64()), 0}[r.IntN(kind+1)]
	}
	n := new(big.Int).SetBits(words)
	n.Rsh(n, r.UintN(64))
	if r.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

func TestLongProductsAndQuotientsAreThoseOfMathBig(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 2))
	for trial := range 1500 {
		x, y := longInteger(r, []int{70, 400, 2000}[trial%3]), longInteger(r, []int{70, 400, 2000}[trial/3%3])
		want, overwritten := new(big.Int).Mul(x, y), new(big.Int).Set(x)
		if Mul(new(big.Int), x, y).Cmp(want) != 0 || Mul(overwritten, overwritten, y).Cmp(want) != 0 {
			t.Fatalf("trial %d: a wrong product of %d and %d bits", trial, x.BitLen(), y.BitLen())
		}
		if y.Abs(y).Sign() == 0 {
			continue
		}
		for _, dividend := range []*big.Int{x, want} {
			quotient, remainder := new(big.Int).Set(dividend), new(big.Int)
			NewDivisor(y, dividend.BitLen()+r.IntN(3000)-100).Divide(quotient, remainder, quotient)
			q, rest := new(big.Int).QuoRem(dividend, y, new(big.Int))
			if q.Cmp(quotient) != 0 || rest.Cmp(remainder) != 0 {
				t.Fatalf("trial %d: a wrong quotient of %d by %d bits", trial, dividend.BitLen(), y.BitLen())
			}
		}
	}
}

func BenchmarkMul(b *testing.B) {
	r := rand.New(rand.NewPCG(5, 3))
	for _, size := range []int{kernelWords, 100, karatsubaWords - 1, karatsubaWords, 2000} {
		words := make([]big.Word, 2*size)
		for k := range words {
			words[k] = big.Word(r.Uint64())
		}
		x, y, z := new(big.Int).SetBits(words[:size]), new(big.Int).SetBits(words[size:]), new(big.Int)
		for name, multiply := range map[string]func(z, x, y *big.Int) *big.Int{"ours": Mul, "big": (*big.Int).Mul} {
			b.Run(fmt.Sprint(size, "/", name), func(b *testing.B) {
				for b.Loop() {
					multiply(z, x, y)
				}
			})
		}
	}
}
