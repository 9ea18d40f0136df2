package vectors

import (
	"context"
	"math/big"
	"math/rand"
	"strings"
	"testing"

	"github.com/uso-exact/uso/rational"
)

// padded returns num/den over a denominator that is thousands of bits too long.
func padded(random *rand.Rand, num, den *big.Int) rational.Vector {
	factor := new(big.Int).Rand(random, new(big.Int).Lsh(big.NewInt(1), uint(random.Intn(4000))))
	factor.Add(factor, big.NewInt(1))
	return rational.Vector{Num: []big.Int{*new(big.Int).Mul(num, factor)}, Den: new(big.Int).Mul(den, factor)}
}

func TestTextsDependOnlyOnTheValue(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for range 2000 {
		num := new(big.Int).Rand(random, new(big.Int).Lsh(big.NewInt(1), uint(random.Intn(100))))
		den := new(big.Int).Rand(random, new(big.Int).Lsh(big.NewInt(1), uint(random.Intn(100))))
		den.Add(den, big.NewInt(1))
		if random.Intn(2) == 0 {
			num.Neg(num)
		}
		v, value := padded(random, num, den), new(big.Rat).SetFrac(num, den)
		want := value.RatString()
		if got := Fractions(t.Context(), v)[0]; got != want {
			t.Fatalf("All gives %s, want %s", got, want)
		}
		if got, ok := new(big.Rat).SetString(Fractions(stopped, v)[0]); !ok || got.Cmp(value) != 0 {
			t.Fatalf("a stopped All gives %v, want %s", got, want)
		}
		if len(strings.TrimPrefix(value.Num().String(), "-")) > 20 || len(value.Denom().String()) > 20 {
			want = ""
		}
		if got := ShortFraction(v, 0, 20); got != want {
			t.Fatalf("Short gives %q for %s, want %q", got, value, want)
		}
	}
}

func TestEntriesThatCancelDifferently(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	for trial := range 200 {
		v := rational.NewVector(trial * trial / 20)
		v.Den.SetInt64(1 + random.Int63n(1<<(trial%40)))
		for i := range v.Num {
			v.Num[i].SetInt64(random.Int63n(2*v.Den.Int64()+1) - v.Den.Int64())
		}
		v.Den.Lsh(v.Den, uint(trial%3*40))
		for i, got := range Fractions(t.Context(), v) {
			if want := v.At(i).String(); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}
