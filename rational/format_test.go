package rational_test

import (
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/uso-exact/uso/rational"
)

func TestDecimal(t *testing.T) {
	for _, c := range []struct {
		x      string
		digits int
		want   string
	}{
		{"0", 5, "0"}, {"2/3", 5, "0.66667"}, {"-2/3", 0, "-0.7"}, {"1200", 2, "1200"}, {"1.50", 9, "1.5"},
		{"0.125", 2, "0.12"}, {"0.375", 2, "0.38"}, {"0.12500000000000000000001", 2, "0.13"}, {"9.996", 3, "10"},
		{"1e-5", 3, "0.00001"}, {"1.5e-9", 3, "1.5e-09"}, {"1e15", 3, "1e+15"}, {"1e15", 16, "1000000000000000"}, {"-1e4000/3", 2, "-3.3e+3999"},
	} {
		if got := rational.MustParse(c.x).Decimal(c.digits); got != c.want {
			t.Errorf("%s to %d digits: got %s, want %s", c.x, c.digits, got, c.want)
		}
	}
}

func TestDecimalRoundsAsStrconvDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			f, digits := rapid.Float64().Draw(t, "f"), rapid.IntRange(1, 60).Draw(t, "digits")
			x, _ := rational.FromFloat64(f)
			got, want := x.Decimal(digits), strconv.FormatFloat(f, 'e', digits-1, 64)
			if !rational.MustParse(got).Equal(rational.MustParse(want)) {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	})
}
