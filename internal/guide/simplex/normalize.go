package simplex

import (
	"cmp"

	"github.com/uso-exact/uso/internal/guide"
)

// largestTypicalBound is the size down to which larger bounds are scaled. Up to
// there they are left alone, since the tolerances are still far above rounding errors.
const largestTypicalBound = 256

// normalized returns p with its matrix scaled, and with costs and bounds of a size that suits the tolerances.
func normalized(p *guide.Problem) *guide.Problem {
	linear := *p
	linear.Q = nil
	q := guide.Scale(&linear, guide.ScalingOf(p))
	multiply(1/typicalSize(q.Cost), q.Cost)
	bound := typicalSize(q.Lower, q.Upper)
	multiply(min(max(bound, 1), largestTypicalBound)/bound, q.Lower, q.Upper)
	return q
}

// typicalSize returns a power of two near the median magnitude.
func typicalSize(vectors ...[]float64) float64 {
	const limit = 0x1p64 // so that dividing by it makes no other number overflow
	return min(max(cmp.Or(guide.MedianSize(vectors...), 1), 1/limit), limit)
}

func multiply(factor float64, vectors ...[]float64) {
	for _, v := range vectors {
		for k := range v {
			v[k] *= factor
		}
	}
}
