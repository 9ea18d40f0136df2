package generate

import (
	"math"
	"math/rand/v2"
)

// A source is the random stream of one case, with the shape chosen for it.
type source struct {
	*rand.Rand
	rows, columns int
	standard      bool // Ax = b, x ≥ 0, in place of bounds of every kind
	quadratic     bool
}

func (s *source) chooseShape(opts Options, quadratic bool) {
	s.rows, s.columns = opts.Rows, opts.Columns
	if s.rows == 0 {
		s.rows = s.between(2, 7)
	}
	if s.columns == 0 {
		s.columns = s.rows + s.between(1, 7)
	}
	s.standard, s.quadratic = s.oneIn(2), quadratic
}

// between includes both ends.
func (s *source) between(low, high int) int { return low + s.IntN(high-low+1) }

func (s *source) oneIn(n int) bool { return s.IntN(n) == 0 }

func (s *source) integer(low, high int) float64 { return float64(s.between(low, high)) }

func (s *source) sign() float64 { return float64(2*s.IntN(2) - 1) }

func (s *source) powerOfTwo(low, high int) float64 { return math.Ldexp(1, s.between(low, high)) }

// margin is by how much a borderline model is infeasible or unbounded. One in
// four is on the border or just on its good side.
func (s *source) margin() float64 {
	margin := s.powerOfTwo(-30, -4)
	switch s.IntN(8) {
	case 0:
		return 0
	case 1:
		return -margin
	}
	return margin
}

// smallMatrix has small integers, since those make ties likely.
func (s *source) smallMatrix(rows, columns int) [][]float64 {
	largest, sparse := s.between(1, 9), s.oneIn(3)
	return matrixOf(rows, columns, func(_, _ int) float64 {
		if sparse && s.oneIn(3) {
			return 0
		}
		return s.integer(-largest, largest)
	})
}

func matrixOf(rows, columns int, entry func(i, j int) float64) [][]float64 {
	a := make([][]float64, rows)
	for i := range a {
		a[i] = make([]float64, columns)
		for j := range a[i] {
			a[i][j] = entry(i, j)
		}
	}
	return a
}

// dot is exact on the data of this package, which are short multiples of
// powers of two. The conversion forbids a fused multiply-add, so that even an
// inexact sum would be the same on every processor.
func dot(a, b []float64) (sum float64) {
	for k := range a {
		sum += float64(a[k] * b[k])
	}
	return sum
}

func product(a [][]float64, x []float64) (image []float64) {
	for _, row := range a {
		image = append(image, dot(row, x))
	}
	return image
}

func columnOf(a [][]float64, j int) []float64 {
	column := make([]float64, len(a))
	for i := range a {
		column[i] = a[i][j]
	}
	return column
}
