package cube_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/cube"
)

func TestSetAgreesWithBigInt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	draw := func() (cube.Set, *big.Int) {
		size := random.IntN(200)
		s, n := cube.Full(size), new(big.Int).Lsh(big.NewInt(1), uint(size))
		n.Sub(n, big.NewInt(1))
		for range random.IntN(50) {
			d := random.IntN(200)
			s, n = s.Flip(d), n.SetBit(n, d, 1-n.Bit(d))
		}
		return s, n
	}
	check := func(s cube.Set, n *big.Int) {
		var want []int
		for d := range 210 {
			if n.Bit(d) != 0 {
				want = append(want, d)
			}
		}
		if s != cube.SetOf(want...) || s.String() != n.String() || !slices.Equal(slices.Collect(s.All()), want) ||
			s.Len() != len(want) || s.IsEmpty() != (want == nil) || s.Min() != append(want, -1)[0] {
			t.Fatalf("got %v, want %v", s, n)
		}
	}
	for range 500 {
		a, x := draw()
		b, y := draw()
		check(a.Xor(b), new(big.Int).Xor(x, y))
		check(a.And(b), new(big.Int).And(x, y))
		check(a.Xor(a), new(big.Int))
	}
}
