package precise

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/internal/linalg/simd"
)

func (x float[M]) big() *big.Float {
	digits := new(big.Int)
	for i := len(x.words) - 1; i >= 0; i-- {
		digits.Lsh(digits, 64).Or(digits, new(big.Int).SetUint64(x.words[i]))
	}
	z := new(big.Float).SetPrec(20000).SetInt(digits.Mul(digits, big.NewInt(int64(x.sign))))
	return z.SetMantExp(z, int(x.exponent)-64*len(x.words))
}

func randomFloat[M mantissa](r *rand.Rand, spread int32) (x float[M]) {
	for i := range len(x.words) {
		x.words[i] = r.Uint64()
	}
	x.words[len(x.words)-1] |= 1 << 63
	x.exponent, x.sign = r.Int32N(spread)-spread/2, 2*r.Int32N(2)-1
	return x
}

func TestArithmeticAgreesWithBigFloat(t *testing.T) {
	t.Run("128", testArithmetic[[2]uint64])
	t.Run("256", testArithmetic[[4]uint64])
	t.Run("4096", testArithmetic[[64]uint64])
}

func testArithmetic[M mantissa](t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		spread := 1 + r.Int32N(400)
		x, a, b := randomFloat[M](r, spread), randomFloat[M](r, spread), randomFloat[M](r, spread)
		check := func(operation string, got float[M], want *big.Float, operandExponent int32) {
			t.Helper()
			wrong := want.Sub(want, got.big())
			if wrong.Sign() != 0 && wrong.MantExp(nil) > int(operandExponent)-64*len(x.words)+12 {
				t.Fatalf("%s of %g, %g and %g is off by %g", operation, x.big(), a.big(), b.big(), wrong)
			}
			if got.sign != 0 && got.words[len(got.words)-1]>>63 == 0 {
				t.Fatalf("%s is not normalised", operation)
			}
		}
		product := a.big().Mul(a.big(), b.big())
		fused := []float[M]{x}
		subtractMultiple(fused, []element[M]{{0, a}}, b)
		check("x - ab", fused[0], x.big().Sub(x.big(), product), max(x.exponent, a.exponent+b.exponent))
		check("ab", a.times(b), product, a.exponent+b.exponent)
		check("a + b", a.plus(b), a.big().Add(a.big(), b.big()), max(a.exponent, b.exponent))
		check("a / b", a.over(b), a.big().Quo(a.big(), b.big()), a.exponent-b.exponent)
		num, den := big.NewInt(r.Int64()-r.Int64()), new(big.Int).Lsh(big.NewInt(1+r.Int64N(1000)), r.UintN(300))
		quotient := new(big.Float).SetPrec(20000).SetRat(new(big.Rat).SetFrac(num, den))
		check("a fraction", fromFraction[M](num, den), quotient, int32(quotient.MantExp(nil)))
		if got, want := a.compare(&b), a.big().Cmp(b.big()); int(got) != want {
			t.Fatalf("%g compares with %g as %d", a.big(), b.big(), got)
		}
	}
}

func TestOnlyNoiseCancelsToZero(t *testing.T) {
	one, three := fromFloat64[[2]uint64](1), fromInt[[2]uint64](big.NewInt(3))
	if noise := one.over(three).times(three).minus(one); noise.sign != 0 {
		t.Errorf("3·⅓ - 1 = %g", noise.big())
	}
	small := fromFloat64[[2]uint64](0x1p-70)
	if got := one.plus(small).minus(one); got.compare(&small) != 0 {
		t.Errorf("1 + 2⁻⁷⁰ - 1 = %g", got.big())
	}
}

func TestPairsConvertBothWays(t *testing.T) {
	if !agree(fromPair[[4]uint64](simd.Pair{High: 1, Low: -0x1p-120}, 0).minus(fromFloat64[[4]uint64](1)),
		fromFloat64[[4]uint64](-0x1p-120)) {
		t.Error("a tiny negative low half is lost")
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		x := randomFloat[[4]uint64](r, 400)
		pair := x.pair(7)
		for _, form := range [...]simd.Pair{pair, pair.Times(simd.Pair{High: 1})} { // cut off, and rounded
			wrong := x.big().Sub(x.big(), fromPair[[4]uint64](form, -7).big())
			if wrong.Sign() != 0 && wrong.MantExp(nil) > int(x.exponent)-104 {
				t.Fatalf("%g comes back off by %g", x.big(), wrong)
			}
		}
	}
}
