package birkhoff

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

// Decompose yields X as a convex combination of at most (N-1)² + 1
// permutation matrices: each weight, and for each row the column of its 1.
// The certificate does not cover them; [Projection.CheckDecomposition] does.
//
// By Birkhoff's theorem the positive entries hold a perfect matching. Taking
// away as much of it as possible leaves a multiple of a matrix on a smaller face
// of the polytope, which gives the bound.
func (p *Projection) Decompose() iter.Seq2[rational.Number, []int] {
	return func(yield func(rational.Number, []int) bool) {
		if p.N <= 0 || p.X.Len() != p.N*p.N {
			return
		}
		for m := newMatching(p.N, p.X); m.complete(); {
			weight := m.least()
			if !yield(rational.FromFraction(weight, p.X.Den), slices.Clone(m.columnOf)) {
				return
			}
			m.subtract(weight)
		}
	}
}

// EachPart visits what [Projection.Decompose] yields, while visit returns true
// and ctx lasts. It returns nil only if the parts visited sum to the matrix.
func (n *Nearest) EachPart(ctx context.Context, visit func(weight rational.Number, permutation []int) bool) error {
	const copies = 2 // what is left of the matrix, and the sum of the parts
	p, err := n.whole(ctx, copies*n.matrixBytes())
	if err != nil {
		return err
	}
	err = p.CheckDecomposition(func(check func(rational.Number, []int) bool) {
		for weight, permutation := range p.Decompose() {
			if ctx.Err() != nil || !check(weight, permutation) || !visit(weight, permutation) {
				return
			}
		}
	})
	if err != nil {
		return cmp.Or(context.Cause(ctx), fmt.Errorf("the permutations fail their check: %w", err))
	}
	return nil
}

// CheckDecomposition returns nil if parts yields permutations with positive
// weights that sum to X exactly. The weights then sum to 1, as the rows of X do.
// It keeps no part, and shares no code with Decompose.
func (p *Projection) CheckDecomposition(parts iter.Seq2[rational.Number, []int]) error {
	if p.N <= 0 || p.X.Len() != p.N*p.N {
		return errors.New("the projection has no matrix")
	}
	sum := rational.NewVector(p.X.Len())
	sum.Den.Set(p.X.Den)
	var num, den, share big.Int
	for weight, permutation := range parts {
		if weight.Sign() <= 0 || !isPermutation(permutation, p.N) {
			return errors.New("a part is not a permutation with a positive weight")
		}
		weight.Den(&den)
		if share.Rem(sum.Den, &den).Sign() != 0 {
			sum.Den.Mul(sum.Den, &den)
			for k := range sum.Num {
				sum.Num[k].Mul(&sum.Num[k], &den)
			}
		}
		share.Quo(sum.Den, &den)
		share.Mul(&share, weight.Num(&num))
		for i, j := range permutation {
			entry := &sum.Num[i*p.N+j]
			entry.Add(entry, &share)
		}
	}
	if !sum.Equal(p.X) {
		return errors.New("the parts do not sum to the matrix")
	}
	return nil
}

func isPermutation(columns []int, n int) bool {
	taken := make([]bool, n)
	for _, j := range columns {
		if j < 0 || j >= n || taken[j] {
			return false
		}
		taken[j] = true
	}
	return len(columns) == n
}
