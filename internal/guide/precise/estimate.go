package precise

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/machine"
)

// An Estimate is the point of a basis, by entry. It is computed with 256 bits and
// then rounded, so it shows violations far too small for float64 to find.
type Estimate struct {
	AboveLower, BelowUpper []float64 // +Inf where there is no bound
	Multiplier             []float64
}

// Estimator returns a function that estimates the point of a basis. That reports
// false if the basis seems singular, takes more than so many products to factor, or
// lacks the memory.
func Estimator(ctx context.Context, p *Problem, workLimit int) func(guide.Basis) (Estimate, bool) {
	var rounded *system[[4]uint64]
	if machine.Fits(ctx, workingBytes[[4]uint64](p)) {
		rounded, _ = round[[4]uint64](ctx, p) // without it there are no estimates
	}
	return func(basis guide.Basis) (Estimate, bool) {
		if rounded == nil {
			return Estimate{}, false
		}
		s, inverse := newSolver(ctx, rounded, basis), newProductForm(ctx, rounded.columns)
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
		e.Multiplier[k] = s.room(s.size+k, lower).at.rounded()
	}
	return e
}

// rounded returns a finite float64 with the sign of x.
func (x float[M]) rounded() float64 {
	const widest = 960 // leaves room below float64's largest exponent for scaling
	return float64(x.sign) * math.Ldexp(x.fraction(), int(min(max(x.exponent, -widest), widest)))
}
