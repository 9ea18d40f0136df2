package guide

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// Scaling multiplies rows and columns by powers of two, which changes no digit of
// the data. Tolerances are absolute, so they only make sense on scaled data.
//
// A geometric pass divides each row, and then each column, by the geometric mean
// of its smallest and its largest element, which narrows the range of the matrix.
// A last pass of equilibration divides each by its largest element.

// maxScale keeps scaled data finite.
const maxScale = 0x1p100

// ScalingOf returns a power of two s[k] for each entry, such that the scaled value is
// value/s[k] and the scaled multiplier is multiplier·s[k]. It looks at A alone.
func ScalingOf(p *Problem) []float64 {
	const (
		maxPasses   = 3
		enoughGain  = 0.9  // a pass that leaves more than this share of the range is the last
		narrowRange = 4    // rounding the factors to powers of two may cost as much as this
		negligible  = 1e-8 // elements this far below the largest must not drag the scale down
	)
	s, spread := newScaler(p.A), math.Inf(1)
	for range maxPasses {
		widest := s.pass(func(e extent) float64 { return reciprocal(math.Sqrt(max(e.low, negligible*e.high) * e.high)) })
		if widest > enoughGain*spread || widest < narrowRange {
			break
		}
		spread = widest
	}
	s.pass(func(e extent) float64 { return nearestPower(reciprocal(e.high)) })
	for i, factor := range s.rows {
		s.rows[i] = 1 / factor
	}
	return s.factors
}

// Balance returns the powers of two by which the interior-point method multiplies
// the columns and the rows of a. Unlike [ScalingOf], it rounds the factors in every
// pass, so a line that is already near 1 stays as it is.
func Balance(a *sparse.Matrix[float64]) (columns, rows []float64) {
	const passes, negligible = 2, 1e-6 // as in ScalingOf
	s := newScaler(a)
	for range passes {
		s.pass(func(e extent) float64 { return reciprocalPower(e.high * math.Sqrt(max(e.low/e.high, negligible))) })
	}
	s.pass(func(e extent) float64 { return reciprocalPower(e.high) })
	return s.columns, s.rows
}

// A scaler holds the factors by which the columns and the rows of a are multiplied.
type scaler struct {
	a                      *sparse.Matrix[float64]
	factors, columns, rows []float64 // columns and rows are the two parts of factors
	extents                []extent  // by row
}

func newScaler(a *sparse.Matrix[float64]) scaler {
	n := a.Columns()
	factors := slices.Repeat([]float64{1}, n+a.Rows)
	return scaler{a, factors, factors[:n], factors[n:], make([]extent, a.Rows)}
}

// pass gives each row, and then each column, the factor that a rule finds for
// its elements. It returns the widest ratio of two elements in one column.
func (s *scaler) pass(rule func(extent) float64) (widest float64) {
	a, rows, extents := s.a, s.rows, s.extents
	for i := range extents {
		extents[i] = extent{low: math.MaxFloat64}
	}
	for j, factor := range s.columns {
		index, values := a.Column(j)
		for t, i := range index {
			extents[i] = extents[i].with(math.Abs(values[t]) * factor)
		}
	}
	for i, e := range extents {
		rows[i] = rule(e)
	}
	for j := range s.columns {
		e := extent{low: math.MaxFloat64}
		index, values := a.Column(j)
		for t, i := range index {
			e = e.with(math.Abs(values[t]) * rows[i])
		}
		s.columns[j], widest = rule(e), max(widest, e.high/e.low)
	}
	return widest
}

// An extent is the least and greatest of some positive numbers.
type extent struct{ low, high float64 }

func (e extent) with(size float64) extent {
	if size < e.low && size > 0 {
		e.low = size
	}
	if size > e.high {
		e.high = size
	}
	return e
}

func reciprocal(size float64) float64 {
	if !(size > 0) {
		return 1
	}
	return min(max(1/size, 1/maxScale), maxScale)
}

// nearestPower rounds a positive number to a power of two.
func nearestPower(x float64) float64 {
	const fraction = 1<<52 - 1
	return math.Float64frombits(math.Float64bits(x*math.Sqrt2) &^ fraction)
}

// reciprocalPower returns the power of two that brings a size nearest to 1, however far that is.
func reciprocalPower(size float64) float64 {
	_, exponent := math.Frexp(size / math.Sqrt2) // 0 for the size of an empty line
	return math.Ldexp(1, -exponent)
}

// Scale returns p in the scaled values. The result shares the patterns of p's matrices.
func Scale(p *Problem, s []float64) *Problem {
	rows := s[p.A.Columns():]
	scaled := &Problem{
		A:     sparse.Map(p.A, func(i, j int, a float64) float64 { return a * (s[j] / rows[i]) }),
		Cost:  make([]float64, len(s)),
		Lower: make([]float64, len(s)),
		Upper: make([]float64, len(s)),
	}
	if p.Q != nil {
		scaled.Q = sparse.Map(p.Q, func(i, j int, q float64) float64 { return q * (s[i] * s[j]) })
	}
	for k, scale := range s {
		scaled.Cost[k], scaled.Lower[k], scaled.Upper[k] = p.Cost[k]*scale, p.Lower[k]/scale, p.Upper[k]/scale
	}
	return scaled
}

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
