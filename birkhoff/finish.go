package birkhoff

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// finish corrects the potentials so that the entries in the support sum to 1
// on every line. It returns nil if the signs then disagree with the support.
func (p *problem) finish(ctx context.Context, potentials rational.Vector, s *support) (*plain.Projection, error) {
	lacking, next := newDeficits(p.n, potentials.Den), int32(0)
	p.eachResidual(ctx, potentials, func(i, j int, value *big.Int) {
		if next < s.Start[i+1] && int(s.Index[next]) == j {
			lacking.take(i, j, value)
			next++
		}
	})
	correction, err := solveExactly(ctx, s, rational.Vector{Num: lacking, Den: potentials.Den})
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	projection, err := p.check(ctx, vectors.Sum(potentials, correction))
	if _, isRejected := errors.AsType[*certify.Rejection](err); isRejected {
		return nil, nil
	}
	return projection, err
}

// check hands the potentials to the checker, over the least multiple of G's
// denominator that will do. First it moves a constant from u to v so that u[0]
// is 0, which rids a connected support of the float guess.
func (p *problem) check(ctx context.Context, potentials rational.Vector) (*plain.Projection, error) {
	shifted := rational.Vector{Num: make([]big.Int, 2*p.n), Den: potentials.Den}
	for i := range p.n {
		shifted.Num[i].Sub(&potentials.Num[i], &potentials.Num[0])
		shifted.Num[p.n+i].Add(&potentials.Num[p.n+i], &potentials.Num[0])
	}
	shifted = vectors.Reduced(ctx, shifted)
	missing := new(big.Int).Quo(p.den, vectors.GCD(p.den, shifted.Den))
	for line := range shifted.Num {
		shifted.Num[line].Mul(&shifted.Num[line], missing)
	}
	shifted.Den = new(big.Int).Mul(shifted.Den, missing)
	return plain.CheckProjection(ctx, p.g, shifted)
}

// A support is a set of entries. Its column i lists those of row i, in order.
type support = sparse.Matrix[struct{}]

// solveExactly returns a change of the potentials that adds so much to the line
// sums over the support. Each connected part of the support leaves one potential
// free, which stays as it is.
func solveExactly(ctx context.Context, s *support, lacking rational.Vector) (rational.Vector, error) {
	a, err := lineMatrix(ctx, s)
	if err != nil {
		return rational.Vector{}, err
	}
	factors, err := padic.Factor(ctx, a)
	if err != nil {
		return rational.Vector{}, err
	}
	lines := lacking.Len()
	lacking.Num = append(slices.Clip(lacking.Num), make([]big.Int, a.Rows-lines)...)
	change, err := factors.Solve(ctx, lacking)
	if err != nil {
		return rational.Vector{}, err
	}
	return vectors.Slice(change, 0, lines), nil
}

// lineMatrix maps a change of the potentials to that of the line sums. Where
// most entries are in the support, it stays sparse by listing the others: a line
// then takes them away from the sum of all u or all v, which are two more unknowns.
func lineMatrix(ctx context.Context, rows *support) (*padic.Sparse, error) {
	const (
		indexBytes     = 4   // for an entry of the transposed support
		factoringBytes = 100 // for an entry of the result, with its copies in package padic
	)
	n := rows.Columns()
	size, listed := 2*n, 2*len(rows.Index)
	byGaps := len(rows.Index) > n*n/2
	if byGaps {
		size, listed = 2*n+2, 2*(n*n-len(rows.Index))+4*n
	}
	if err := machine.Reserve(ctx, float64(indexBytes*len(rows.Index)+factoringBytes*(listed+size))); err != nil {
		return nil, err
	}
	a := sparse.New[rational.Number](size, size, listed+size)
	addAllBut := func(offset int, spared []int32) {
		for other := range n {
			if _, isSpared := slices.BinarySearch(spared, int32(other)); !isSpared {
				a.Add(offset+other, rational.Int(-1))
			}
		}
	}
	for side, s := range [2]*support{rows, rows.Transpose()} {
		otherSide := 1 - side
		for i := range n {
			others, _ := s.Column(i)
			a.Add(side*n+i, rational.Int(int64(len(others))))
			if byGaps {
				addAllBut(otherSide*n, others)
				a.Add(2*n+otherSide, rational.Int(1))
			} else {
				for _, other := range others {
					a.Add(otherSide*n+int(other), rational.Int(1))
				}
			}
			a.EndColumn()
		}
	}
	// Defined in this order and with this sign, the two sums keep the matrix symmetric.
	for side := 1; byGaps && side >= 0; side-- {
		for i := range n {
			a.Add(side*n+i, rational.Int(1))
		}
		a.Add(2*n+side, rational.Int(-1))
		a.EndColumn()
	}
	return a, nil
}
