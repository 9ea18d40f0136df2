package vectors

import (
	"math/big"
	"math/rand"
	"testing"
)

// lengths reach the word steps, the recursion and the subquadratic gcd.
var lengths = []int{1, 10, 70, 500, 3000, 40000}

// positive returns a number from 1 to 2^bitCount.
func positive(r *rand.Rand, bitCount int) *big.Int {
	one := big.NewInt(1)
	n := new(big.Int).Rand(r, new(big.Int).Lsh(one, uint(bitCount)))
	return n.Add(n, one)
}

func TestGCDAndMultiplesAgreeWithTheStandardLibrary(t *testing.T) {
	r := rand.New(rand.NewSource(1))
	for _, bitCount := range lengths {
		shared := positive(r, bitCount/3)
		a, b := new(big.Int).Mul(positive(r, bitCount), shared), new(big.Int).Mul(positive(r, bitCount), shared)
		want := new(big.Int).GCD(nil, nil, a, b)
		if GCD(new(big.Int).Neg(a), b).Cmp(want) != 0 || GCD(a, new(big.Int)).Cmp(a) != 0 {
			t.Errorf("%d bits: wrong gcd", bitCount)
		}
		multiple := new(big.Int).Set(a)
		ExtendMultiple(multiple, b)
		ExtendMultiple(multiple, shared)
		if multiple.Mul(multiple, want).Cmp(a.Mul(a, b)) != 0 {
			t.Errorf("%d bits: wrong least common multiple", bitCount)
		}
	}
}

func TestReconstructNeedsTwiceTheDigits(t *testing.T) {
	r := rand.New(rand.NewSource(2))
	for _, bitCount := range lengths {
		num, den := positive(r, bitCount), positive(r, bitCount)
		num.Neg(num)
		den.SetBit(den, 0, 1)
		reconstruct := func(modulusBits int) (*big.Int, *big.Int, bool) {
			modulus := new(big.Int).Lsh(big.NewInt(1), uint(modulusBits))
			residue := new(big.Int).ModInverse(den, modulus)
			return Reconstruct(residue.Mul(residue, num), modulus)
		}
		gotNum, gotDen, ok := reconstruct(2*bitCount + 40)
		if !ok || gotNum.Mul(gotNum, den).Cmp(gotDen.Mul(gotDen, num)) != 0 {
			t.Errorf("%d bits: wrong fraction", bitCount)
		}
		if _, _, ok := reconstruct(2 * bitCount); ok {
			t.Errorf("%d bits: a fraction was trusted without spare bits", bitCount)
		}
	}
}
