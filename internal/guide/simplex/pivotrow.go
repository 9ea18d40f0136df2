package simplex

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// The pivot row ρᵀ[A -I] is formed by rows, as the sum of the rows of A for which ρ is
// not zero. That skips most of A when ρ is sparse, as it usually is. The sums gather in
// a dense vector, and are then packed into a list unless there are too many.

// If the rows have more than one element for every unpackedShare columns, a pass over
// the dense vector is quicker than packing it.
const unpackedShare = 4

// A rowCopy holds, by rows, the columns of A that could enter the basis.
type rowCopy struct {
	valid      bool
	columns    int32
	start, end []int32
	terms      []term
}

func (s *solver) buildRowCopy() {
	r := &s.rows
	if r.valid {
		return
	}
	if r.start == nil {
		r.columns, r.start, r.end = int32(s.n), make([]int32, s.m+1), make([]int32, s.m)
		r.terms, s.pivotRow = make([]term, len(s.problem.A.Index)), make([]term, 0, s.n+s.m+1)
		for _, i := range s.problem.A.Index {
			r.start[i+1]++
		}
		for i := range s.m {
			r.start[i+1] += r.start[i]
		}
	}
	copy(r.end, r.start)
	r.valid = true
	for k := range r.columns {
		if s.movable(k) {
			r.add(s.a, k)
		}
	}
}

func (r *rowCopy) add(a *sparse.Matrix[float64], k int32) {
	if k >= r.columns {
		return
	}
	rows, values := a.Column(int(k))
	for t, i := range rows {
		r.terms[r.end[i]] = term{k, values[t]}
		r.end[i]++
	}
}

func (r *rowCopy) remove(a *sparse.Matrix[float64], k int32) {
	if k >= r.columns {
		return
	}
	rows, _ := a.Column(int(k))
	for _, i := range rows {
		line := r.terms[r.start[i]:r.end[i]]
		for t := len(line) - 1; t >= 0; t-- {
			if line[t].entry == k {
				line[t] = line[len(line)-1]
				r.end[i]--
				break
			}
		}
	}
}

// computePivotRow forms s.rowᵀ·[A -I] on the entries that could enter. If that
// touches many columns, it leaves their part unpacked.
func (s *solver) computePivotRow() {
	if s.unpacked {
		clear(s.scatter)
	}
	r, work := &s.rows, 0
	for _, i := range s.row.Index {
		work += int(r.end[i] - r.start[i])
	}
	out, size := s.pivotRow[:cap(s.pivotRow)], 0
	s.unpacked = unpackedShare*work > s.n
	for _, i := range s.row.Index {
		addTerms(s.scatter, s.row.Value[i], r.terms[r.start[i]:r.end[i]])
	}
	if !s.unpacked {
		size = s.packTouched(out)
	}
	for _, i := range s.row.Index {
		k := int32(s.n) + i
		out[size] = term{k, -s.row.Value[i]}
		size += guide.Count(math.Float64bits(s.direction[k])<<1 != 0) | guide.Count(s.state[k] == guide.AtZero)
	}
	s.pivotRow = out[:size]
	work += 8*size + 2*s.n*guide.Count(s.unpacked)
	s.meter(work)
	if s.free > 0 {
		s.packPivotRow()
	}
}

// packTouched moves the sums to out, and returns their number.
// A column that is met again has been cleared by then.
func (s *solver) packTouched(out []term) (size int) {
	r, sums := &s.rows, s.scatter
	for _, i := range s.row.Index {
		for _, t := range r.terms[r.start[i]:r.end[i]] {
			sum := sums[t.entry]
			sums[t.entry], out[size] = 0, term{t.entry, sum}
			size += guide.Count(math.Abs(sum) > negligible)
		}
	}
	return size
}

// packPivotRow makes s.pivotRow list the whole row.
func (s *solver) packPivotRow() {
	if !s.unpacked {
		return
	}
	out, size := s.pivotRow[:cap(s.pivotRow)], len(s.pivotRow)
	for k, sum := range s.scatter {
		out[size] = term{int32(k), sum}
		size += guide.Count(math.Abs(sum) > negligible)
	}
	clear(s.scatter)
	s.pivotRow, s.unpacked = out[:size], false
}

func addTerms(x []float64, factor float64, terms []term) {
	for _, t := range terms {
		x[t.entry] += factor * t.value
	}
}

// updateMultipliers moves the multipliers along the pivot row until the entering entry's is zero.
func (s *solver) updateMultipliers(entering, leaving int32, pivot float64) {
	step := s.multiplier[entering] / pivot
	if step != 0 {
		s.moveMultipliers(step)
	}
	s.multiplier[leaving] = -step
}

// moveMultipliers subtracts a multiple of the pivot row from the multipliers.
func (s *solver) moveMultipliers(step float64) {
	addTerms(s.multiplier, -step, s.pivotRow)
	if s.unpacked {
		simd.SubtractScaled(s.multiplier[:s.n], s.scatter, step)
	}
}
