package rational_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/uso-exact/uso/rational"
)

// Integers crowd around the sizes at which the representation changes.
func integers() *rapid.Generator[*big.Int] {
	return rapid.Custom(func(t *rapid.T) *big.Int {
		n := big.NewInt(rapid.OneOf(rapid.Int64Range(-2, 2), rapid.Int64()).Draw(t, "factor"))
		n.Lsh(n, rapid.SampledFrom([]uint{0, 0, 0, 31, 53, 62, 63, 64, 200}).Draw(t, "shift"))
		return n.Add(n, big.NewInt(rapid.Int64Range(-1, 1).Draw(t, "offset")))
	})
}

func fractions() *rapid.Generator[*big.Rat] {
	return rapid.Custom(func(t *rapid.T) *big.Rat {
		num, den := integers().Draw(t, "num"), integers().Draw(t, "den")
		if den.Sign() == 0 {
			return new(big.Rat).SetInt(num)
		}
		return new(big.Rat).SetFrac(num, den)
	})
}

// checkValue also requires the one representation that each value has.
func checkValue(t rapid.TB, what string, got rational.Number, want *big.Rat) {
	_, _, small := got.Int64s()
	fits := want.Num().BitLen() < 64 && want.Denom().BitLen() < 64
	if got.String() != want.RatString() || !got.Equal(rational.FromRat(want)) || small != fits {
		t.Fatalf("%s = %v (small: %v), want %v", what, got, small, want)
	}
}

func TestArithmeticAgreesWithBigRat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			a, b := fractions().Draw(t, "a"), fractions().Draw(t, "b")
			x, y := rational.FromRat(a), rational.FromRat(b)
			checkValue(t, "sum", x.Add(y), new(big.Rat).Add(a, b))
			checkValue(t, "difference", x.Sub(y), new(big.Rat).Sub(a, b))
			checkValue(t, "product", x.Mul(y), new(big.Rat).Mul(a, b))
			checkValue(t, "negation", x.Neg(), new(big.Rat).Neg(a))
			checkValue(t, "magnitude", x.Abs(), new(big.Rat).Abs(a))
			if b.Sign() != 0 {
				checkValue(t, "quotient", x.Quo(y), new(big.Rat).Quo(a, b))
			}
			if x.Cmp(y) != a.Cmp(b) || x.Equal(y) != (a.Cmp(b) == 0) || x.Cmp(rational.FromRat(a)) != 0 {
				t.Fatal("the order differs")
			}
		}
	})
}

func TestConversionsAgreeWithBigRat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := fractions().Draw(t, "a")
		x := rational.FromRat(a)
		checkValue(t, "Rat", x, x.Rat())
		checkValue(t, "FromFraction", rational.FromFraction(x.Num(new(big.Int)), x.Den(new(big.Int))), a)
		checkValue(t, "Parse", rational.MustParse(x.String()), a)
		if nearest, _ := a.Float64(); x.Float64() != nearest {
			t.Fatalf("Float64 = %v, want %v", x.Float64(), nearest)
		}
		if x.Sign() != a.Sign() || x.IsInt() != a.IsInt() || x.IsZero() != (a.Sign() == 0) {
			t.Fatal("a predicate differs")
		}

		num := rapid.Int64().Draw(t, "num")
		den := rapid.Int64().Filter(func(n int64) bool { return n != 0 }).Draw(t, "den")
		checkValue(t, "New", rational.New(num, den), big.NewRat(num, den))
		checkValue(t, "Int", rational.Int(num), big.NewRat(num, 1))
		f := rapid.Float64().Draw(t, "f")
		exact, _ := rational.FromFloat64(f)
		checkValue(t, "FromFloat64", exact, new(big.Rat).SetFloat64(f))
	})
}

func TestFromFloat64RefusesNonNumbers(t *testing.T) {
	for _, f := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		if _, ok := rational.FromFloat64(f); ok {
			t.Errorf("%v is accepted", f)
		}
	}
}

func TestNumbersShareNothingWithTheirSources(t *testing.T) {
	const text = "100000000000000000000000/3"
	source, _ := new(big.Rat).SetString(text)
	x := rational.FromRat(source)
	source.SetInt64(1)
	x.Rat().SetInt64(2)
	if x.String() != text {
		t.Errorf("the number became %v", x)
	}
}

