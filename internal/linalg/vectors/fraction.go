// These functions write the entries of a vector in lowest terms. With
// numbers of thousands of digits the gcds can cost more than the solve did, so
// they take as few as they can.

package vectors

import (
	"context"
	"math/big"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// cheapBits is the size up to which a gcd costs no more than printing.
const cheapBits = 1024

// ShortFraction returns entry i in lowest terms if neither part then has more than the
// given number of digits, and "" otherwise.
func ShortFraction(v rational.Vector, i, digits int) string {
	const bitsPerDigit = 4 // rounded up
	num, den := &v.Num[i], v.Den
	if den.BitLen() > cheapBits {
		// The gcd of a short fraction is nearly as long as its denominator, so
		// Euclid's algorithm is given up once its remainders have shrunk.
		a, b, quotient := new(big.Int).Abs(num), new(big.Int).Set(den), new(big.Int)
		for b.Sign() != 0 {
			if den.BitLen()-b.BitLen() > bitsPerDigit*digits {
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

// Fractions returns every entry in lowest terms. Once ctx has ended, long entries
// are left unreduced instead: still exact, and quick enough for a stopped run.
func Fractions(ctx context.Context, v rational.Vector) []string {
	texts := make([]string, v.Len())
	if v.Len() == 0 || v.Den.IsInt64() {
		for i := range texts {
			texts[i] = v.At(i).String()
		}
		return texts
	}
	if v.Den.BitLen() <= cheapBits {
		ctx = context.WithoutCancel(ctx)
	}
	words := len(v.Den.Bits())
	cost := 200 + words*words
	shared := sharedFactor(ctx, v, cost)
	var suffixes sync.Map // by divisor: most entries have one of a few denominators
	suffix := func(divisor *big.Int) string {
		text, _ := suffixes.LoadOrStore(string(divisor.Bytes()), sync.OnceValue(func() string {
			if divisor.Cmp(v.Den) == 0 {
				return ""
			}
			return "/" + new(big.Int).Quo(v.Den, divisor).String()
		}))
		return text.(func() string)()
	}
	machine.InParallel(v.Len(), cost, func(from, to int) {
		var num big.Int
		for i := from; i < to; i++ {
			if texts[i] = "0"; v.Num[i].Sign() == 0 {
				continue
			}
			divisor := big.NewInt(1)
			if ctx.Err() == nil {
				divisor = GCD(&v.Num[i], shared)
			}
			texts[i] = num.Quo(&v.Num[i], divisor).String() + suffix(divisor)
		}
	})
	return texts
}

// sharedFactor returns a divisor of v's denominator that holds whatever any
// entry can cancel: the gcd with the product of the entries. It is often
// short, and then so is each entry's own gcd.
func sharedFactor(ctx context.Context, v rational.Vector, cost int) *big.Int {
	var lock sync.Mutex
	var hopeless atomic.Bool // the product is a multiple of the denominator
	multiply := func(product, factor, scratch, quotient *big.Int) {
		if quotient.QuoRem(scratch.Mul(product, factor), v.Den, product); product.Sign() == 0 {
			hopeless.Store(true)
		}
	}
	product := big.NewInt(1)
	err := machine.InRanges(ctx, v.Len(), cost, func(from, to int) {
		var scratch, quotient big.Int
		part := big.NewInt(1)
		for i := from; i < to && !hopeless.Load(); i++ {
			if v.Num[i].Sign() != 0 {
				multiply(part, &v.Num[i], &scratch, &quotient)
			}
		}
		lock.Lock()
		defer lock.Unlock()
		multiply(product, part, &scratch, &quotient)
	})
	if err != nil || hopeless.Load() {
		return v.Den
	}
	return GCD(product, v.Den)
}
