// Package fraction writes the entries of a vector in lowest terms. With
// numbers of thousands of digits the gcds can cost more than the solve did, so
// it takes as few as it can.
package fraction

import (
	"context"
	"math/big"
	"strings"
	"sync"

	"github.com/uso-exact/uso/internal/matrix"
	"github.com/uso-exact/uso/internal/parallel"
	"github.com/uso-exact/uso/rational"
)

// cheapBits is the size up to which a gcd costs no more than printing.
const cheapBits = 1024

// Short returns entry i in lowest terms if neither part then has more than the
// given number of digits, and "" otherwise.
func Short(v rational.Vector, i, digits int) string {
	num, den := &v.Num[i], v.Den
	if den.BitLen() > cheapBits {
		// The gcd of a short fraction is nearly as long as its denominator, so
		// Euclid's algorithm is given up once its remainders have shrunk.
		a, b, quotient := new(big.Int).Abs(num), new(big.Int).Set(den), new(big.Int)
		for b.Sign() != 0 {
			if den.BitLen()-b.BitLen() > 4*digits {
				return ""
			}
			quotient.QuoRem(a, b, a)
			a, b = b, a
		}
		num, den = quotient.Quo(num, a), b.Quo(den, a)
	}
	text := rational.FromFraction(num, den).String()
	if above, below, _ := strings.Cut(strings.TrimPrefix(text, "-"), "/"); max(len(above), len(below)) > digits {
		return ""
	}
	return text
}

// All returns every entry in lowest terms. Once ctx has ended, long entries
// are left unreduced instead: still exact, and quick enough for a stopped run.
func All(ctx context.Context, v rational.Vector) []string {
	texts := make([]string, v.Len())
	common := sync.OnceValue(v.Den.String)
	cost := 200 + v.Den.BitLen()*v.Den.BitLen()/500
	_ = parallel.Ranges(context.WithoutCancel(ctx), v.Len(), cost, func(from, to int) {
		for i := from; i < to; i++ {
			switch {
			case v.Num[i].Sign() == 0 || v.Den.BitLen() <= cheapBits:
				texts[i] = v.At(i).String()
			case ctx.Err() != nil:
				texts[i] = v.Num[i].String() + "/" + common()
			default:
				texts[i] = lowestTerms(&v.Num[i], v.Den)
			}
		}
	})
	return texts
}

func lowestTerms(num, den *big.Int) string {
	divisor := matrix.GCD(new(big.Int).Abs(num), den)
	text := new(big.Int).Quo(num, divisor).String()
	if den.Cmp(divisor) == 0 {
		return text
	}
	return text + "/" + new(big.Int).Quo(den, divisor).String()
}