func TestDivisionByZeroPanics(t *testing.T) {
	for _, x := range []rational.Number{{}, rational.Int(1), rational.MustParse("1e40")} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("%v/0 returned", x)
				}
			}()
			x.Quo(rational.Number{})
		}()
	}
}

func TestVectorHoldsItsNumbers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Map(fractions(), rational.FromRat), 1, 5).Draw(t, "values")
		v, doubled, zero := rational.VectorOf(values), rational.NewVector(len(values)), true
		common := new(big.Int).Set(v.Den)
		doubled.Den.Lsh(v.Den, 1)
		for i, x := range values {
			checkValue(t, "At", v.At(i), x.Rat())
			if math.Abs(v.Float64(i)-x.Float64()) > 1e-15*math.Abs(x.Float64()) || v.Decimal(i, 9) != x.Decimal(9) {
				t.Fatalf("%v is approximated as %v and %s", x, v.Float64(i), v.Decimal(i, 9))
			}
			common.GCD(nil, nil, common, &v.Num[i])
			doubled.Num[i].Lsh(&v.Num[i], 1)
			zero = zero && x.IsZero()
		}
		if common.BitLen() != 1 {
			t.Fatalf("the denominator %v is not the least", v.Den)
		}
		twice := rational.Vector{Num: doubled.Num, Den: v.Den}
		if v.IsZero() != zero || !v.Equal(doubled) || v.Equal(twice) != zero || v.Equal(rational.NewVector(0)) {
			t.Fatal("IsZero or Equal is wrong")
		}
	})
}

// The denominators 2ⁱ·5ʲ are shared between numbers, and their neighbours are not.
func TestEveryDecimalDenominatorAgreesWithBigRat(t *testing.T) {
	third := big.NewRat(1, 3)
	for fives := big.NewInt(1); fives.BitLen() < 70; fives.Mul(fives, big.NewInt(5)) {
		for den := new(big.Int).Set(fives); den.BitLen() < 70; den.Lsh(den, 1) {
			for offset := range int64(3) {
				want := new(big.Rat).SetFrac(big.NewInt(-7), new(big.Int).Add(den, big.NewInt(offset)))
				x := rational.FromRat(want)
				checkValue(t, "FromRat", x, want)
				checkValue(t, "double", x.Add(x), new(big.Rat).Add(want, want))
				checkValue(t, "third", x.Mul(rational.New(1, 3)), new(big.Rat).Mul(want, third))
			}
		}
	}
}

func TestFromFloat64IsExactAroundTheSizeOfAWord(t *testing.T) {
	for _, f := range []float64{0, 1, 3, 1<<52 + 1, 1<<53 - 1} {
		for exponent := -130; exponent < 70; exponent++ {
			for _, f := range []float64{math.Ldexp(f, exponent), -math.Ldexp(f, exponent)} {
				x, _ := rational.FromFloat64(f)
				checkValue(t, "FromFloat64", x, new(big.Rat).SetFloat64(f))
			}
		}
	}
}

func TestDecimalsOfEveryLengthAgreeWithBigRat(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 1))
	for range 5000 {
		alphabet := []string{"0123456789", "0", "9", "0025"}[r.IntN(4)]
		digits := make([]byte, 1+r.IntN(21))
		for k := range digits {
			digits[k] = alphabet[r.IntN(len(alphabet))]
		}
		text := string(digits)
		if point := r.IntN(len(text) + 2); point <= len(text) {
			text = text[:point] + "." + text[point:]
		}
		text = []string{"", "-", "+"}[r.IntN(3)] + text + []string{"", "e" + strconv.Itoa(r.IntN(41)-20)}[r.IntN(2)]
		want, _ := new(big.Rat).SetString(text)
		checkValue(t, text, rational.MustParse(text), want)
	}
}

func TestANumeratorCanGrowWithoutChangingItsNeighbour(t *testing.T) {
	v := rational.VectorOf([]rational.Number{rational.New(1, 2), rational.Int(-3)})
	v.Num[0].Lsh(&v.Num[0], 64)
	checkValue(t, "the neighbour", v.At(1), big.NewRat(-3, 1))
}
