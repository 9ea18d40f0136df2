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

const unmatched = -1

// A matching pairs rows with columns through the entries that are still positive.
type matching struct {
	n               int
	left            []big.Int
	positive        [][]int // by row, the columns
	columnOf, rowOf []int
}

func newMatching(n int, x rational.Vector) *matching {
	m := &matching{
		n: n, left: make([]big.Int, n*n), positive: make([][]int, n),
		columnOf: slices.Repeat([]int{unmatched}, n), rowOf: slices.Repeat([]int{unmatched}, n),
	}
	for k := range x.Num {
		if x.Num[k].Sign() > 0 {
			m.left[k].Set(&x.Num[k])
			m.positive[k/n] = append(m.positive[k/n], k%n)
		}
	}
	// With large entries tried first, the heavy permutations tend to come early.
	for i, columns := range m.positive {
		slices.SortStableFunc(columns, func(a, b int) int { return m.left[i*n+b].Cmp(&m.left[i*n+a]) })
	}
	return m
}

func (m *matching) matched(i int) *big.Int { return &m.left[i*m.n+m.columnOf[i]] }

// least returns a copy of the smallest matched entry.
func (m *matching) least() *big.Int {
	least := m.matched(0)
	for i := range m.n {
		if m.matched(i).Cmp(least) < 0 {
			least = m.matched(i)
		}
	}
	return new(big.Int).Set(least)
}

func (m *matching) subtract(weight *big.Int) {
	for i, j := range m.columnOf {
		if entry := m.matched(i); entry.Sub(entry, weight).Sign() == 0 {
			m.positive[i] = slices.DeleteFunc(m.positive[i], func(column int) bool { return column == j })
			m.columnOf[i], m.rowOf[j] = unmatched, unmatched
		}
	}
}

// complete makes the matching perfect, if it can.
func (m *matching) complete() bool {
	for i := range m.n {
		if m.columnOf[i] == unmatched && !m.augment(i) {
			return false
		}
	}
	return true
}

// augment matches the row along a shortest alternating path.
func (m *matching) augment(row int) bool {
	reachedFrom := slices.Repeat([]int{unmatched}, m.n)
	for queue := []int{row}; len(queue) > 0; queue = queue[1:] {
		for _, j := range m.positive[queue[0]] {
			if reachedFrom[j] != unmatched {
				continue
			}
			if reachedFrom[j] = queue[0]; m.rowOf[j] != unmatched {
				queue = append(queue, m.rowOf[j])
				continue
			}
			for j != unmatched {
				i := reachedFrom[j]
				m.rowOf[j], m.columnOf[i], j = i, j, m.columnOf[i]
			}
			return true
		}
	}
	return false
}
