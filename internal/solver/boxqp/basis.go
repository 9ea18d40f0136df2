package boxqp

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/rational"
)

// A basis solves systems in the rows and columns of M of the free variables.
type basis[T any] interface {
	add(i int) error
	remove(i int)

	// solve reports the solution for the free variables' entries of rhs. It may
	// leave out those that no chain of free variables connects to near.
	solve(rhs []T, near int, report func(j int, value T)) error
}

// A denseBasis updates a factorisation, in O(n²) operations a pivot.
type denseBasis struct {
	m       *sparse.Matrix[float]
	step    []float // the n-step vector, which the factors carry
	members []int
	factors ldl
	row     []float // all zero between calls
	packed  []float64
}

func (b *denseBasis) pack(values []float) []float64 {
	b.packed = b.packed[:0]
	for _, j := range b.members {
		b.packed = append(b.packed, float64(values[j]))
	}
	return b.packed
}

func (b *denseBasis) add(i int) error {
	defer clear(b.row)
	index, values := b.m.Column(i)
	for k, j := range index {
		b.row[j] = values[k]
	}
	if !b.factors.appendRow(b.pack(b.row), float64(b.row[i]), float64(b.step[i])) {
		return errSingular
	}
	b.members = append(b.members, i)
	return nil
}

func (b *denseBasis) remove(i int) {
	k := slices.Index(b.members, i)
	b.factors.deleteRow(k)
	b.members = slices.Delete(b.members, k, k+1)
}

func (b *denseBasis) solve(rhs []float, _ int, report func(int, float)) error {
	x := b.pack(rhs)
	if isStep := &rhs[0] == &b.step[0]; isStep {
		b.factors.solveCarried(x)
	} else {
		b.factors.solve(x)
	}
	for k, j := range b.members {
		report(j, float(b.packed[k]))
	}
	return nil
}

// A freeSet marks the free variables, for a basis that keeps no factors.
type freeSet struct{ isFree []bool }

func (s freeSet) add(i int) error { //nolint:unparam // a basis that keeps factors can fail
	s.isFree[i] = true
	return nil
}

func (s freeSet) remove(i int) { s.isFree[i] = false }

// An exactBasis solves each system afresh. Lifting does that in O(n³) operations
// on words, where an update would take O(n²) on fractions of n words each.
type exactBasis struct {
	freeSet
	ctx     context.Context
	problem *problem
}

func (b *exactBasis) solve(rhs []rational.Number, _ int, report func(int, rational.Number)) error {
	negated, err := b.problem.withCosts(rhs).stationary(b.ctx, b.isFree)
	for j := 0; err == nil && j < len(rhs); j++ {
		if b.isFree[j] {
			report(j, negated.At(j).Neg())
			err = b.ctx.Err()
		}
	}
	return err
}

// A tridiagonalBasis solves for the runs of free variables next to a pivot, in O(n) operations.
type tridiagonalBasis[T number[T]] struct {
	freeSet
	diagonal, after []T // mᵢᵢ and the entry right of it
	factor, partial []T // scratch space
}

func newTridiagonalBasis[T number[T]](m *sparse.Matrix[T]) *tridiagonalBasis[T] {
	n := m.Rows
	b := &tridiagonalBasis[T]{
		freeSet: freeSet{make([]bool, n)}, diagonal: make([]T, n), after: make([]T, n),
		factor: make([]T, n), partial: make([]T, n),
	}
	for i := range n {
		b.diagonal[i], b.after[i] = m.At(i, i), m.At(i+1, i)
	}
	return b
}

func (b *tridiagonalBasis[T]) solve(rhs []T, near int, report func(int, T)) error {
	first, end := near, near+1
	for first > 0 && b.isFree[first-1] {
		first--
	}
	for end < len(rhs) && b.isFree[end] {
		end++
	}
	if b.isFree[near] {
		return b.solveRun(rhs, first, end, report)
	}
	if err := b.solveRun(rhs, first, near, report); err != nil {
		return err
	}
	return b.solveRun(rhs, near+1, end, report)
}

// solveRun eliminates downwards, to x[i] = partial[i] - factor[i]·x[i+1], and substitutes upwards.
func (b *tridiagonalBasis[T]) solveRun(rhs []T, first, end int, report func(int, T)) error {
	for i := first; i < end; i++ {
		pivot, value := b.diagonal[i], rhs[i]
		if i > first {
			pivot, value = pivot.Sub(b.after[i-1].Mul(b.factor[i-1])), value.Sub(b.after[i-1].Mul(b.partial[i-1]))
		}
		if pivot.Sign() <= 0 {
			return errSingular
		}
		b.factor[i], b.partial[i] = b.after[i].Quo(pivot), value.Quo(pivot)
	}
	var x T
	for i := end - 1; i >= first; i-- {
		x = b.partial[i].Sub(b.factor[i].Mul(x))
		report(i, x)
	}
	return nil
}
