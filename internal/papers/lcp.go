// A linear complementarity problem (LCP) asks for x ≥ 0 with q + Mx ≥ 0 and
// xᵀ(q + Mx) = 0. It has exactly one solution for every q if M is a P-matrix, one
// whose principal minors are all positive.

package papers

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/matrix"
	"github.com/uso-exact/uso/rational"
)

// maxLCPSize is the most variables that a problem may have, since all its algebra is dense.
const maxLCPSize = 100

// An LCP has a P-matrix M, in rows, and the vector Q. It is the
// [cube.Oracle] of Stickney and Watson's orientation.
type LCP struct {
	M [][]rational.Number
	Q []rational.Number

	// unproved says that M has too many minors to test, so each vertex tests its own.
	unproved bool
}

// isSymmetric reports whether M equals its transpose.
func (p *LCP) isSymmetric() bool {
	for i, row := range p.M {
		for j := range i {
			if !row[j].Equal(p.M[j][i]) {
				return false
			}
		}
	}
	return true
}

// Dimension returns the number of variables.
func (p *LCP) Dimension() int { return len(p.Q) }

// Point returns the x of a vertex: q + Mx is zero in the vertex's directions,
// and x in the others. At the sink it solves the problem.
func (p *LCP) Point(ctx context.Context, vertex cube.Set) (rational.Vector, error) {
	basis := slices.Collect(vertex.All())
	if p.unproved {
		if err := p.checkMinor(ctx, basis); err != nil {
			return rational.Vector{}, err
		}
	}
	basic, err := submatrix(p.M, basis).Solve(ctx, rational.VectorOf(sparse.Gather(p.Q, basis)))
	if err != nil {
		return rational.Vector{}, err
	}
	return vectors.Scatter(vectors.Negated(basic), basis, len(p.Q)), nil
}

// Outmap returns the vertex's directions in which x is not positive, and the
// others in which q + Mx is negative.
func (p *LCP) Outmap(ctx context.Context, vertex cube.Set) (cube.Set, error) {
	x, err := p.Point(ctx, vertex)
	if err != nil {
		return cube.Set{}, err
	}
	product, err := submatrix(p.M, sparse.All(len(p.Q))).Apply(x)
	if err != nil {
		return cube.Set{}, err
	}
	return cube.SetOf(sparse.Where(len(p.Q), func(i int) bool {
		if vertex.Has(i) {
			return x.Num[i].Sign() <= 0
		}
		return product.At(i).Cmp(p.Q[i].Neg()) < 0
	})...), nil
}

// submatrix returns a principal part of a.
func submatrix(a [][]rational.Number, kept []int) *matrix.Matrix {
	return tabulate(len(kept), len(kept), func(i, j int) rational.Number { return a[kept[i]][kept[j]] })
}

func tabulate(rows, columns int, entry func(i, j int) rational.Number) *matrix.Matrix {
	entries := make([][]rational.Number, rows)
	for i := range entries {
		entries[i] = make([]rational.Number, columns)
		for j := range columns {
			entries[i][j] = entry(i, j)
		}
	}
	a, _ := matrix.Dense(entries) // fails only for rows of different lengths
	return a
}
