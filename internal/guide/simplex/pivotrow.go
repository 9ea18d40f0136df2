package simplex

import (
	"math"

	"github.com/uso-exact/uso/internal/sparse"
)

// A rowCopy holds, by rows, the columns of A that could enter the basis.
type rowCopy struct {
	valid      bool
	columns    int32
	start, end []int32
	terms      []term
	size       int // terms in use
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
	r.valid, r.size = true, 0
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
	r.size += len(rows)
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
				r.size--
				break
			}
		}
	}
}

// computePivotRow lists the non-zeros of s.rowᵀ·[A -I] on the entries that could enter.
func (s *solver) computePivotRow() {
	work := 0
	for _, i := range s.row.Index {
		work += int(s.rows.end[i] - s.rows.start[i])
	}
	out, size := s.pivotRow[:cap(s.pivotRow)], 0
	if 2*work < s.n {
		size = s.combineFewRows(out)
	} else {
		size = s.combineManyRows(out)
	}
	for _, i := range s.row.Index {
		k := int32(s.n) + i
		out[size] = term{k, -s.row.Value[i]}
		size += count(s.direction[k] != 0)
		if s.free > 0 && s.direction[k] == 0 && s.movable(k) {
			size++
		}
	}
	s.pivotRow = out[:size]
}

// combineFewRows notes each column as it is first touched.
func (s *solver) combineFewRows(out []term) int {
	const keepNonZero = 1e-100 // so that a sum that cancels is not noted twice
	r, sums, touched := &s.rows, s.scatter, 0
	for _, i := range s.row.Index {
		y := s.row.Value[i]
		for _, t := range r.terms[r.start[i]:r.end[i]] {
			old := sums[t.entry]
			out[touched].entry = t.entry
			touched += count(math.Float64bits(old) == 0)
			sums[t.entry] = old + y*t.value + keepNonZero
		}
	}
	size := 0
	for _, t := range out[:touched] {
		sum := sums[t.entry]
		sums[t.entry], out[size] = 0, term{t.entry, sum}
		size += count(math.Abs(sum) > negligible)
	}
	return size
}

// combineManyRows looks at every column afterwards.
func (s *solver) combineManyRows(out []term) int {
	r, sums := &s.rows, s.scatter[:s.n]
	for _, i := range s.row.Index {
		addTerms(sums, s.row.Value[i], r.terms[r.start[i]:r.end[i]])
	}
	size := 0
	for k, sum := range sums {
		out[size] = term{int32(k), sum}
		size += count(math.Abs(sum) > negligible)
	}
	clear(sums)
	return size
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
		addTerms(s.multiplier, -step, s.pivotRow)
	}
	s.multiplier[leaving] = -step
}
