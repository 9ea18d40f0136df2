// MERGED: Package posdef solves symmetric positive definite systems whose factors are
// full: in floating point with [LDL], and exactly with [Solve].

package padic

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
)

// An DefiniteLDL is the factorisation LDLᵀ of a matrix that gains and loses rows, with
// their columns, in quadratic time. It carries one right-hand side b along, for
// which a solve takes half as long. The zero value stands for the empty matrix.
type DefiniteLDL struct {
	below    [][]float64 // column j of L, from row j+1 down
	diagonal []float64
	carried  []float64 // D⁻¹L⁻¹b
}

// Append adds a last row, given as its entries left of the diagonal, which it
// overwrites, its diagonal and its entry of b. It reports false, and changes
// nothing, if the matrix would not look positive definite.
func (f *DefiniteLDL) Append(row []float64, diagonal, b float64) bool {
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
			column = slices.Grow(column, max(len(column), 64))
		}
		f.below[j] = append(column, row[j]/d)
	}
	f.carried = append(f.carried, (b-simd.Dot(f.carried, row))/diagonal)
	f.below, f.diagonal = append(f.below, nil), append(f.diagonal, diagonal)
	return true
}

// Delete removes row and column k. What that column contributed to the later
// ones is put back as an update of rank one.
func (f *DefiniteLDL) Delete(k int) {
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
func (f *DefiniteLDL) Solve(x []float64) {
	f.forward(x)
	for j, d := range f.diagonal {
		x[j] /= d
	}
	f.backward(x)
}

// SolveCarried sets x to the inverse of the matrix times b.
func (f *DefiniteLDL) SolveCarried(x []float64) {
	copy(x, f.carried)
	f.backward(x)
}

// forward multiplies x by L⁻¹, four columns at a time after the first few.
func (f *DefiniteLDL) forward(x []float64) {
	j := 0
	for ; j < len(x)%4; j++ {
		simd.SubtractScaled(x[j+1:], f.below[j], x[j])
	}
	for ; j < len(x); j += 4 {
		a, b, c, head := f.below[j], f.below[j+1], f.below[j+2], (*[4]float64)(x[j:])
		head[1] -= a[0] * head[0]
		head[2] -= a[1]*head[0] + b[0]*head[1]
		head[3] -= a[2]*head[0] + b[1]*head[1] + c[0]*head[2]
		simd.SubtractScaled4(x[j+4:], &[4][]float64{a[3:], b[2:], c[1:], f.below[j+3]}, head)
	}
}

// backward multiplies x by L⁻ᵀ.
func (f *DefiniteLDL) backward(x []float64) {
	for j := len(x) - 4; j >= 0; j -= 4 {
		a, b, c, head := f.below[j], f.below[j+1], f.below[j+2], (*[4]float64)(x[j:])
		sums := simd.Dot4(&[4][]float64{a[3:], b[2:], c[1:], f.below[j+3]}, x[j+4:])
		head[3] -= sums[3]
		head[2] -= sums[2] + c[0]*head[3]
		head[1] -= sums[1] + b[1]*head[3] + b[0]*head[2]
		head[0] -= sums[0] + a[2]*head[3] + a[1]*head[2] + a[0]*head[1]
	}
	for j := len(x)%4 - 1; j >= 0; j-- {
		x[j] -= simd.Dot(f.below[j], x[j+1:])
	}
}

// determinantBits returns the logarithm of the determinant to base 2, rounded up.
func (f *DefiniteLDL) determinantBits() int {
	var total float64
	for _, d := range f.diagonal {
		total += math.Log2(d)
	}
	return int(math.Ceil(total))
}
