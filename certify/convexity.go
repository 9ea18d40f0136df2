package certify

// Q is shown to be positive semidefinite in three steps:
//
//  1. Each kernel vector of the witness removes a column that cannot matter.
//  2. On the columns left, SQS - LLᵀ is tested for diagonal dominance, row by row.
//  3. A connected block of Q with a row that fails is eliminated exactly. The
//     witness must not mention it, so that it stands apart in SQS - LLᵀ as in Q.

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/model"
)

// CheckConvexity is the part of [Check] that proves the objective of m convex,
// or concave for a maximisation. The witness may be nil. When exact elimination
// disproves convexity, the [*Rejection] has a Direction.
func CheckConvexity(ctx context.Context, m *model.Model, witness *Convexity) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if err := witness.checkShape(len(m.Columns)); err != nil {
		return err
	}
	return newSystem(m).checkConvexity(ctx, witness)
}

func (s *system) checkConvexity(ctx context.Context, witness *Convexity) error {
	if witness == nil && s.model.IsLinear() {
		return nil
	}
	if witness == nil {
		witness = &Convexity{}
	}
	dropped, err := s.dropKernel(ctx, witness.Kernel)
	if err != nil {
		return err
	}
	r, err := newRemainder(s, witness, dropped)
	if err != nil {
		return err
	}
	dominant, err := r.dominantRows(ctx)
	if err != nil {
		return err
	}
	seen := slices.Clone(dropped)
	for j := range s.columns {
		if dominant[j] || seen[j] {
			continue
		}
		block := s.blockOf(j, seen)
		if slices.ContainsFunc(block, r.mentions) {
			return s.reject(j, "the convexity witness leaves a remainder that is not diagonally dominant here")
		}
		if err := s.eliminate(ctx, block); err != nil {
			return err
		}
	}
	return nil
}

// dropKernel checks the kernel vectors in turn and marks the columns they drop.
// If Qv = 0 and v[j] ≠ 0, adding a multiple of v makes x[j] zero and keeps xᵀQx.
func (s *system) dropKernel(ctx context.Context, kernel []KernelVector) ([]bool, error) {
	dropped := make([]bool, s.columns)
	if len(kernel) == 0 {
		return dropped, nil
	}
	q := newIntegerMatrix(s.columns, s.atColumns)
	for _, v := range kernel {
		if err := interrupted(ctx); err != nil {
			return nil, err
		}
		vector := make(integerVector, len(v.Columns))
		for p, j := range v.Columns {
			vector[j] = &v.Values[p]
			if dropped[j] {
				return nil, s.reject(j, "a kernel vector uses it after it was dropped")
			}
		}
		if vector[v.Drop] == nil || vector[v.Drop].Sign() == 0 {
			return nil, s.reject(v.Drop, "the kernel vector that drops it is zero there")
		}
		for i := range q.times(vector) {
			if !dropped[i] {
				return nil, s.reject(v.Drop, "Q times the kernel vector that drops it is not zero")
			}
		}
		dropped[v.Drop] = true
	}
	return dropped, nil
}

// blockOf returns the unseen columns that Q connects to j, and marks them seen.
func (s *system) blockOf(j int, seen []bool) []int {
	block := []int{j}
	seen[j] = true
	for next := 0; next < len(block); next++ {
		for _, c := range s.atColumns(block[next]) {
			if !seen[c.at] {
				seen[c.at] = true
				block = append(block, int(c.at))
			}
		}
	}
	return block
}
