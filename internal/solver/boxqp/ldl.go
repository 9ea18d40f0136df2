package boxqp

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
)

// An ldl is the float64 factorisation LDLᵀ of a positive definite matrix that
// gains and loses rows, with their columns, in quadratic time. It carries one
// right-hand side b along, for which a solve takes half as long. The zero value
// stands for the empty matrix.
type ldl struct {
	below    [][]float64 // column j of L, from row j+1 down
	diagonal []float64
	carried  []float64 // D⁻¹L⁻¹b
}

// appendRow adds a last row, given as its entries left of the diagonal, which it
// overwrites, its diagonal and its entry of b. It reports false, and changes
// nothing, if the matrix would not look positive definite.
func (f *ldl) appendRow(row []float64, diagonal, b float64) bool {
	const firstRoom = 64 // spares a new column its smallest reallocations
	f.forward(row)
	for j, d := range f.diagonal {
		diagonal -= row[j] * (row[j] / d)
	}
	if !(diagonal > 0) || math.IsInf(diagonal, 0) {
		return false
	}
	for j, d := range f.diagonal {
		column := f.below[j]
		if len(column) == cap(column) { // append alone grows long slices too timidly
			column = slices.Grow(column, max(len(column), firstRoom))
		}
		f.below[j] = append(column, row[j]/d)
	}
	f.carried = append(f.carried, (b-simd.Dot(f.carried, row))/diagonal)
	f.below, f.diagonal = append(f.below, nil), append(f.diagonal, diagonal)
	return true
}

// deleteRow removes row and column k. What that column contributed to the later
// ones is put back as an update of rank one.
func (f *ldl) deleteRow(k int) {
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

// solve multiplies x by the inverse of the matrix.
func (f *ldl) solve(x []float64) {
	f.forward(x)
	for j, d := range f.diagonal {
		x[j] /= d
	}
	f.backward(x)
}

// solveCarried sets x to the inverse of the matrix times b.
func (f *ldl) solveCarried(x []float64) {
	copy(x, f.carried)
	f.backward(x)
}

// forward multiplies x by L⁻¹.
func (f *ldl) forward(x []float64) {
	for j, column := range f.below {
		simd.SubtractScaled(x[j+1:], column, x[j])
	}
}

// backward multiplies x by L⁻ᵀ.
func (f *ldl) backward(x []float64) {
	for j, column := range slices.Backward(f.below) {
		x[j] -= simd.Dot(column, x[j+1:])
	}
}
