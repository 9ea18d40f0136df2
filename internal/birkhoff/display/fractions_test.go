package display

import (
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/rational"
)

func TestLowestTerms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		x := rational.NewVector(1 + trial*trial/20)
		x.Den.SetInt64(1 + random.Int64N(1<<(trial%40)))
		for k := range x.Num {
			x.Num[k].SetInt64(random.Int64N(x.Den.Int64() + 1))
		}
		for k, got := range lowestTerms(t.Context(), x) {
			if want := x.At(k).String(); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}
