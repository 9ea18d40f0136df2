package optimum

// A reading needs only its sign and a few digits. So the sum along a column or a
// row is first taken in floating point, with the sum of the sizes of its terms. If
// it is not far smaller than that, it stands. Only close calls, and so the true
// zeros, are summed exactly.

import (
	"math"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/rational"
)

const (
	// Rounding errors leave the leading digits of a sum that exceeds this share of its terms' sizes.
	clearShare = 1e-6

	// A product of two numbers between 1/tameSize and tameSize neither overflows nor underflows.
	tameSize = 1e140
)

// A roughSum is a sum in floating point. A term that is not tame makes it NaN.
type roughSum struct{ value, size float64 }

func (s *roughSum) add(term float64) { s.value, s.size = s.value+term, s.size+math.Abs(term) }

func (s *roughSum) addProducts(a *sparse.Matrix[float64], j int, x []float64, sign float64) {
	index, values := a.Column(j)
	for t, i := range index {
		s.add(sign * values[t] * x[i])
	}
}

func (s roughSum) isClear() bool { return s.size == 0 || math.Abs(s.value) > clearShare*s.size }

// above returns the sum less a bound.
func (s roughSum) above(bound rational.Number) roughSum {
	s.add(-tame(bound.Float64(), bound.IsZero()))
	return s
}

func tame(x float64, isZero bool) float64 {
	if isZero || 1/tameSize < math.Abs(x) && math.Abs(x) < tameSize {
		return x
	}
	return math.NaN()
}

func tameEntry(v rational.Vector, i int) float64 {
	if v.Num[i].Sign() == 0 {
		return 0
	}
	return tame(v.Float64(i), false)
}

func tameEntries(v rational.Vector) []float64 {
	rough := make([]float64, v.Len())
	for i := range rough {
		rough[i] = tameEntry(v, i)
	}
	return rough
}

// ReadLines records the multipliers of the listed columns and the slacks of the listed rows.
func (p *Problem) ReadLines(r Readings, x, y rational.Vector, columns, rows []int) {
	if p.rounded().isTame {
		roughX := tameEntries(x)
		columns, rows = p.readClearColumns(r, roughX, tameEntries(y), columns), p.readClearRows(r, roughX, rows)
	}
	multipliers, values := p.ColumnMultipliers(x, y, columns), p.RowValues(x, rows)
	for t, j := range columns {
		r.Multiplier[j] = Reading(multipliers, t)
	}
	for t, i := range rows {
		r.ReadValue(x.Len()+i, p.Bounds[x.Len()+i], values, t)
	}
}

// readClearColumns returns the columns that are close calls.
func (p *Problem) readClearColumns(r Readings, x, y []float64, columns []int) []int {
	a, q := p.rounded().a, p.rounded().q
	return sparse.Gather(columns, sparse.Where(len(columns), func(t int) bool {
		j := columns[t]
		var sum roughSum
		sum.add(tameEntry(p.Cost, j))
		sum.addProducts(a, j, y, -1)
		if q != nil {
			sum.addProducts(q, j, x, 1)
		}
		r.Multiplier[j] = sum.value
		return !sum.isClear()
	}))
}

// readClearRows returns the rows that are close calls.
func (p *Problem) readClearRows(r Readings, x []float64, rows []int) []int {
	a := p.rounded().a
	sums := make([]roughSum, a.Rows)
	for j, value := range x {
		if value != 0 {
			index, entries := a.Column(j)
			for t, i := range index {
				sums[i].add(entries[t] * value)
			}
		}
	}
	return sparse.Gather(rows, sparse.Where(len(rows), func(t int) bool {
		i, k := rows[t], len(x)+rows[t]
		sums[i].add(tameEntry(p.Shift, i))
		above, beyond := roughSum{value: math.Inf(1)}, roughSum{value: math.Inf(-1)}
		if lower := p.Bounds[k].Lower; lower.Finite {
			above = sums[i].above(lower.Value)
		}
		if upper := p.Bounds[k].Upper; upper.Finite {
			beyond = sums[i].above(upper.Value)
		}
		r.AboveLower[k], r.BelowUpper[k] = above.value, -beyond.value
		return !above.isClear() || !beyond.isClear()
	}))
}
