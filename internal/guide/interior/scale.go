package interior

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// A bound of hugeBound or more stands in for infinity, and says nothing about the solution.
const hugeBound = 1e10

// rescale brings the entries of A, and typical bounds and costs, near to 1.
// The central path does not depend on the scale, but the starting point, the
// regularisation and the tolerances do. All factors are powers of two.
func (f *form) rescale() {
	column, row := guide.Balance(f.A)
	f.scale = f.vector()
	copy(f.scale, column)
	for i, r := range row {
		f.scale[f.n+i] = 1 / r
	}
	scaleEntries(f.A, row, column, 1)

	unit := f.typicalBound()
	for k := range f.scale {
		f.scale[k] *= unit
		f.lower[k] /= f.scale[k]
		f.upper[k] /= f.scale[k]
	}
	f.costScale = f.typicalCost()
	for k, scale := range f.scale {
		f.cost[k] *= scale / f.costScale
	}
	scaleEntries(f.Q, f.scale, f.scale, 1/f.costScale)
}

// typicalBound goes by the rows if it can, since bounds on columns are often mere safeguards.
func (f *form) typicalBound() float64 {
	var sizes mean
	add := func(bound, scale float64) {
		if math.Abs(bound) < hugeBound {
			sizes.add(bound / scale)
		}
	}
	for k := f.n; k < len(f.scale); k++ {
		add(min(math.Abs(f.lower[k]), math.Abs(f.upper[k])), f.scale[k])
	}
	if sizes.count == 0 {
		for k, scale := range f.scale {
			add(f.lower[k], scale)
			add(f.upper[k], scale)
		}
	}
	return sizes.powerOfTwo()
}

func (f *form) typicalCost() float64 {
	var sizes mean
	for k, scale := range f.scale {
		size := math.Abs(f.cost[k] * scale)
		if k < f.n {
			size += f.Q.At(k, k) * scale * scale
		}
		sizes.add(size)
	}
	return sizes.powerOfTwo()
}

func scaleEntries(a *sparse.Matrix[float64], row, column []float64, factor float64) {
	for j := range a.Columns() {
		rows, values := a.Column(j)
		for p, i := range rows {
			values[p] *= row[i] * column[j] * factor
		}
	}
}

// A mean is the geometric mean of the sizes of some numbers, without zeros and infinities.
type mean struct{ exponents, count int }

func (m *mean) add(v float64) {
	if v != 0 && !math.IsInf(v, 0) {
		_, exponent := math.Frexp(v)
		m.exponents, m.count = m.exponents+exponent-1, m.count+1
	}
}

func (m mean) powerOfTwo() float64 { return math.Ldexp(1, m.exponents/max(m.count, 1)) }
