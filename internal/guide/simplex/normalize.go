package simplex

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

// normalized returns p with its matrix scaled, and with costs and bounds of a size that suits the tolerances.
func normalized(p *guide.Problem) *guide.Problem {
	linear := *p
	linear.Q = nil
	q := guide.Scale(&linear, guide.ScalingOf(p))
	multiply(q.Cost, -medianExponent(q.Cost))
	exponent := medianExponent(q.Lower, q.Upper)
	shift := min(max(exponent, 0), 8) - exponent
	multiply(q.Lower, shift)
	multiply(q.Upper, shift)
	return q
}

// medianExponent returns the median binary exponent of the finite non-zeros, or 0 if there are none.
func medianExponent(vectors ...[]float64) int {
	const limit = 64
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
