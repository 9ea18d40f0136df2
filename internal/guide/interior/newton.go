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
	// good, and the corrected step is not checked.
	accurateShare = 0.1

	// The usual floors on pivots. A free column's floor starts at freeShare of what
	// a bound would give it, and falls with the gap.
	columnFloor, rowFloor = 1e-12, 1e-10
	freeFloor, freeShare  = 1e-10, 1e-5

	// The floors move by up to maxFloorLevel factors of floorStep either way. The search
	// in one direction ends when the step's error is clearlyWorse times the least so far.
	floorStep, maxFloorLevel, clearlyWorse = 100, 2, 3
)

// linearize sets up the Newton equations at the iterate, for the affine step.
func (p *path) linearize() {
	slack := max(gapShare*min(p.gap, roughError), noise)
	primal := max(residualShare*min(p.primalError, roughError), slack)
	dual := max(residualShare*min(p.dualError, roughError), slack)
	p.tolerance = min(primal, dual)
	p.eachPart(func(c part) {
		theta, s, z := p.theta, p.at.s, p.at.z
		clear(theta[c.from:c.to])
		for t := c.firstSide; t < c.endSide; t++ {
			theta[p.sides[t].entry] += z[t] / s[t]
			p.target[t] = -s[t] * z[t]
		}
		for k := c.from; k < min(c.to, p.n); k++ {
			p.diagonal[k], p.weight[k] = theta[k]+p.proximalWeight, 1/(dual*p.dualSize[k])
		}
		for k := max(c.from, p.n); k < c.to; k++ {
			p.diagonal[k], p.weight[k] = p.proximalWeight, 1/(primal*p.rowSize[k-p.n])
			if !p.isEquality[k-p.n] {
				theta[k] += p.proximalWeight
				p.diagonal[k] += 1 / theta[k]
			}
		}
	})
}

// predict factors the Newton equations and aims the affine step straight at the optimum.
//
// Too little regularisation loses the step in rounding, and too much is more
// than refinement can undo. When the step is poor, other amounts are tried, and
// the best one stays in force.
func (p *path) predict(ctx context.Context) error {
	p.linearize()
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
	p.eachPart(func(c part) {
		for k := c.from; k < c.to; k++ {
			switch {
			case k >= p.n:
				p.floor[k] = scale * rowFloor
			case p.theta[k] == 0:
				p.floor[k] = scale * max(freeFloor, freeShare*min(1, p.mu/(1+p.at.x[k]*p.at.x[k])))
			default:
				p.floor[k] = scale * columnFloor
			}
		}
	})
	if err := p.solver.factor(ctx, p.diagonal, p.floor); err != nil {
		return 0, err
	}
	p.accurateStep = false
	stepError := p.direction()
	p.accurateStep = stepError < accurateShare && !p.solver.wasRefined
	return stepError, nil
}

// direction finds the step that removes all residuals and changes each s·z by
// its target, to first order. It returns the step's error in tolerances.
func (p *path) direction() (stepError float64) {
	d := p.step
	p.eachPart(p.setRightHandSide)
	p.solver.solve(p.solution)
	if !p.accurateStep {
		stepError = p.solver.refine(p.solution, p.rhs, p.weight)
	}
	d.primalBlock, d.dualBlock = noBlock, noBlock
	for _, blocks := range inParts(p.form, p.readStep) {
		d.primalBlock, d.dualBlock = d.primalBlock.orSooner(blocks[0]), d.dualBlock.orSooner(blocks[1])
	}
	return stepError
}

// setRightHandSide puts that in solution. For a step that will be refined, it keeps a copy in rhs.
func (p *path) setRightHandSide(c part) {
	b, s, z := p.solution, p.at.s, p.at.z
	for k := c.from; k < c.to; k++ {
		b[k] = -p.dualResidual[k]
	}
	for t := c.firstSide; t < c.endSide; t++ {
		b[p.sides[t].entry] += float64(p.sides[t].sign) * (p.target[t] - z[t]*p.sideResidual[t]) / s[t]
	}
	for k := max(c.from, p.n); k < c.to; k++ {
		i := k - p.n
		p.dualRHS[i], b[k] = b[k], p.rowResidual[i]
		if !p.isEquality[i] {
			b[k] += p.dualRHS[i] / p.theta[k]
		}
	}
	for k := c.from; k < c.to && !p.accurateStep; k++ {
		p.rhs[k] = b[k]
		if least := noise * math.Abs(b[k]); p.weight[k]*least > 1 {
			p.weight[k] = 1 / least
		}
	}
}

// readStep fills in a part of the step from the solution, and returns what blocks its slacks and its multipliers.
func (p *path) readStep(c part) [2]block {
	d := p.step
	if c.from < p.n {
		copy(d.x[c.from:c.to], p.solution[c.from:])
	}
	for k := max(c.from, p.n); k < c.to; k++ {
		i := k - p.n
		d.y[i] = -p.solution[k]
		if !p.isEquality[i] {
			d.x[k] = (p.dualRHS[i] + p.solution[k]) / p.theta[k]
		}
	}
	primal, dual, s, z := noBlock, noBlock, p.at.s, p.at.z
	for t := c.firstSide; t < c.endSide; t++ {
		ds := float64(p.sides[t].sign)*d.x[p.sides[t].entry] + p.sideResidual[t]
		dz := (p.target[t] - z[t]*ds) / s[t]
		d.s[t], d.z[t] = ds, dz
		if s[t]+primal.length*ds < 0 {
			primal = block{-s[t] / ds, t}
		}
		if z[t]+dual.length*dz < 0 {
			dual = block{-z[t] / dz, t}
		}
	}
	return [2]block{primal, dual}
}
