package guide

import (
	"math"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// MedianSize returns the median magnitude of the finite non-zeros, rounded down
// to a power of two, or 0 if there are none. It counts exponents and does not sort.
func MedianSize(vectors ...[]float64) float64 {
	const exponents, bias, fractionBits = 1 << 11, 1023, 52 // of a float64
	var counts [exponents]int32
	var total, seen int32
	for _, v := range vectors {
		for _, x := range v {
			if x != 0 && math.Abs(x) <= math.MaxFloat64 {
				counts[math.Float64bits(x)>>fractionBits%exponents]++
				total++
			}
		}
	}
	for exponent, count := range &counts {
		if seen += count; 2*seen > total {
			return math.Ldexp(1, exponent-bias)
		}
	}
	return 0
}

// InUnits returns p with its values measured in about the first unit and its
// multipliers in about the second. Both problems have the same optimal bases.
func (p *Problem) InUnits(value, multiplier float64) *Problem {
	_, valueExponent := math.Frexp(value)
	_, multiplierExponent := math.Frexp(multiplier)
	scaled := &Problem{
		A:     p.A,
		Cost:  timesPowerOfTwo(p.Cost, -multiplierExponent),
		Lower: timesPowerOfTwo(p.Lower, -valueExponent),
		Upper: timesPowerOfTwo(p.Upper, -valueExponent),
	}
	if p.Q != nil {
		scaled.Q = sparse.WithValues(p.Q, timesPowerOfTwo(p.Q.Value, valueExponent-multiplierExponent))
	}
	return scaled
}

// timesPowerOfTwo keeps finite numbers small enough to be multiplied together.
func timesPowerOfTwo(values []float64, exponent int) []float64 {
	const largest = 1e100
	scaled := make([]float64, len(values))
	for k, v := range values {
		if scaled[k] = v; v != 0 && !math.IsInf(v, 0) {
			scaled[k] = min(max(math.Ldexp(v, exponent), -largest), largest)
		}
	}
	return scaled
}
