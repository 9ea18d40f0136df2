// Package simplex guesses an optimal basis of a linear program in float64, by
// the bounded dual and primal simplex methods with steepest-edge pricing.
//
// Its functions always return, with a basis of the right size, and give the
// same answer to the same question. They ignore the problem's Q.
package simplex

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/scaling"
)

// Options adjusts Resume.
type Options struct {
	// Solvable says that the problem is known to have an optimum. What looks
	// like a proof to the contrary is then rounding noise, and is set aside.
	Solvable bool
}

// Resume solves p from the given basis, which it repairs if necessary and does
// not change. It neither presolves nor scales: the violations that matter
// should be about 1, and those below 1e-9 are ignored.
func Resume(ctx context.Context, p *guide.Problem, start guide.Basis, opts Options) guide.Guess {
	s := newSolver(ctx, p)
	s.solvable = opts.Solvable
	s.install(start)
	return s.guess(s.optimize(1e-9))
}

// Solve solves p from nothing.
func Solve(ctx context.Context, p *guide.Problem) guide.Guess {
	s := newSolver(ctx, normalized(p))
	s.cold = true
	s.install(s.crash())
	verdict := s.optimize(looseTolerance)
	if verdict == guide.Optimal {
		s.cold = false
		verdict = s.optimize(tightTolerance)
	}
	return s.guess(verdict)
}

// normalized returns p with its matrix scaled, and with costs and bounds of a size that suits the tolerances.
func normalized(p *guide.Problem) *guide.Problem {
	linear := *p
	linear.Q = nil
	q := scaling.Apply(&linear, scaling.Of(p))
	multiply(q.Cost, -medianExponent(q.Cost))
	exponent := medianExponent(q.Lower, q.Upper)
	shift := min(max(exponent, 0), 8) - exponent
	multiply(q.Lower, shift)
	multiply(q.Upper, shift)
	return q
}

// medianExponent returns the median binary exponent of the finite non-zeros, or 0 if there are none.
func medianExponent(vectors ...[]float64) int {
	const limit = 128
	var counts [2*limit + 1]int32
	total := int32(0)
	for _, v := range vectors {
		for _, x := range v {
			if x != 0 && finite(x) {
				exponent := int(math.Float64bits(x)>>52&0x7ff) - 1023
				counts[min(max(exponent, -limit), limit)+limit]++
				total++
			}
		}
	}
	seen := int32(0)
	for bin, c := range counts {
		if seen += c; 2*seen > total {
			return bin - limit
		}
	}
	return 0
}

func multiply(v []float64, exponent int) {
	factor := math.Ldexp(1, exponent)
	for k := range v {
		v[k] *= factor
	}
}
