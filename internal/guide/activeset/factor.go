package activeset

import (
	"context"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/lu"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// newFactors asks for larger pivots than the simplex method does: these systems
// are often banded, and small pivots along a band compound.
func newFactors(ctx context.Context, size int) *lu.Factors {
	f := lu.New(ctx, size)
	f.RaiseThreshold()
	return f
}

// rebuild makes the basis that the states describe, changing as few of them as
// it takes for that to be non-singular. No held variable moves.
func (s *solver) rebuild() {
	// In exact arithmetic one try would do. If rounding keeps the basis singular, cruder
	// remedies follow: dropping whatever the LU names, and then every coupled entry.
	const carefulTries, mostTries = 6, 12
	s.rebuilds++
	for try := 0; ; try++ {
		for k := range s.size {
			held := s.held(k)
			s.basic[k] = int32(s.partner(held))
			s.position[held], s.position[s.partner(held)] = -1, int32(k)
		}
		if s.Near == nil || try > 0 || s.rebuilds > 1 {
			dependent := s.factors.Factor(s.system, s.basic)
			if len(dependent) == 0 {
				break
			}
		}
		switch {
		case try > mostTries || s.ctx.Err() != nil:
			for _, k := range sparse.Where(s.size, s.isCoupled) {
				s.uncouple(k)
			}
		case !s.dropDependent() || try >= carefulTries:
			s.dropNamed()
		}
	}
	if !s.recompute() && s.factors.RaiseThreshold() {
		s.rebuild()
	}
}

// isCoupled reports whether entry k is a free column or an active row. Their
// equations are the part of the basis that can be singular.
func (s *solver) isCoupled(k int) bool {
	return (s.state[k] == guide.Basic) == (k < s.problem.A.Columns())
}

// dropDependent uncouples the entries whose columns in the coupled part depend
// on others. That part has the same kernel as its transpose, so what is left
// of it is non-singular.
func (s *solver) dropDependent() (dropped bool) {
	coupled := sparse.Where(s.size, s.isCoupled)
	variables, order := make([]int, len(coupled)), make([]int32, len(coupled))
	for t, k := range coupled {
		variables[t], order[t] = int(s.basic[k]), int32(t)
	}
	part := s.system.Select(coupled, variables)
	for _, d := range newFactors(s.ctx, len(coupled)).Factor(part, order) {
		s.uncouple(coupled[d.Position])
		dropped = true
	}
	return dropped
}

// dropNamed answers a basis whose two factorisations disagree about its rank,
// by dropping what the whole one names.
func (s *solver) dropNamed() {
	for _, d := range s.factors.Factor(s.system, s.basic) {
		for _, k := range [2]int{d.Position, d.Row} {
			if s.isCoupled(k) {
				s.uncouple(k)
			}
		}
	}
}

// uncouple releases an active row, or holds a free column at its nearer bound.
func (s *solver) uncouple(k int) {
	switch p := s.problem; {
	case s.state[k] != guide.Basic:
		s.setState(k, guide.Basic)
	case s.x[k]-p.Lower[k] <= p.Upper[k]-s.x[k]:
		s.setState(k, p.NearestState(k, guide.AtLower))
	default:
		s.setState(k, p.NearestState(k, guide.AtUpper))
	}
	if s.Near == nil && s.iterations == 0 {
		s.rest(k)
	}
}

// exchange puts a variable in the basis at the given position, and reports
// false if the basis has become singular.
func (s *solver) exchange(entering int, at int32) bool {
	s.position[s.basic[at]], s.position[entering], s.basic[at] = -1, at, int32(entering)
	if !s.factors.Update(int(at), s.column.Value[at]) {
		s.failures++
	} else if !s.factors.Stale() {
		return true
	}
	for {
		regular := len(s.factors.Factor(s.system, s.basic)) == 0
		if (regular && s.recompute()) || !s.factors.RaiseThreshold() {
			return regular
		}
	}
}
