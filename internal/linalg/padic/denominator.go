package padic

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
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

// maxWeights is the most distinct weights for which a quadraticForm is kept.
// Each costs two long products in every step.
const maxWeights = 64

// A quadraticForm gains two digits from each step of lifting.
//
// Let WB be symmetric, for a diagonal W of integers, and qₖ = rₖᵀWB⁻¹rₖ. A step
// says that B⁻¹rₖ = xₖ + p·B⁻¹rₖ₊₁. Using this once on each side of the form,
//
//	qₖ = xₖᵀWrₖ + p·xₖᵀWrₖ₊₁ + p²qₖ₊₁.
//
// So k steps give q₀ modulo p²ᵏ. Its denominator divides that of the solution,
// and is nearly always most of it.
type quadraticForm struct {
	*lifter
	expansion

	mate     []int32 // by equation: the unknown that has its number in the whole system
	weights  []big.Int
	weightOf []uint8 // by equation: its place in weights

	mutex         sync.Mutex
	sums          weightedSums // over the narrow equations, in this step
	wideResiduals []*big.Int   // before this step
}

// weightedSums hold xₖᵀrₖ and xₖᵀrₖ₊₁ over the equations of each weight.
type weightedSums [maxWeights]struct{ before, after int192 }

// newQuadraticForm returns nil unless the block is symmetric and large enough to gain.
func newQuadraticForm(l *lifter) *quadraticForm {
	if l.signs == nil || l.size < smallestCore {
		return nil
	}
	q := &quadraticForm{lifter: l, mate: make([]int32, l.size), weightOf: make([]uint8, l.size)}
	var scales []rational.Number // signed; W is their reciprocals, times a common multiple
	for t, i := range l.Equations[l.first:l.end] {
		scale := l.Forms.Scale[i]
		if l.signs[i] < 0 {
			scale = scale.Neg()
		}
		k := slices.IndexFunc(scales, scale.Equal)
		if k < 0 {
			k, scales = len(scales), append(scales, scale)
		}
		mate, inBlock := l.local(int32(i))
		if !inBlock || k == maxWeights {
			return nil
		}
		q.mate[t], q.weightOf[t] = int32(mate), uint8(k)
	}
	for k, scale := range scales {
		scales[k] = rational.Int(1).Quo(scale)
	}
	q.weights = rational.VectorOf(scales).Num
	return q
}

// advance lifts one step. It may be called once the right-hand side's digits
// are used up, and the residual at the first call is r₀.
func (q *quadraticForm) advance() {
	for k := len(q.wideResiduals); k < len(q.wide); k++ {
		q.wideResiduals = append(q.wideResiduals, q.wideResidual(k))
	}
	q.sums = weightedSums{}
	q.step(q.observe)
	q.addTerm()
}

func (q *quadraticForm) observe(from, to int) {
	var sums weightedSums
	x := q.digits[q.steps()-1]
	for t := from; t < to; t++ {
		sum, digit := &sums[q.weightOf[t]], x[q.mate[t]]
		sum.before.addProduct(digit, q.oldCarry[t])
		sum.after.addProduct(digit, q.carry[t])
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for k := range q.weights {
		q.sums[k].before.add(sums[k].before)
		q.sums[k].after.add(sums[k].after)
	}
}

// addTerm adds xₖᵀW(rₖ + p·rₖ₊₁) to the expansion.
func (q *quadraticForm) addTerm() {
	var total, term, digit big.Int
	both := func(before, after *big.Int) *big.Int { return term.Add(term.Mul(after, q.power(0)), before) }
	for k := range q.weights {
		total.Add(&total, term.Mul(both(q.sums[k].before.big(), q.sums[k].after.big()), &q.weights[k]))
	}
	x := q.digits[q.steps()-1]
	for k, w := range q.wide {
		after := q.wideResidual(k)
		term.Mul(both(q.wideResiduals[k], after), digit.SetInt64(x[q.mate[w.equation]]))
		total.Add(&total, term.Mul(&term, &q.weights[q.weightOf[w.equation]]))
		q.wideResiduals[k] = after
	}
	q.add(&total, q.power(1))
}

// denominator returns that of q₀, if the digits suffice.
func (q *quadraticForm) denominator() (*big.Int, bool) {
	if q.modulus.Sign() == 0 {
		return nil, false
	}
	_, den, ok := vectors.Reconstruct(&q.value, &q.modulus)
	return den, ok
}
