package interior

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/simd"
)

const (
	// If the affine step is blocked before trustedStep of its length, its second-order
	// term is a poor forecast, and counts only in proportion.
	trustedStep = 0.1

	// unblocked is the length of a step that no element limits. It is finite, so that it can multiply 0.
	unblocked = 1e30

	// The element that blocks a step keeps between minKept and maxKept of its
	// value, and within that range blockingShare of the mean product.
	minKept, maxKept, blockingShare = 1e-4, 0.1, 0.01
)

// lengths are how far to go along the primal and the dual part of a step.
type lengths struct{ primal, dual float64 }

// advance corrects the affine step for its curvature, as Mehrotra does, and takes it.
func (p *path) advance() {
	at, affine := p.at, p.step
	longest := p.maxStep()
	ratio := min(1, p.muAfter(longest)/p.mu)
	centre := ratio * ratio * ratio * p.mu
	trust := min(1, min(longest.primal, longest.dual)/trustedStep)
	p.eachPart(func(c part) {
		for t := c.firstSide; t < c.endSide; t++ {
			p.target[t] = centre - at.s[t]*at.z[t] - trust*affine.s[t]*affine.z[t]
		}
	})
	p.direction()
	length := p.stepLengths()
	simd.SubtractScaled(at.y, p.step.y, -length.dual)
	p.eachPart(func(c part) {
		simd.SubtractScaled(at.x[c.from:c.to], p.step.x[c.from:], -length.primal)
		simd.SubtractScaled(at.s[c.firstSide:c.endSide], p.step.s[c.firstSide:], -length.primal)
		simd.SubtractScaled(at.z[c.firstSide:c.endSide], p.step.z[c.firstSide:], -length.dual)
	})
}

// A block is the greatest length of a step that keeps some elements positive, and the side that sets it.
type block struct {
	length float64
	side   int
}

var noBlock = block{unblocked, -1}

func (b block) orSooner(other block) block {
	if other.length < b.length {
		return other
	}
	return b
}

// maxStep returns the lengths, up to 1, at which the step meets the boundary.
func (p *path) maxStep() lengths {
	return p.couple(lengths{min(1, p.step.primalBlock.length), min(1, p.step.dualBlock.length)})
}

func (p *path) couple(l lengths) lengths {
	if len(p.Q.Index) > 0 && p.equalSteps {
		l.primal = min(l.primal, l.dual)
		l.dual = l.primal
	}
	return l
}

// muAfter returns the mean of s·z after so much of the step.
func (p *path) muAfter(l lengths) float64 {
	products := 0.0
	for _, sum := range inParts(p.form, func(c part) (sum float64) {
		for t := c.firstSide; t < c.endSide; t++ {
			sum += (p.at.s[t] + l.primal*p.step.s[t]) * (p.at.z[t] + l.dual*p.step.z[t])
		}
		return sum
	}) {
		products += sum
	}
	return max(0, products) / float64(max(1, len(p.sides)))
}

// stepLengths stops short of the boundary, so far that the blocking product
// keeps a fair share of the mean.
func (p *path) stepLengths() lengths {
	at, d := p.at, p.step
	longest := p.maxStep()
	share := blockingShare * p.muAfter(longest)
	shorten := func(b block, v, partner, dPartner []float64, partnerLength float64) float64 {
		length, t := b.length, b.side
		if t < 0 {
			return 1
		}
		kept := maxKept
		if product := v[t] * (partner[t] + partnerLength*dPartner[t]); share < kept*product {
			kept = max(share/product, minKept)
		}
		return min(1, (1-kept)*length)
	}
	primal := shorten(d.primalBlock, at.s, at.z, d.z, longest.dual)
	l := lengths{primal, shorten(d.dualBlock, at.z, at.s, d.s, longest.primal)}
	if len(p.Q.Index) > 0 {
		return p.narrow(p.couple(l))
	}
	return l
}

// narrow shortens the longer of two lengths. In a QP their difference times Q·dx
// spills into the dual residual, which must not outgrow the other errors.
func (p *path) narrow(l lengths) lengths {
	shorter, slope := min(l.primal, l.dual), 0.0
	for j, size := range p.dualSize[:p.n] {
		slope = larger(slope, math.Abs(guide.ColumnDot(p.Q, j, p.step.x))/size)
	}
	if slope == 0 {
		return l
	}
	longest := shorter + (1-shorter)*p.error()/slope
	return lengths{min(l.primal, longest), min(l.dual, longest)}
}
