package simd

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func (x Pair) big() *big.Float {
	sum := new(big.Float).SetPrec(1000).SetFloat64(x.High)
	return sum.Add(sum, big.NewFloat(x.Low))
}

func TestPairsKeepAHundredBitsOnEveryPath(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	random := func() Pair { return Pair{High: 1 + r.Float64()}.Reciprocal() }
	for n := range 30 {
		x, y := Pairs{make([]float64, n), make([]float64, n)}, Pairs{make([]float64, n), make([]float64, n)}
		for i := range n {
			x.Set(i, random())
			y.Set(i, random())
		}
		scale := random().Negated()
		fast := Pairs{slices.Clone(y.High), slices.Clone(y.Low)}
		portable := Pairs{slices.Clone(y.High), slices.Clone(y.Low)}
		AddPairs(fast, x, scale)
		addPairsPortable(portable, x, scale)
		for i := range n {
			wrong := scale.big()
			wrong.Mul(wrong, x.At(i).big()).Add(wrong, y.At(i).big()).Sub(wrong, fast.At(i).big())
			if fast.At(i) != portable.At(i) || wrong.Sign() != 0 && wrong.MantExp(nil) > -100 {
				t.Errorf("entry %d of %d is %v, off by %g; portably %v", i, n, fast.At(i), wrong, portable.At(i))
			}
		}
	}
}

func TestPairsThatCancelBecomeZero(t *testing.T) {
	const n = 13
	ones := Pairs{slices.Repeat([]float64{1}, n), make([]float64, n)}
	ones.Low[0], ones.Low[n-1] = 0x1p-60, 0x1p-60
	threes := Pairs{slices.Repeat([]float64{-3}, n), make([]float64, n)}
	AddPairs(ones, threes, Pair{High: 3}.Reciprocal())
	for i, got := range ones.High {
		if isNoise := i != 0 && i != n-1; (got == 0) != isNoise {
			t.Errorf("entry %d is %g", i, got)
		}
	}
}
