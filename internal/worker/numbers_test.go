package worker

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/uso-exact/uso/rational"
)

func TestShortestDecimalAgreesWithPrinting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for k := range 30000 {
		f := float64(random.Int64N(1<<random.IntN(60)+1)) / math.Pow10(random.IntN(9))
		if k%3 == 0 {
			f = math.Float64frombits(random.Uint64() &^ (1 << (52 + random.IntN(11)))) // any finite double
		}
		want := rational.MustParse(strconv.FormatFloat(f, 'g', -1, 64))
		if got := shortestDecimal(f); !got.Equal(want) {
			t.Fatalf("%v: got %s", f, got)
		}
	}
}

func TestNearestDoubleIsCorrectlyRounded(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	integer := func(bits int) *big.Int {
		n := big.NewInt(1)
		for n.BitLen() < bits {
			n.Lsh(n, 32).Add(n, big.NewInt(int64(random.Uint32())))
		}
		return n.Rsh(n, uint(n.BitLen()-bits))
	}
	for k := range 10000 {
		num, den := integer(1+random.IntN(1300)), integer(1+random.IntN(1300))
		if k%2 == 0 { // at or beside a tie
			tie := integer(54)
			num.Mul(den, tie.SetBit(tie, 0, 1)).Add(num, big.NewInt(random.Int64N(3)-1))
		}
		if k%3 == 0 {
			num.Neg(num)
		}
		want, _ := new(big.Rat).SetFrac(num, den).Float64()
		if got := nearestDouble(rational.Vector{Num: []big.Int{*num}, Den: den}, 0); got != want {
			t.Fatalf("%s/%s: got %v, want %v", num, den, got, want)
		}
	}
}

func TestHexadecimalIsThatOfMathBig(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 2))
	for range 2000 {
		words := make([]big.Word, r.IntN(5))
		for k := range words {
			words[k] = big.Word(r.Uint64() >> r.UintN(80))
		}
		n := new(big.Int).SetBits(words)
		if r.IntN(2) == 0 {
			n.Neg(n)
		}
		if got, want := string(appendHexadecimal([]byte("1 "), n)), "1 "+n.Text(16); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}
