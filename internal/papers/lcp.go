// MERGED: Package lcp handles linear complementarity problems with a P-matrix, one
// whose principal minors are all positive:
//
//	find x ≥ 0 with q + Mx ≥ 0 and xᵀ(q + Mx) = 0
//
// It reads and writes them, orients their cubes, and converts the symmetric
// ones to and from models.

package papers

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/matrix"
	"github.com/uso-exact/uso/rational"
)

// maxLCPSize is the most variables that a problem may have.
const maxLCPSize = 100

// A LCP has a P-matrix M, in rows, and the vector Q. It is the
// [cube.Oracle] of Stickney and Watson's orientation.
type LCP struct {
	M [][]rational.Number
	Q []rational.Number

	// unproved says that M has too many minors to test, so each vertex tests its own.
	unproved bool
}

// IsSymmetric reports whether M equals its transpose.
func (p *LCP) IsSymmetric() bool {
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
	basic, err := submatrix(p.M, basis, basis).Solve(ctx, gather(p.Q, basis))
	if err != nil {
		return rational.Vector{}, err
	}
	x := rational.NewVector(len(p.Q))
	for k, j := range basis {
		x.Num[j].Neg(&basic.Num[k])
	}
	x.Den = basic.Den
	return x, nil
}

// Outmap returns the vertex's directions in which x is not positive, and the
// others in which q + Mx is negative.
func (p *LCP) Outmap(ctx context.Context, vertex cube.Set) (cube.Set, error) {
	x, err := p.Point(ctx, vertex)
	if err != nil {
		return cube.Set{}, err
	}
	all := first(len(p.Q))
	product, err := submatrix(p.M, all, all).Apply(x)
	if err != nil {
		return cube.Set{}, err
	}
	var outgoing []int
	for i, q := range p.Q {
		isOutgoing := x.Num[i].Sign() <= 0
		if !vertex.Has(i) {
			isOutgoing = product.At(i).Cmp(q.Neg()) < 0
		}
		if isOutgoing {
			outgoing = append(outgoing, i)
		}
	}
	return cube.SetOf(outgoing...), nil
}

func gather(values []rational.Number, indices []int) rational.Vector {
	chosen := make([]rational.Number, len(indices))
	for k, i := range indices {
		chosen[k] = values[i]
	}
	return rational.VectorOf(chosen)
}

func submatrix(a [][]rational.Number, rows, columns []int) *matrix.Matrix {
	return tabulate(len(rows), len(columns), func(i, j int) rational.Number { return a[rows[i]][columns[j]] })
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

// first returns 0, 1, …, n − 1.
func first(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}
