package display

import (
	"context"
	"math/big"
	"sync"

	"github.com/uso-exact/uso/internal/matrix"
	"github.com/uso-exact/uso/internal/parallel"
	"github.com/uso-exact/uso/rational"
)

// lowestTerms returns the entries of a result as reduced fractions.
//
// The entries of a projection share only a few small factors with their long
// denominator. One gcd with the product of all entries finds those factors, so
// each entry needs only a short gcd, and few denominators are ever converted.
func lowestTerms(ctx context.Context, x rational.Vector) []string {
	ctx = context.WithoutCancel(ctx) // a stopped run still prints what it has proved
	words := len(x.Den.Bits())
	cost := 20 + words*words/4

	var lock sync.Mutex
	product := big.NewInt(1)
	multiply := func(product, factor, scratch, quotient *big.Int) {
		quotient.QuoRem(scratch.Mul(product, factor), x.Den, product)
	}
	_ = parallel.Ranges(ctx, x.Len(), cost, func(from, to int) {
		var part, scratch, quotient big.Int
		part.SetInt64(1)
		for k := from; k < to; k++ {
			if x.Num[k].Sign() != 0 {
				multiply(&part, &x.Num[k], &scratch, &quotient)
			}
		}
		lock.Lock()
		defer lock.Unlock()
		multiply(product, &part, &scratch, &quotient)
	})
	shared := matrix.GCD(product, x.Den)

	texts, denominators := make([]string, x.Len()), map[string]string{string(x.Den.Bytes()): ""}
	over := func(divisor *big.Int) string {
		lock.Lock()
		defer lock.Unlock()
		key := string(divisor.Bytes())
		if _, known := denominators[key]; !known {
			denominators[key] = "/" + new(big.Int).Quo(x.Den, divisor).String()
		}
		return denominators[key]
	}
	_ = parallel.Ranges(ctx, x.Len(), cost, func(from, to int) {
		var divisor, num big.Int
		for k := from; k < to; k++ {
			if texts[k] = "0"; x.Num[k].Sign() != 0 {
				divisor.GCD(nil, nil, &x.Num[k], shared)
				texts[k] = num.Quo(&x.Num[k], &divisor).String() + over(&divisor)
			}
		}
	})
	return texts
}
