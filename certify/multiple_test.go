package certify

import (
	"math/big"
	"math/rand"
	"testing"
)

func TestVeryLongNumbers(t *testing.T) {
	random, limit := rand.New(rand.NewSource(5)), new(big.Int).Lsh(big.NewInt(1), slowGCDBits+2000)
	a, b := new(big.Int).Rand(random, limit), new(big.Int).Rand(random, limit)
	times := func(x *big.Int, k int64) *big.Int { return new(big.Int).Mul(x, big.NewInt(k)) }
	if commonMultiple(times(a, 1000), times(a, 1024)).Cmp(times(a, 128_000)) != 0 {
		t.Error("near multiples do not get their least common multiple")
	}
	a, b = times(a, 6), times(b, 6)
	if commonMultiple(a, b).Cmp(new(big.Int).Mul(a, b)) != 0 {
		t.Error("unrelated numbers do not get their product")
	}
}

func TestALongNumberWhoseLowWordIsOne(t *testing.T) {
	b := new(big.Int).Lsh(big.NewInt(1), 64)
	b.Add(b, big.NewInt(1))
	a := new(big.Int).Add(b, big.NewInt(1))
	if commonMultiple(a, b).Cmp(new(big.Int).Mul(a, b)) != 0 {
		t.Errorf("got %v", commonMultiple(a, b))
	}
}
