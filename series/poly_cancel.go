package series

import "context"

// cancelCommonFactor returns num/den in lowest terms, with the denominator's lowest
// coefficient positive. It fails only when ctx ends.
func cancelCommonFactor(ctx context.Context, num, den polynomial) (polynomial, polynomial, error) {
	// Euclid's algorithm, with the content of each remainder removed.
	a, b := den.Quo(content(den)), num
	for len(b) > 0 {
		if ctx.Err() != nil {
			return nil, nil, context.Cause(ctx)
		}
		b = b.Quo(content(b))
		a, b = b, pseudoRemainder(a, b)
	}
	num, den = num.Quo(a), den.Quo(a)
	common := content(num, den)
	if den[den.Order()].Sign() < 0 {
		common = common.Neg()
	}
	return num.Quo(common), den.Quo(common), nil
}

// pseudoRemainder returns an integer multiple of the remainder of a/b.
func pseudoRemainder(a, b polynomial) polynomial {
	for len(a) >= len(b) {
		monomial := append(make(polynomial, len(a)-len(b)), a.leading().Neg()...)
		a = a.Mul(b.leading()).AddProduct(monomial, b)
	}
	return a
}
