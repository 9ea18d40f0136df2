package padic

import (
	"math/big"
	"slices"
	"sync"

	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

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
