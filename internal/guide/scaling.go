// MERGED: Package scaling rescales the rows and columns of a problem by powers of two,
// which changes no digit of its data.

package guide

import (
	"math"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const (
	// maxPasses and enoughGain end the passes of geometric scaling.
	maxPasses  = 3
	enoughGain = 0.9

	// maxScale keeps scaled data finite.
	maxScale = 0x1p100
)

// ScalingOf returns a power of two s[k] for each entry, such that the scaled value is
// value/s[k] and the scaled multiplier is multiplier·s[k]. It looks at A alone:
// geometric scaling narrows the range of its entries, and then the largest of
// each row and column is brought near 1.
func ScalingOf(p *Problem) []float64 {
	a, n := p.A, p.A.Columns()
	s := make([]float64, n+a.Rows)
	for k := range s {
		s[k] = 1
	}
	columns, rows := s[:n], s[n:] // until the end, rows holds the factors 1/s
	ranges := make([]extent, a.Rows)
	spread := math.Inf(1)
	for range maxPasses {
		measureRows(a, columns, ranges)
		for i, r := range ranges {
			rows[i] = reciprocal(r.middle())
		}
		widest := 1.0
		for j := range columns {
			r := measureColumn(a, j, rows)
			columns[j] = reciprocal(r.middle())
			if r.high > widest*r.low {
				widest = r.high / r.low
			}
		}
		if widest > enoughGain*spread || widest < 4 {
			break
		}
		spread = widest
	}
	measureRows(a, columns, ranges)
	for i, r := range ranges {
		rows[i] = nearestPower(reciprocal(r.high))
	}
	for j := range columns {
		columns[j] = nearestPower(reciprocal(measureColumn(a, j, rows).high))
	}
	for i := range rows {
		rows[i] = 1 / rows[i]
	}
	return s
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

// middle is the geometric mean of the ends. Entries that are negligible beside
// the greatest must not drag the scale far.
func (e extent) middle() float64 { return math.Sqrt(max(e.low, 1e-8*e.high) * e.high) }

func measureRows(a *sparse.Matrix[float64], columns []float64, ranges []extent) {
	for i := range ranges {
		ranges[i] = extent{low: math.MaxFloat64}
	}
	for j, factor := range columns {
		index, values := a.Column(j)
		for t, i := range index {
			ranges[i] = ranges[i].with(math.Abs(values[t]) * factor)
		}
	}
}

func measureColumn(a *sparse.Matrix[float64], j int, rows []float64) extent {
	e := extent{low: math.MaxFloat64}
	index, values := a.Column(j)
	for t, i := range index {
		e = e.with(math.Abs(values[t]) * rows[i])
	}
	return e
}

func reciprocal(size float64) float64 {
	if !(size > 0) {
		return 1
	}
	return min(max(1/size, 1/maxScale), maxScale)
}

func nearestPower(x float64) float64 {
	const fraction = 1<<52 - 1
	return math.Float64frombits(math.Float64bits(x*math.Sqrt2) &^ fraction)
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
