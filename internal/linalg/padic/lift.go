package padic

import (
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

const (
	// After so many steps a lifter settles on the seeds, and keeps only their
	// digits. For shorter numbers a plan would cost more than it saves.
	stepsBeforePlan = 32

	// likelySteps is the length that a plan assumes for a lifting that has come that far.
	likelySteps = 4 * stepsBeforePlan
)

// A lifter finds the base-p digits of the solution of Bx = rhs. After k steps,
// with X the digits so far, x = X + pᵏ·B⁻¹·residual.
type lifter struct {
	*block
	rhs       []numeral
	rhsLength int

	// The digits lie between -p/2 and p/2, and are listed by step, then unknown.
	// The first thinned steps list only the seeds.
	digits  [][]int64
	thinned int

	carry, oldCarry []int64 // the residuals of the narrow equations after and before the last step
	wideCarry       []int192
	zeroSteps       int // how many of the last steps gave only zeros
}

func (b *block) lifter(rhs []numeral) *lifter {
	carries := make([]int64, 2*b.size)
	l := &lifter{block: b, rhs: rhs, carry: carries[:b.size], oldCarry: carries[b.size:]}
	l.wideCarry = make([]int192, len(b.wide))
	for _, r := range rhs {
		l.rhsLength = max(l.rhsLength, len(r))
	}
	return l
}

func (l *lifter) steps() int { return len(l.digits) }

// step finds the next digits. Unless observe is nil, it is called on ranges of
// the equations, several at a time, as their narrow residuals become known.
func (l *lifter) step(observe func(from, to int)) {
	now, x := l.steps(), l.newDigits()
	l.digits = append(l.digits, x)
	residues := l.scratch[l.first:l.end]
	l.loadResidues(residues, now)
	l.substitute(l.scratch)

	var anyBits uint64
	p := int64(l.P)
	for t, r := range residues {
		anyBits |= r
		x[t] = int64(r) - p&((p/2-int64(r))>>63) // r, or r - p if r > p/2, without a branch
	}
	l.zeroSteps++
	if anyBits != 0 {
		l.zeroSteps = 0
	}

	l.carry, l.oldCarry = l.oldCarry, l.carry
	if observe == nil && l.size < smallestCore {
		l.updateNarrow(x, 0, l.size) // without the allocations of a closure
	} else {
		machine.InParallel(l.size, 2+len(l.narrow.Index)/l.size, func(from, to int) {
			l.updateNarrow(x, from, to)
			if observe != nil {
				observe(from, to)
			}
		})
	}
	for k, w := range l.wide {
		l.subtractTerms(&l.wideCarry[k], w.current, now)
		l.wideCarry[k], _ = l.wideCarry[k].quoRem(l.P)
	}
}

// newDigits returns room for the next step: if it can, that of an old step
// whose digits have had their last effect on the residual.
func (l *lifter) newDigits() []int64 {
	if l.steps() < stepsBeforePlan {
		return make([]int64, l.size)
	}
	l.needPlan(max(l.rhsLength, likelySteps))
	var spare []int64
	for ; l.thinned < l.steps()-l.longestLag; l.thinned++ {
		spare = l.digits[l.thinned]
		l.digits[l.thinned] = sparse.Gather(spare, l.plan.seeds)
	}
	if spare == nil {
		return make([]int64, l.size)
	}
	return spare
}

// seedDigits fills digits with the first ones of seed k.
func (l *lifter) seedDigits(digits numeral, k int) {
	for step := range digits {
		if step < l.thinned {
			digits[step] = l.digits[step][k]
		} else {
			digits[step] = l.digits[step][l.plan.seeds[k]]
		}
	}
}

// loadResidues brings in the digits that are due at this step, and reduces the residual modulo p.
func (l *lifter) loadResidues(residues []uint64, now int) {
	if now < l.rhsLength {
		for t, r := range l.rhs {
			if now < len(r) {
				l.carry[t] += r[now]
			}
		}
	}
	for t, c := range l.carry {
		residues[t] = l.residue(c)
	}
	for k, w := range l.wide {
		sum := &l.wideCarry[k]
		sum.addProduct(l.carry[w.equation], 1)
		l.carry[w.equation] = 0
		l.subtractTerms(sum, w.delayed, now)
		_, remainder := sum.quoRem(l.P)
		residues[w.equation] = l.residue(remainder)
	}
}

func (l *lifter) updateNarrow(x []int64, from, to int) {
	start, index, value := l.narrow.Start, l.narrow.Index, l.narrow.Value[:len(l.narrow.Index)]
	carry, inverse := l.carry, int64(l.WordInverse)
	for t := from; t < to; t++ {
		c := l.oldCarry[t]
		for k := start[t]; k < start[t+1]; k++ {
			c -= value[k] * x[index[k]]
		}
		carry[t] = c * inverse // an exact division by p
	}
}

// subtractTerms takes from sum what the digits found so far contribute at the given step.
func (l *lifter) subtractTerms(sum *int192, terms []wideTerm, step int) {
	for _, term := range terms {
		then := step - int(term.lag)
		if then >= 0 && then < l.steps() {
			sum.addProduct(-term.digit, l.digits[then][term.unknown])
		}
	}
}

// isExact reports whether the digits so far solve the system.
func (l *lifter) isExact() bool {
	return l.steps() >= l.rhsLength && l.zeroSteps >= min(l.longestLag, l.steps()) &&
		!slices.ContainsFunc(l.carry, func(c int64) bool { return c != 0 }) &&
		!slices.ContainsFunc(l.wideCarry, func(c int192) bool { return c != int192{} })
}

// residual may be called once the right-hand side's digits are used up.
func (l *lifter) residual() []numeral {
	residual := make([]numeral, l.size)
	for t, c := range l.carry {
		residual[t] = l.toNumeral(big.NewInt(c))
	}
	for k, w := range l.wide {
		residual[w.equation] = l.toNumeral(l.wideResidual(k))
	}
	return residual
}

// wideResidual is the residual of wide equation k.
func (l *lifter) wideResidual(k int) *big.Int {
	total := new(big.Int)
	for ahead := l.longestLag; ahead >= 0; ahead-- {
		var sum int192
		if ahead == 0 {
			sum = l.wideCarry[k]
		}
		l.subtractTerms(&sum, l.wide[k].delayed, l.steps()+ahead)
		total.Add(total.Mul(total, l.power(0)), sum.big())
	}
	return total
}
