// Package dense solves symmetric positive definite systems whose factors are
// full: in floating point with [LDL], and exactly with [Solve].
package dense

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/simd"
)

// An LDL is the factorisation LDLᵀ of a matrix that gains and loses rows, with
// their columns, in quadratic time. It carries one right-hand side b along, for
// which a solve takes half as long. The zero value stands for the empty matrix.
type LDL struct {
	below    [][]float64 // column j of L, from row j+1 down
	diagonal []float64
	carried  []float64 // D⁻¹L⁻¹b
}

// Append adds a last row, given as its entries left of the diagonal, which it
// overwrites, its diagonal and its entry of b. It reports false, and changes
// nothing, if the matrix would not look positive definite.
func (f *LDL) Append(row []float64, diagonal, b float64) bool {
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
	f.carried = append(f.carried, (b-simd.Dot(f.carried, row))/diagonal)
	f.below, f.diagonal = append(f.below, nil), append(f.diagonal, diagonal)
	return true
}

// Delete removes row and column k. What that column contributed to the later
// ones is put back as an update of rank one.
func (f *LDL) Delete(k int) {
	rest, weight, restOfB := f.below[k], f.diagonal[k], f.carried[k]
	for j := range k {
		f.below[j] = slices.Delete(f.below[j], k-j-1, k-j)
	}
	f.below, f.diagonal = slices.Delete(f.below, k, k+1), slices.Delete(f.diagonal, k, k+1)
	f.carried = slices.Delete(f.carried, k, k+1)
	for j := k; j < len(f.diagonal); j++ {
		head, old := rest[0], f.diagonal[j]
		rest = rest[1:]
		f.diagonal[j] += weight * head * head
		simd.SubtractScaled(rest, f.below[j], head)
		restOfB -= head * f.carried[j]
		share := weight * head / f.diagonal[j]
		simd.SubtractScaled(f.below[j], rest, -share)
		f.carried[j] += share * restOfB
		weight *= old / f.diagonal[j]
	}
}

// Solve multiplies x by the inverse of the matrix.
func (f *LDL) Solve(x []float64) {
	f.forward(x)
	for j, d := range f.diagonal {
		x[j] /= d
	}
	f.backward(x)
}

// SolveCarried sets x to the inverse of the matrix times b.
func (f *LDL) SolveCarried(x []float64) {
	copy(x, f.carried)
	f.backward(x)
}

func (f *LDL) backward(x []float64) {
	for j := len(f.below) - 1; j >= 0; j-- {
		x[j] -= simd.Dot(f.below[j], x[j+1:])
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
