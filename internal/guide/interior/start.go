package interior

import (
	"context"

	"github.com/uso-exact/uso/internal/guide"
)

const (
	// A side whose slack is farSide times the largest value is no guide to the scale of the solution.
	farSide = 100
	// The first slacks and multipliers are shifted by at least minShift.
	minShift = 0.1
	// The shift is Mehrotra's shiftFactor times the worst negative, which leaves that well inside.
	shiftFactor = 1.5
	// looseEquality keeps the least-squares problems solvable when rows contradict each other.
	looseEquality = 1e-10
)

// start chooses the first iterate in Mehrotra's way: least-squares values and
// multipliers, then a shift of all slacks, and one of all multipliers, that
// makes them positive and their products alike.
func (p *path) start(ctx context.Context) error {
	for k := range p.diagonal {
		p.diagonal[k] = 1
		if k >= p.n && p.isEquality[k-p.n] {
			p.diagonal[k] = looseEquality
		}
	}
	if err := p.solver.factor(ctx, p.diagonal, p.diagonal); err != nil {
		return err
	}
	p.fitValues()
	p.fitMultipliers()
	p.shiftInside()
	return nil
}

// fitValues satisfies the rows as near as it can to the smallest values within the bounds.
func (p *path) fitValues() {
	x := p.at.x
	for k := range x {
		x[k] = min(max(0, p.lower[k]), p.upper[k])
	}
	copy(p.solution, x)
	p.solver.solve(p.solution)
	copy(x, p.solution[:p.n])
	for i, equality := range p.isEquality {
		if !equality {
			x[p.n+i] += p.solution[p.n+i]
		}
	}
}

// fitMultipliers chooses y to make the other multipliers small, and leaves those in dualResidual.
func (p *path) fitMultipliers() {
	for k, cost := range p.cost {
		switch {
		case k < p.n:
			p.solution[k] = cost + guide.ColumnDot(p.Q, k, p.at.x)
		case p.isEquality[k-p.n]:
			p.solution[k] = 0
		default:
			p.solution[k] = cost
		}
	}
	p.solver.solve(p.solution)
	copy(p.at.y, p.solution[p.n:])
	p.measure()
}

func (p *path) shiftInside() {
	x, s, z := p.at.x, p.at.s, p.at.z
	far := farSide * max(1, largest(x))
	var slackShift, multiplierShift float64
	for t, side := range p.sides {
		k := side.entry
		s[t], z[t] = float64(side.sign)*(x[k]-side.bound), float64(side.sign)*p.dualResidual[k]
		if max(x[k]-p.lower[k], p.upper[k]-x[k]) <= far || s[t] > far {
			z[t] = max(z[t], 0) // the other side can take the other sign
		}
		slackShift, multiplierShift = larger(slackShift, -shiftFactor*s[t]), larger(multiplierShift, -shiftFactor*z[t])
	}
	slackShift, multiplierShift = max(slackShift, minShift), max(multiplierShift, minShift)
	var products, slacks, multipliers, near float64
	for t := range s {
		if s[t] <= far {
			u, v := s[t]+slackShift, z[t]+multiplierShift
			products, slacks, multipliers, near = products+u*v, slacks+u, multipliers+v, near+1
		}
	}
	mu := far
	if near > 0 {
		slackShift, multiplierShift = slackShift+products/multipliers/2, multiplierShift+products/slacks/2
		mu = 2 * products / near
	}
	for t := range s {
		if s[t] <= far {
			s[t], z[t] = (s[t]+slackShift)*p.startScale, (z[t]+multiplierShift)*p.startScale
		} else {
			z[t] = mu * p.startScale * p.startScale / s[t]
		}
	}
}
