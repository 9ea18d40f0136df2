package birkhoff

import (
	"errors"
	"iter"
	"math/big"

	"github.com/uso-exact/uso/rational"
)

// Decompose yields X as a convex combination of at most (N-1)² + 1
// permutation matrices: each weight, and for each row the column of its 1.
// The certificate does not cover them; [Projection.CheckDecomposition] does.
func (p *Projection) Decompose() iter.Seq2[rational.Number, []int] {
	return decompose(p.N, p.X)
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
