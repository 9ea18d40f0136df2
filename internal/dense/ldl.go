// Package dense solves symmetric positive definite systems whose factors are
// full: in floating point with [LDL], and exactly with [Solve].
package dense

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/simd"
)

// An LDL is the factorisation LDLᵀ of a matrix that gains and loses rows, with
// their columns, in quadratic time. The zero value stands for the empty matrix.
type LDL struct {
	below    [][]float64 // column j of L, from row j+1 down
	diagonal []float64
}

// Append adds a last row, given as its entries left of the diagonal, which it
// overwrites, and its diagonal. It reports false, and changes nothing, if the
// matrix would not look positive definite.
func (f *LDL) Append(row []float64, diagonal float64) bool {
	f.forward(row)
	for j, d := range f.diagonal {
		diagonal -= row[j] * (row[j] / d)
	}
	if !(diagonal > 0) || math.IsInf(diagonal, 0) {
		return false
	}
	for j, d := range f.diagonal {
		f.below[j] = append(f.below[j], row[j]/d)
	}
	f.below, f.diagonal = append(f.below, nil), append(f.diagonal, diagonal)
	return true
}

// Delete removes row and column k. What that column contributed to the later
// ones is put back as an update of rank one.
func (f *LDL) Delete(k int) {
	rest, weight := f.below[k], f.diagonal[k]
	for j := range k {
		f.below[j] = slices.Delete(f.below[j], k-j-1, k-j)
	}
	f.below, f.diagonal = slices.Delete(f.below, k, k+1), slices.Delete(f.diagonal, k, k+1)
	for j := k; j < len(f.diagonal); j++ {
		head, old := rest[0], f.diagonal[j]
		rest = rest[1:]
		f.diagonal[j] += weight * head * head
		simd.SubtractScaled(rest, f.below[j], head)
		simd.SubtractScaled(f.below[j], rest, -weight*head/f.diagonal[j])
		weight *= old / f.diagonal[j]
	}
}

// Solve multiplies x by the inverse of the matrix.
func (f *LDL) Solve(x []float64) {
	f.forward(x)
	for j, column := range slices.Backward(f.below) {
		x[j] = x[j]/f.diagonal[j] - simd.Dot(column, x[j+1:])
	}
}

func (f *LDL) forward(x []float64) {
	for j, column := range f.below {
		if x[j] != 0 {
			simd.SubtractScaled(x[j+1:], column, x[j])
		}
	}
}

// determinantBits returns the logarithm of the determinant to base 2, rounded up.
func (f *LDL) determinantBits() int {
	var total float64
	for _, d := range f.diagonal {
		total += math.Log2(d)
	}
	return int(math.Ceil(total))
}
