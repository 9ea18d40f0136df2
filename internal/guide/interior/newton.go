package interior

import (
	"context"
	"math"
)

// A Newton step asks that each product change by its target: z·Δs + s·Δz = target.
// Substituting Δs and Δz leaves the term θ·Δx in each entry's dual equation, where θ is
// the sum of z/s over its sides. For a column θ joins the diagonal P of kkt.go. For an
// inequality row, Δr is eliminated too and leaves 1/θ in D. Near the optimum, θ tends
// to 0 or to infinity, which is why the factor needs floors on its pivots.

const (
	// An exact step is wasted on a distant iterate. A step may leave unresolved residualShare
	// of the present residual or gapShare of the gap, each counted as at most roughError.
	// No step is asked to be more accurate than noise.
	residualShare, gapShare = 1e-2, 1e-3
	roughError, noise       = 1e-4, 1e-15

	// A step that misses this tolerance by poorStepFactor is poor, and other floors are tried.
	poorStepFactor = 100

	// If the affine step uses less than accurateShare of it unrefined, the factor is
	// good, and the other steps of the iteration are not checked.
	accurateShare = 0.1

	// The usual floors on pivots. A free column's floor starts at freeShare of what
	// a bound would give it, and falls with the gap.
	columnFloor, rowFloor = 1e-12, 1e-10
	freeFloor, freeShare  = 1e-10, 1e-5

	// The floors move by up to maxFloorLevel factors of floorStep either way. The search
	// in one direction ends when the step's error is clearlyWorse times the least so far.
	floorStep, maxFloorLevel, clearlyWorse = 100, 2, 3
)

// linearize sets up the Newton equations at the iterate.
func (p *path) linearize() {
	clear(p.theta)
	for t, side := range p.sides {
		p.theta[side.entry] += p.at.z[t] / p.at.s[t]
	}
	slack := max(gapShare*min(p.gap, roughError), noise)
	primal := max(residualShare*min(p.primalError, roughError), slack)
	dual := max(residualShare*min(p.dualError, roughError), slack)
	for j, theta := range p.theta[:p.n] {
		p.diagonal[j] = theta + p.proximalWeight
		p.weight[j] = 1 / (dual * p.dualSize[j])
	}
	for i, equality := range p.isEquality {
		k := p.n + i
		p.diagonal[k] = p.proximalWeight
		if !equality {
			p.theta[k] += p.proximalWeight
			p.diagonal[k] += 1 / p.theta[k]
		}
		p.weight[k] = 1 / (primal * p.rowSize[i])
	}
	p.tolerance = min(primal, dual)
}

// predict factors the Newton equations and aims the affine step straight at the optimum.
//
// Too little regularisation loses the step in rounding, and too much is more
// than refinement can undo. When the step is poor, other amounts are tried, and
// the best one stays in force.
func (p *path) predict(ctx context.Context) error {
	p.linearize()
	for t, s := range p.at.s {
		p.target[t] = -s * p.at.z[t]
	}
	least, err := p.tryFloorLevel(ctx, p.floorLevel)
	enough, first, last := max(poorStepFactor, settled/p.tolerance), p.floorLevel, p.floorLevel
	p.poorStep = !(least <= enough)
	if p.forCrossover && p.error() < roughlyAcceptable {
		return err
	}
	for _, way := range [...]int{1, -1} {
		for next := first + way; err == nil && !(least <= enough) && next*way <= maxFloorLevel; next += way {
			var stepError float64
			stepError, err = p.tryFloorLevel(ctx, next)
			if last = next; stepError < least || math.IsNaN(least) {
				least, p.floorLevel = stepError, next
			} else if stepError > clearlyWorse*least {
				break
			}
		}
	}
	if err == nil && last != p.floorLevel {
		_, err = p.tryFloorLevel(ctx, p.floorLevel)
	}
	return err
}

// tryFloorLevel finds the affine step with one amount of regularisation, and returns its error in tolerances.
func (p *path) tryFloorLevel(ctx context.Context, floorLevel int) (float64, error) {
	scale := math.Pow(floorStep, float64(floorLevel))
	for k, theta := range p.theta {
		switch {
		case k >= p.n:
			p.floor[k] = scale * rowFloor
		case theta == 0:
			p.floor[k] = scale * max(freeFloor, freeShare*min(1, p.mu/(1+p.at.x[k]*p.at.x[k])))
		default:
			p.floor[k] = scale * columnFloor
		}
	}
	if err := p.solver.factor(ctx, p.diagonal, p.floor); err != nil {
		return 0, err
	}
	p.accurateStep = false
	stepError := p.direction(p.affine)
	p.accurateStep = stepError < accurateShare && !p.solver.wasRefined
	return stepError, nil
}

// refine improves the solution of the Newton equations, and returns its error in tolerances.
func (p *path) refine() float64 {
	for k, b := range p.rhs {
		least := noise * math.Abs(b)
		if p.weight[k]*least > 1 {
			p.weight[k] = 1 / least
		}
	}
	return p.solver.refine(p.solution, p.rhs, p.weight)
}

// direction finds the step that removes all residuals and changes each s·z by
// its target, to first order. It returns the step's error in tolerances.
func (p *path) direction(d *variables) float64 {
	at, n := p.at, p.n
	for k, r := range p.dualResidual {
		p.dualRHS[k] = -r
	}
	for t, side := range p.sides {
		p.dualRHS[side.entry] += side.sign * (p.target[t] - at.z[t]*p.sideResidual[t]) / at.s[t]
	}
	copy(p.rhs, p.dualRHS[:n])
	for i, equality := range p.isEquality {
		p.rhs[n+i] = p.rowResidual[i]
		if !equality {
			p.rhs[n+i] += p.dualRHS[n+i] / p.theta[n+i]
		}
	}
	p.solver.estimate(p.solution, p.rhs)
	stepError := 0.0
	if !p.accurateStep {
		stepError = p.refine()
	}
	copy(d.x, p.solution[:n])
	for i, u := range p.solution[n:] {
		d.y[i] = -u
		if !p.isEquality[i] {
			d.x[n+i] = (p.dualRHS[n+i] + u) / p.theta[n+i]
		}
	}
	for t, side := range p.sides {
		d.s[t] = side.sign*d.x[side.entry] + p.sideResidual[t]
		d.z[t] = (p.target[t] - at.z[t]*d.s[t]) / at.s[t]
	}
	return stepError
}
