package padic

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

const (
	// A right-hand side of up to shortWords words is short: it enters within the
	// first steps, which finding the denominator takes anyway.
	shortWords = 3

	// spareDigits beyond a numerator's own tell it from a chance residue, and
	// leave room for a missing factor.
	spareDigits = 3
)

// solveShort finds the seeds of Bx = rhs for a right-hand side of a few digits.
func (b *block) solveShort(ctx context.Context, rhs []numeral) (rational.Vector, error) {
	l := b.lifter(rhs)
	den, length, err := l.findDenominator(ctx)
	if err != nil {
		return rational.Vector{}, err
	}
	if b.productPays(length) {
		x, ok, err := l.seedsByProduct(ctx, den, length+spareDigits)
		if ok || err != nil {
			return x, err
		}
		fallback.Note(ctx, fallback.LiftedAgain)
	}
	denDigits := b.toNumeral(den)
	scaled := make([]numeral, b.size)
	for t, r := range rhs {
		scaled[t] = b.multiply(r, denDigits)
	}
	x, err := b.solveLong(ctx, scaled, length+b.longestLag+1)
	if err == nil {
		x.Den.Mul(x.Den, den)
	}
	return x, err
}

// productPays reports whether a product and a remainder for each seed cost less than lifting again.
func (b *block) productPays(length int) bool {
	if b.liftOnly || length <= spareDigits {
		return false
	}
	b.needPlan(b.lifted + length)
	const (
		productCost = 3  // with its remainder, in changes of base
		scalingCost = 10 // nanoseconds for each digit of the new right-hand side
	)
	return len(b.plan.seeds)*productCost*conversionCost(length+spareDigits) < length*(b.stepCost()+scalingCost*b.size)
}

// seedsByProduct returns the seeds as den·X modulo p^length, where the true
// numerators stand out by being short. It reports false if they do not.
func (l *lifter) seedsByProduct(ctx context.Context, den *big.Int, length int) (rational.Vector, bool, error) {
	for l.steps() < length {
		l.step(nil)
	}
	x, seeds := rational.NewVector(l.size), l.plan.seeds
	power := l.powerOf(length)
	modulus := vectors.NewDivisor(power, power.BitLen()+den.BitLen())
	err := machine.InRanges(ctx, len(seeds), 4*conversionCost(length), func(from, to int) {
		digits := make(numeral, length)
		var head big.Int
		for k := from; k < to; k++ {
			l.seedDigits(digits, k)
			l.fromNumeral(&head, digits)
			x.Num[seeds[k]].Set(balancedProduct(&head, den, modulus))
		}
	})
	if err != nil {
		return x, false, err
	}
	missing := big.NewInt(1)
	for _, t := range seeds {
		numerator := balancedProduct(&x.Num[t], missing, modulus)
		if numerator.BitLen()+missingBits <= modulus.BitLen() {
			continue
		}
		_, factor, ok := vectors.ReconstructShort(numerator, power, missingBits)
		if !ok {
			return x, false, nil
		}
		missing.Mul(missing, factor)
	}
	for _, t := range seeds {
		x.Num[t].Set(balancedProduct(&x.Num[t], missing, modulus))
	}
	x.Den.Mul(den, missing)
	l.needsCheck, l.certainDigits = true, l.lifted+length
	return x, true, nil
}

// balancedProduct returns the residue of a·b that is least in magnitude.
func balancedProduct(a, b *big.Int, modulus vectors.Divisor) *big.Int {
	product, r := vectors.Mul(new(big.Int), a, b), new(big.Int)
	modulus.Divide(product, r, product)
	other := product.Sub(r, modulus.Int)
	if r.Sign() < 0 {
		other.Add(r, modulus.Int)
	}
	if other.CmpAbs(r) < 0 {
		return other
	}
	return r
}

// solveLong finds the seeds for any right-hand side. It lifts until the digits
// of that are used up, and for at least the given steps unless the solution is
// complete sooner. A residual that is left carries the rest of the denominator.
func (b *block) solveLong(ctx context.Context, rhs []numeral, steps int) (rational.Vector, error) {
	l := b.lifter(rhs)
	for l.steps() < max(steps, l.rhsLength) && !l.isExact() {
		if err := ctx.Err(); err != nil {
			return rational.Vector{}, err
		}
		l.step(nil)
	}
	b.lifted += l.steps()
	x := rational.NewVector(b.size)
	var weight *big.Int // of the tail in x
	if !l.isExact() {
		var err error
		if x, err = b.solveShort(ctx, l.residual()); err != nil {
			return x, err
		}
		weight = b.powerOf(l.steps())
	}
	b.needPlan(b.lifted)
	return x, machine.InRanges(ctx, len(b.plan.seeds), conversionCost(l.steps()), func(from, to int) {
		digits := make(numeral, l.steps())
		var head, scaledHead, tail big.Int
		for k := from; k < to; k++ {
			seed := &x.Num[b.plan.seeds[k]]
			l.seedDigits(digits, k)
			if weight == nil {
				b.fromNumeral(seed, digits)
				continue
			}
			b.fromNumeral(&head, digits)
			seed.Add(vectors.Mul(&scaledHead, &head, x.Den), vectors.Mul(&tail, seed, weight))
		}
	})
}

// toDigits returns in base p a right-hand side that has the same seeds as rhs,
// whose longest entry has the given words.
func (b *block) toDigits(ctx context.Context, rhs []big.Int, words int) ([]numeral, error) {
	const worthShortening = schoolbookDigits / 2 // fewer words change base faster than a plan is made
	if words >= worthShortening {
		b.needPlan(2 * words)
		rhs = b.shorten(ctx, rhs, words)
	}
	digits := make([]numeral, len(rhs))
	return digits, machine.InRanges(ctx, len(rhs), 2*conversionCost(words), func(from, to int) {
		for t := from; t < to; t++ {
			digits[t] = b.toNumeral(&rhs[t])
		}
	})
}
