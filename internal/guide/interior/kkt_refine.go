package interior

import (
	"math"

	"github.com/uso-exact/uso/internal/linalg/simd"
)

const (
	// Each step keeps two vectors, and a factor that needs more steps than this is better replaced.
	maxRefinements = 10
	// Refinement ends after idleSteps steps in a row that each leave more than idleRatio of the error.
	idleSteps, idleRatio = 2, 0.8
)

// A searchDirection is a step and what it adds to the weighted residual.
// These effects are orthonormal.
type searchDirection struct{ step, effect []float64 }

// refine improves a solution x for the right-hand side b until the error of
// each equation i is at most 1/weight[i], or stops shrinking. It returns the
// largest weighted error.
//
// The method is the generalised conjugate residual, with the factor as its
// preconditioner. Plain iterative refinement crawls wherever the regularisation
// outweighs the matrix; this takes about one step for each such direction.
func (s *kktSolver) refine(x, b, weight []float64) float64 {
	r := s.residual
	s.weightedResidual(r, b, x, weight)
	worst, idle := largest(r), 0
	s.wasRefined = worst > 1
	s.meter(s.solveWork / 3)
	for k := 0; worst > 1 && k < maxRefinements && idle < idleSteps; k++ {
		d, ok := s.nextDirection(k, weight)
		if !ok {
			break
		}
		before, length := simd.Dot(r, r), simd.Dot(r, d.effect)
		simd.SubtractScaled(x, d.step, length)
		simd.SubtractScaled(r, d.effect, length)
		idle++
		if before-length*length < idleRatio*idleRatio*before {
			idle = 0
		}
		worst = largest(r)
	}
	return worst
}

// nextDirection finds search direction k, or reports that there is no new one.
func (s *kktSolver) nextDirection(k int, weight []float64) (searchDirection, bool) {
	if k == len(s.krylov) {
		s.krylov = append(s.krylov, searchDirection{make([]float64, len(weight)), make([]float64, len(weight))})
	}
	d := s.krylov[k]
	for i, w := range weight {
		d.step[i] = s.residual[i] / w
	}
	s.solve(d.step)
	clear(d.effect)
	s.weightedResidual(d.effect, d.effect, d.step, weight)
	for _, earlier := range s.krylov[:k] {
		overlap := simd.Dot(d.effect, earlier.effect)
		simd.SubtractScaled(d.effect, earlier.effect, overlap)
		simd.SubtractScaled(d.step, earlier.step, overlap)
	}
	scale := 1 / math.Sqrt(simd.Dot(d.effect, d.effect))
	for i := range d.step {
		d.step[i] *= scale
		d.effect[i] *= scale
	}
	return d, scale > 0 && !math.IsInf(scale, 0)
}

func largest(x []float64) (size float64) {
	for _, v := range x {
		size = larger(size, math.Abs(v))
	}
	return size
}
