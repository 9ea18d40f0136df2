package interior

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

// A ray's gain must be at least rayGain of the terms that it sums.
const rayGain = 1e-11

// evidence weighs a supposed ray: what it gains, the size of the terms in that
// gain, and by how much it violates the conditions of a ray.
type evidence struct{ gain, size, violation float64 }

func (e *evidence) add(term float64) { e.gain, e.size = e.gain+term, e.size+math.Abs(term) }

// strengthOf adds up the evidence of all parts. It returns how many times larger than
// the iterate a solution would have to be, for the ray's violations to explain its gain.
func (p *path) strengthOf(weigh func(part) evidence) float64 {
	var all evidence
	for _, e := range inParts(p.form, weigh) {
		all = evidence{all.gain + e.gain, all.size + e.size, all.violation + e.violation}
	}
	if !(all.gain > rayGain*all.size) {
		return 0
	}
	return all.gain / all.violation
}

// weighFarkas weighs the affine step's y as a Farkas vector: a combination of the
// rows that no values within the bounds can satisfy.
func (p *path) weighFarkas(c part) (e evidence) {
	for k, y := c.from, p.step.y; k < c.to; k++ {
		var multiplier, size float64
		if k < p.n {
			multiplier, size = columnTerms(p.A, k, y)
			multiplier = -multiplier
		} else {
			multiplier = y[k-p.n]
		}
		bound := p.lower[k]
		if multiplier < 0 {
			bound = p.upper[k]
		}
		if math.IsInf(bound, 0) {
			e.violation += math.Abs(multiplier) * (1 + math.Abs(p.at.x[k]))
		} else {
			e.add(multiplier * bound)
			e.size += size * math.Abs(bound)
		}
	}
	return e
}

// weighRay weighs the affine step's columns as a direction that
// lowers the objective without curvature and meets no bound.
func (p *path) weighRay(c part) (e evidence) {
	for k, x := c.from, p.step.x; k < c.to; k++ {
		cost := p.cost[k]
		change, price := x[k], 1+math.Abs(cost)
		if k < p.n {
			slope, _ := columnTerms(p.Q, k, x)
			e.violation += math.Abs(slope) * (1 + math.Abs(p.at.x[k]))
			price = p.dualSize[k]
		} else {
			change, _ = columnTerms(p.byRow, k-p.n, x)
			price += math.Abs(p.at.y[k-p.n])
		}
		e.add(-cost * change)
		if change > 0 && !math.IsInf(p.upper[k], 0) || change < 0 && !math.IsInf(p.lower[k], 0) {
			e.violation += math.Abs(change) * price
		}
	}
	return e
}

// A diagnosis is the strongest evidence so far that there is no optimum.
type diagnosis struct {
	verdict  guide.Verdict
	strength float64
	rest     int // iterations until the next look
}

func (s *diagnosis) raise(verdict guide.Verdict, strength float64) {
	if strength > s.strength {
		s.verdict, s.strength = verdict, strength
	}
	if strength > 1 {
		s.rest = 0
	}
}

// lookForRays looks for the rays along which the iterates run off when a residual cannot be removed.
// While there is no sign of one, it looks only now and then.
func (p *path) lookForRays(s *diagnosis) {
	const restAfterNoSign = 2
	if s.rest > 0 {
		s.rest--
		return
	}
	s.rest = restAfterNoSign
	if p.primalError > settled {
		s.raise(guide.Infeasible, p.strengthOf(p.weighFarkas))
	}
	if p.dualError > settled {
		s.raise(guide.Unbounded, p.strengthOf(p.weighRay))
	}
}
