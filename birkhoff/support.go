package birkhoff

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// A support is a set of entries. Row i has those in the columns index[start[i]:start[i+1]].
type support struct {
	start []int
	index []int32
}

func (s support) size() int { return len(s.start) - 1 }

func (s support) row(i int) []int32 { return s.index[s.start[i]:s.start[i+1]] }

// transposed returns the support by columns.
func (s support) transposed() support {
	n := s.size()
	t := support{start: make([]int, n+1), index: make([]int32, len(s.index))}
	for _, j := range s.index {
		t.start[j+1]++
	}
	for j := range n {
		t.start[j+1] += t.start[j]
	}
	next := slices.Clone(t.start)
	for i := range n {
		for _, j := range s.row(i) {
			t.index[next[j]] = int32(i)
			next[j]++
		}
	}
	return t
}

// solveExactly returns a change of the potentials that adds so much to the line
// sums over the support. Each connected part of the support leaves one potential
// free, which stays as it is.
func (s support) solveExactly(ctx context.Context, lacking rational.Vector) (rational.Vector, error) {
	if err := machine.Reserve(ctx, 4*float64(len(s.index))); err != nil {
		return rational.Vector{}, err
	}
	a, err := lineMatrix(ctx, s, s.transposed())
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

// factoringBytes is what an entry of the line matrix takes, with its copies in package padic.
const factoringBytes = 100

// lineMatrix maps a change of the potentials to that of the line sums. Where
// most entries are in the support, it stays sparse by listing the others: a line
// then takes them away from the sum of all u or all v, which are two more unknowns.
func lineMatrix(ctx context.Context, rows, columns support) (*padic.Sparse, error) {
	n := rows.size()
	size, listed := 2*n, 2*len(rows.index)
	byGaps := len(rows.index) > n*n/2
	if byGaps {
		size, listed = 2*n+2, 2*(n*n-len(rows.index))+4*n
	}
	if err := machine.Reserve(ctx, factoringBytes*float64(listed+size)); err != nil {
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
	for side, s := range [2]support{rows, columns} {
		otherSide := 1 - side
		for i := range n {
			a.Add(side*n+i, rational.Int(int64(len(s.row(i)))))
			if byGaps {
				addAllBut(otherSide*n, s.row(i))
				a.Add(2*n+otherSide, rational.Int(1))
			} else {
				for _, other := range s.row(i) {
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
