package rational_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/uso-exact/uso/rational"
)

var spellings = map[string]string{
	"0": "0", "-0.0": "0", "+7": "7", "010": "10", "5.": "5", "-.5": "-1/2", "0.1": "1/10", "1.500": "3/2",
	"2e-3": "1/500", "2D+3": "2000", "0e99": "0", "6/-4": "-3/2", "1.5/.25": "6",
	"999999999999999999": "999999999999999999", "9223372036854775808": "9223372036854775808",
	"1e18": "1000000000000000000", "1e19": "10000000000000000000", "1e-19": "1/10000000000000000000",
}

func TestParse(t *testing.T) {
	for text, want := range spellings {
		if x, err := rational.Parse(text); err != nil || x.String() != want {
			t.Errorf("%s: got %v, %v; want %s", text, x, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for want, texts := range map[error][]string{
		rational.ErrSyntax: {
			"", ".", "-", "e5", "1e", "1e+", "--1", " 1", "1 ", "1,5", "1_0", "0x10", "0x1p", "0xp1", "0x1_0p1", "0x1.2.3p1", "0x-1p1",
			"inf", "NaN", "1/0", "1/", "1/2/3", "1.2.3", "١",
		},
		rational.ErrLimit: {"1e5001", "1e-5001", "1e999999999999999999999", "1/1e5001", strings.Repeat("1", 20001)},
	} {
		for _, text := range texts {
			if _, err := rational.Parse(text); !errors.Is(err, want) || len(err.Error()) > 120 {
				t.Errorf("%.30q: got %v, want %v", text, err, want)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := rational.Parse(text)
		if err != nil {
			return
		}
		num, den, _ := strings.Cut(strings.NewReplacer("d", "e", "D", "e").Replace(text), "/")
		want, ok := new(big.Rat).SetString(num)
		if divisor, isFraction := new(big.Rat).SetString(den); ok && isFraction {
			want.Quo(want, divisor)
		}
		if !ok || !x.Equal(rational.FromRat(want)) {
			t.Errorf("got %v, want %v", x, want)
		}
	})
}

func TestParseHexadecimal(t *testing.T) {
	for text, want := range map[string]string{"0x1.4p+2": "5", "-0X1.8P-1": "-3/4", "0x0p+0": "0", "0x1.ep3/0x1p1": "15/2"} {
		if x, err := rational.Parse(text); err != nil || x.String() != want {
			t.Errorf("%s is %v, %v; want %s", text, x, err, want)
		}
	}
	if _, err := rational.Parse("0x1p999999999"); !errors.Is(err, rational.ErrLimit) {
		t.Errorf("a huge exponent: %v", err)
	}
}
