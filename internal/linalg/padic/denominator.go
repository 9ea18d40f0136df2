package padic

import (
	"context"
	"math"
	"math/big"

	"github.com/uso-exact/uso/internal/linalg/vectors"
)

// missingBits bounds the factor of a denominator that chance is expected to hide.
const missingBits = 64

// largestWeight bounds the weights of the random combination. Its reciprocal
// bounds the chance that a long factor cancels, and its bits must be lifted too.
const largestWeight = 1 << 16

// An expansion is a fraction that is known modulo a growing power.
type expansion struct{ value, modulus, scratch big.Int }

// add adds term·modulus, and then multiplies the modulus by base.
func (e *expansion) add(term, base *big.Int) {
	if e.modulus.Sign() == 0 {
		e.modulus.SetInt64(1)
	}
	e.value.Add(&e.value, e.scratch.Mul(&e.modulus, term))
	e.modulus.Set(e.scratch.Mul(&e.modulus, base))
}

// A probe follows a random combination of the unknowns as they are lifted.
type probe struct {
	*lifter
	weights     []int64
	combination expansion

	quadratic *quadraticForm // nil if there is none, and once it has given its denominator
	known     *big.Int       // that denominator
}

// findDenominator lifts until it knows the denominator of a random combination
// of the unknowns. It also returns the digits that the numerators will have.
func (l *lifter) findDenominator(ctx context.Context) (den *big.Int, length int, err error) {
	p := &probe{lifter: l, weights: make([]int64, l.size), quadratic: newQuadraticForm(l)}
	for t := range p.weights {
		p.weights[t] = 1 + int64(l.random.Uint64()%largestWeight)
	}
	const fewestSteps = 2 // one digit is too short to show a fraction with any confidence
	for nextTry := fewestSteps; ; {
		for l.steps() < nextTry {
			if err := ctx.Err(); err != nil {
				return nil, 0, err
			}
			p.advance()
		}
		// Early on the combination may well be the first to succeed, and costs little.
		if p.quadratic == nil || l.steps() < stepsBeforePlan {
			if num, den, ok := p.reconstruct(); ok {
				return den, num.BitLen()/digitBits + 1, nil
			}
		}
		nextTry += p.stepsToNextTry()
		if p.quadratic == nil {
			continue
		}
		if den, ok := p.quadratic.denominator(); ok {
			p.known, p.quadratic, nextTry = den, nil, l.steps()+spareDigits
		}
	}
}

func (p *probe) advance() {
	if p.quadratic != nil && p.steps() >= p.rhsLength {
		p.quadratic.advance()
	} else {
		p.step(nil)
	}
	var sum int192
	for t, digit := range p.digits[p.steps()-1] {
		sum.addProduct(p.weights[t], digit)
	}
	p.combination.add(sum.big(), p.power(0))
}

// reconstruct returns the combination as a fraction, if its digits suffice.
func (p *probe) reconstruct() (num, den *big.Int, ok bool) {
	value, modulus := &p.combination.value, &p.combination.modulus
	if p.known == nil {
		return vectors.Reconstruct(value, modulus)
	}
	// Usually little is missing from the known denominator. But all of it can be.
	value = new(big.Int).Mul(value, p.known)
	num, den, ok = vectors.ReconstructShort(value, modulus, missingBits)
	if !ok {
		num, den, ok = vectors.Reconstruct(value, modulus)
	}
	return num, den.Mul(den, p.known), ok
}

// stepsToNextTry balances the steps lifted in vain against the failed
// reconstructions: the dearer a step is, the sooner it pays to try again.
func (p *probe) stepsToNextTry() int {
	const (
		tryCostPerDigit       = 1000    // nanoseconds, and two more for each digit so far
		leastShare, mostShare = 0.03, 1 // of the steps so far; these keep the number of tries logarithmic and the waste bounded
	)
	digitsPerStep := 1
	if p.quadratic != nil {
		digitsPerStep = 2
	}
	tryCostPerStep := digitsPerStep * (tryCostPerDigit + 2*digitsPerStep*p.steps())
	share := min(max(math.Sqrt(float64(tryCostPerStep)/float64(p.stepCost())), leastShare), mostShare)
	return 1 + int(share*float64(p.steps()))
}
