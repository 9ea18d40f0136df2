package precise

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

// An Estimate is the point of a basis, by entry. It is computed with 256 bits and
// then rounded, so it shows violations far too small for float64 to find.
type Estimate struct {
	AboveLower, BelowUpper []float64 // +Inf where there is no bound
	Multiplier             []float64
}

// Estimator returns a function that estimates the point of a basis. That reports
// false if the basis seems singular, or takes more than so many products to factor.
func Estimator(ctx context.Context, p *Problem, workLimit int) func(guide.Basis) (Estimate, bool) {
	columns := equations[[4]uint64](p)
	return func(basis guide.Basis) (Estimate, bool) {
		s, inverse := newSolver(ctx, p, columns, basis), newProductForm(ctx, columns)
		s.inverse, inverse.workLimit = inverse, workLimit
		if !s.refactor() {
			return Estimate{}, false
		}
		return s.estimate(), true
	}
}

func (s *solver[M]) estimate() Estimate {
	e := Estimate{make([]float64, s.size), make([]float64, s.size), make([]float64, s.size)}
	slack := func(k int32, on side) float64 {
		if !s.hasLimit(k, on) {
			return math.Inf(1)
		}
		return s.room(k, on).at.rounded()
	}
	for k := range s.size {
		e.AboveLower[k], e.BelowUpper[k] = slack(k, lower), slack(k, upper)
		e.Multiplier[k] = s.x[s.size+k].at.rounded()
	}
	return e
}

// rounded returns a finite float64 with the sign of x.
func (x float[M]) rounded() float64 {
	const widest = 960
	return float64(x.sign) * math.Ldexp(x.fraction(), int(min(max(x.exponent, -widest), widest)))
}
