package padic

import (
	"math/big"
	"testing"

	"github.com/uso-exact/uso/rational"
)

func TestPrimalityAgreesWithTheStandardLibrary(t *testing.T) {
	for n := uint64(1<<primeBits - 2001); n < 1<<primeBits; n += 2 {
		f := newField(n)
		if f.isPrime() != new(big.Int).SetUint64(n).ProbablyPrime(0) {
			t.Errorf("isPrime(%d) = %v", n, f.isPrime())
		}
	}
}

func TestInversesOfShortAndLongEntries(t *testing.T) {
	f := randomField()
	for _, text := range []string{"1", "-1", "12", "-9223372036854775807", "-1e40"} {
		n := rational.MustParse(text)
		want := new(big.Int).ModInverse(n.Num(new(big.Int)), new(big.Int).SetUint64(f.P))
		if f.plain(f.Inverse(f.entry(n))) != want.Uint64() {
			t.Errorf("wrong inverse of %s modulo %d", text, f.P)
		}
	}
}
