package padic

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// A deriver evaluates the equations of a block at the numerators of x.
type deriver struct {
	*block
	x rational.Vector

	sum, partnerSum, term, coefficient big.Int
}

// derive completes the solution x of Bx = rhs from its seeds. If those need a
// check, it reports whether they passed.
func (b *block) derive(ctx context.Context, x rational.Vector, rhs []big.Int) (bool, error) {
	d, steps := &deriver{block: b, x: x}, b.plan.steps
	// Long products are taken side by side, and wait in the places of the unknowns.
	err := machine.InRanges(ctx, len(steps), vectors.ProductCost(x.Den, &rhs[0]), func(from, to int) {
		for _, s := range steps[from:to] {
			x.Num[s.unknown] = *vectors.Mul(new(big.Int), &rhs[s.equation], x.Den)
		}
	})
	if err != nil {
		return false, err
	}
	const stepsBetweenLooks = 256 // at the context, which would otherwise show in the time of short steps
	longestDen := x.Den.BitLen() + missingBits
	var pivot, remainder big.Int
	for n, s := range steps {
		if n%stepsBetweenLooks == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		d.isolate(&pivot, steps[n:], func(s derivation) *big.Int { return &x.Num[s.unknown] })
		if b.needsCheck && b.bigResidue(&pivot) == 0 {
			b.certainDigits = 0 // a division by p loses digits
		}
		x.Num[s.unknown].QuoRem(&d.sum, &pivot, &remainder)
		if remainder.Sign() == 0 {
			continue
		}
		d.supplyFactor(&pivot)
		x.Num[s.unknown].Quo(&d.sum, &pivot)
		if x.Den.BitLen() > longestDen {
			return false, nil
		}
	}
	if !b.needsCheck {
		return true, nil
	}
	return b.checkUnused(ctx, x, rhs)
}

// shorten returns rhs - Bu, for an integer u that is zero at the seeds and
// leaves only a remainder in each equation that derives an unknown. The
// solution moves by u, so its seeds and its denominator stay as they are, and
// few long entries are left to change base. It stops if the context ends.
func (b *block) shorten(ctx context.Context, rhs []big.Int, words int) []big.Int {
	d := &deriver{block: b, x: rational.NewVector(b.size)}
	rest, isDone := make([]big.Int, b.size), make([]bool, b.size)
	longest := words + words/4 // more growth would cost more lifting than the short entries save
	var pivot, remainder big.Int
	for n, s := range b.plan.steps {
		if ctx.Err() != nil {
			return rhs
		}
		d.isolate(&pivot, b.plan.steps[n:], func(s derivation) *big.Int { return &rhs[s.equation] })
		// Along a chain of equations u can grow without end. Leaving it zero here breaks the chain.
		if len(d.sum.Bits()) > longest {
			continue
		}
		d.x.Num[s.unknown].QuoRem(&d.sum, &pivot, &remainder)
		rest[s.equation].Set(&remainder)
		isDone[s.equation] = !s.isPaired
	}
	for t := range rest {
		if !isDone[t] && ctx.Err() == nil {
			d.sum.Set(&rhs[t])
			d.subtractOthers(t, -1, -1)
			rest[t].Set(&d.sum)
		}
	}
	return rest
}

// isolate sets the sum and the pivot so that their quotient is the unknown of
// the first step. rhs gives the right-hand side of a step's equation.
func (d *deriver) isolate(pivot *big.Int, steps []derivation, rhs func(derivation) *big.Int) {
	s := steps[0]
	if !s.isPaired {
		d.sum.Set(rhs(s))
		a, _ := d.subtractOthers(s.equation, s.unknown, -1)
		a.Num(pivot)
		return
	}
	// Cramer's rule for ax + by = sum and cx + ey = partnerSum.
	partner := steps[1]
	d.sum.Set(rhs(partner))
	c, e := d.subtractOthers(partner.equation, s.unknown, partner.unknown)
	d.partnerSum.Set(&d.sum)
	d.sum.Set(rhs(s))
	a, b := d.subtractOthers(s.equation, s.unknown, partner.unknown)
	d.sum.Mul(&d.sum, e.Num(&d.coefficient))
	vectors.SubtractProduct(&d.sum, &d.partnerSum, b.Num(&d.coefficient), &d.term)
	a.Mul(e).Sub(b.Mul(c)).Num(pivot)
}

// subtractOthers takes from the sum all terms of an equation but those of two
// unknowns, whose coefficients it returns. Either may be -1 for none.
func (d *deriver) subtractOthers(equation, first, second int) (ofFirst, ofSecond rational.Number) {
	index, values := d.Forms.Integers.Column(d.Equations[d.first+equation])
	for k, j := range index {
		t, hasPivot := d.local(j)
		switch {
		case !hasPivot:
		case t == first:
			ofFirst = values[k]
		case t == second:
			ofSecond = values[k]
		default:
			vectors.SubtractProduct(&d.sum, &d.x.Num[t], values[k].Num(&d.coefficient), &d.term)
		}
	}
	return ofFirst, ofSecond
}

// supplyFactor extends x and the sum by the least factor that lets pivot divide the sum.
func (d *deriver) supplyFactor(pivot *big.Int) {
	factor := new(big.Int).Quo(pivot, vectors.GCD(pivot, &d.sum))
	factor.Abs(factor)
	d.sum.Mul(&d.sum, factor)
	d.x.Den.Mul(d.x.Den, factor)
	for t := range d.x.Num {
		d.x.Num[t].Mul(&d.x.Num[t], factor)
	}
}

// checkUnused reports whether x satisfies the equations that derived nothing.
//
// Most need not be multiplied out. Each holds modulo p^certainDigits, as the
// seeds do, because deriving an unknown divides only by a unit modulo p. Two sides
// below 2^sideBits differ by less than twice that. If this is within the modulus, they are equal.
func (b *block) checkUnused(ctx context.Context, x rational.Vector, rhs []big.Int) (bool, error) {
	longest, holds := 0, make([]bool, b.size)
	for t := range x.Num {
		longest = max(longest, x.Num[t].BitLen())
	}
	for t := range holds {
		isNarrow := b.narrow.Length(t) > 0
		sideBits := max(narrowBits+longest, x.Den.BitLen()+rhs[t].BitLen())
		holds[t] = isNarrow && sideBits < b.certainDigits*digitBits
	}
	for _, s := range b.plan.steps {
		holds[s.equation] = true
	}
	cost := (1 + (len(b.narrow.Index)+b.wideTerms)/b.size) * vectors.TermCost(x.Den)
	err := machine.InRanges(ctx, b.size, cost, func(from, to int) {
		d := &deriver{block: b, x: x}
		for t := from; t < to; t++ {
			if !holds[t] {
				vectors.Mul(&d.sum, &rhs[t], x.Den)
				d.subtractOthers(t, -1, -1)
				holds[t] = d.sum.Sign() == 0
			}
		}
	})
	return !slices.Contains(holds, false), err
}
