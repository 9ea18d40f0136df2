package optimum

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// A system is the factored equations of a non-singular basis. Their unknowns
// are the values of the free columns and the multipliers of the active rows.
type system struct {
	*Problem
	basis        guide.Basis
	free, active []int

	// With as many active rows as free columns, the rows alone fix x, and then
	// the columns fix y. Otherwise one joint system gives both.
	primal, joint *padic.Factors

	repaired bool // the basis was singular and has been changed; the rest is stale
}

// evaluate returns the point of a guess, with its readings.
func (p *Problem) evaluate(ctx context.Context, guess guide.Guess) (*Point, error) {
	s, err := p.factor(ctx, guess.Basis)
	if err == nil && s.repaired {
		if guess.IfSingular == nil {
			fallback.Note(ctx, fallback.SingularBasis)
		} else if better := guess.IfSingular(); better.Basis != nil {
			s.basis = better.Basis
		}
		s, err = p.factorRepaired(ctx, s.basis)
	}
	if err != nil {
		return nil, err
	}
	point, err := s.solve(ctx)
	if err != nil {
		return nil, err
	}
	return point, p.read(ctx, point)
}

// Solve returns the point of a basis, without readings. It accepts any list of
// states, and first makes a non-singular basis of it.
func (p *Problem) Solve(ctx context.Context, basis guide.Basis) (*Point, error) {
	s, err := p.factorRepaired(ctx, basis)
	if err != nil {
		return nil, err
	}
	return s.solve(ctx)
}

// SolveOver returns the point of a basis over a multiple of den. It returns nil
// unless the basis is non-singular and has curvature, so that x and y are found together.
func (p *Problem) SolveOver(ctx context.Context, basis guide.Basis, den *big.Int) (*Point, error) {
	s, err := p.factor(ctx, basis)
	if err != nil || s.repaired || s.joint == nil {
		return nil, err
	}
	point := &Point{Basis: s.basis}
	return point, s.solveJointly(ctx, point, den)
}

func (s *system) solve(ctx context.Context) (*Point, error) {
	point := &Point{Basis: s.basis}
	var err error
	switch {
	case s.joint != nil:
		err = s.solveJointly(ctx, point, big.NewInt(1))
	case s.IsLinear():
		const rowTime, rowBytes = 1000, 1000 // nanoseconds and memory, for each of the two sides
		cost := rowTime * len(s.free)
		if !machine.Fits(ctx, 2*rowBytes*float64(len(s.free))) {
			cost = 0 // one side after the other
		}
		err = machine.BothAtOnce(cost,
			func() error { return s.solvePrimal(ctx, point) },
			func() error { return s.solveDual(ctx, point, vectors.Gather(s.Cost, s.free)) })
	default:
		if err = s.solvePrimal(ctx, point); err == nil {
			err = s.solveDual(ctx, point, s.Gradient(point.X, s.free))
		}
	}
	return point, err
}

func (p *Problem) factorRepaired(ctx context.Context, basis guide.Basis) (*system, error) {
	s, err := p.factor(ctx, basis)
	for err == nil && s.repaired {
		s, err = p.factor(ctx, s.basis)
	}
	return s, err
}

// factor factors a basis, or else repairs it.
func (p *Problem) factor(ctx context.Context, basis guide.Basis) (*system, error) {
	s := &system{Problem: p, basis: p.legal(basis)}
	s.list()
	curved := !p.IsLinear() && len(p.Q.Select(s.free, s.free).Index) > 0
	if !curved || len(s.free) == len(s.active) {
		var err error
		s.primal, err = padic.Factor(ctx, p.A.SelectRows(s.active, s.free))
		if err != nil {
			return nil, err
		}
		if s.primal.Rank() == len(s.free) && len(s.free) == len(s.active) {
			return s, nil
		}
		if !curved {
			s.keepOnly(s.primal.Unknowns, s.primal.Equations)
			return s, nil
		}
	}
	var err error
	s.joint, err = padic.Factor(ctx, p.Coupling(s.free, s.active))
	if err != nil {
		return nil, err
	}
	if s.joint.Rank() == len(s.free)+len(s.active) {
		return s, nil
	}
	// The matrix has the same kernel as its transpose, so independent columns
	// also mark a non-singular principal part.
	var columns, rows []int
	for _, t := range s.joint.Unknowns {
		if t < len(s.free) {
			columns = append(columns, t)
		} else {
			rows = append(rows, t-len(s.free))
		}
	}
	s.keepOnly(columns, rows)
	return s, nil
}

// legal returns a copy of a basis with a state for each entry that its bounds allow.
func (p *Problem) legal(basis guide.Basis) guide.Basis {
	states := make(guide.Basis, len(p.Bounds))
	copy(states, basis)
	for k, state := range states {
		states[k] = p.nearestState(k, state)
	}
	return states
}

func (p *Problem) nearestState(k int, state guide.State) guide.State {
	bounds := p.Bounds[k]
	return state.Within(bounds.Lower.Finite, bounds.Upper.Finite, bounds.IsFixed())
}

func (s *system) list() {
	n, m := s.Size()
	s.free = sparse.Where(n, func(j int) bool { return s.basis[j] == guide.Basic })
	s.active = sparse.Where(m, func(i int) bool { return s.basis[n+i] != guide.Basic })
}

// keepOnly pins the free columns and releases the active rows, except those at
// the given places of their lists.
func (s *system) keepOnly(columns, rows []int) {
	s.repaired = true
	for t, place := range sparse.Places(columns, len(s.free)) {
		if place < 0 {
			s.basis[s.free[t]] = s.nearestState(s.free[t], guide.AtLower)
		}
	}
	for t, place := range sparse.Places(rows, len(s.active)) {
		if place < 0 {
			s.basis[s.A.Columns()+s.active[t]] = guide.Basic
		}
	}
}

// Coupling returns the equations Qx - Aᵀy of the given columns and Ax of the
// given rows, in the x and y of the same columns and rows.
func (m *Matrices) Coupling(columns, rows []int) *padic.Sparse {
	q, a := m.Q.Select(columns, columns), m.A.Select(rows, columns)
	size := len(columns) + len(rows)
	return sparse.Collect(size, size, func(add func(unknown, equation int, v rational.Number)) {
		for j := range columns {
			index, values := q.Column(j)
			for k, i := range index {
				add(int(i), j, values[k])
			}
			index, values = a.Column(j)
			for k, i := range index {
				add(len(columns)+int(i), j, values[k].Neg())
				add(j, len(columns)+int(i), values[k])
			}
		}
	})
}

// RestingValues returns the values at which a basis holds the listed entries,
// each offset by first, and 0 for those that it does not hold.
func (p *Problem) RestingValues(basis guide.Basis, first int, entries []int) rational.Vector {
	value := func(t int) rational.Number {
		switch k := first + entries[t]; basis[k] {
		case guide.AtLower:
			return p.Bounds[k].Lower.Value
		case guide.AtUpper:
			return p.Bounds[k].Upper.Value
		default:
			return rational.Number{}
		}
	}
	places := sparse.Where(len(entries), func(t int) bool { return !value(t).IsZero() }) // most bounds are 0
	return vectors.Scatter(rational.VectorOf(sparse.Mapped(places, value)), places, len(entries))
}

// pinned returns the values of the columns that a basis holds, and what the
// active rows then lack of their bounds.
func (s *system) pinned() (x, lack rational.Vector) {
	n, _ := s.Size()
	x = s.RestingValues(s.basis, 0, sparse.All(n))
	return x, vectors.Sum(s.RestingValues(s.basis, n, s.active), vectors.Negated(s.RowValues(x, s.active)))
}

func (s *system) solvePrimal(ctx context.Context, point *Point) error {
	pinned, lack := s.pinned()
	x, err := s.primal.Solve(ctx, lack)
	if err != nil {
		return err
	}
	point.X = vectors.Sum(vectors.Scatter(x, s.free, pinned.Len()), pinned)
	return nil
}

// solveDual finds the y for which Aᵀy is the given gradient in the free columns.
func (s *system) solveDual(ctx context.Context, point *Point, gradient rational.Vector) error {
	if gradient.IsZero() {
		point.Y = rational.NewVector(s.A.Rows)
		return nil
	}
	factors, err := padic.Factor(ctx, s.A.Select(s.active, s.free))
	if err != nil {
		return err
	}
	y, err := factors.Solve(ctx, gradient)
	if err == nil {
		point.Y = vectors.Scatter(y, s.active, s.A.Rows)
	}
	return err
}

func (s *system) solveJointly(ctx context.Context, point *Point, den *big.Int) error {
	pinned, lack := s.pinned()
	z, err := s.joint.SolveOver(ctx, vectors.Concat(vectors.Negated(s.Gradient(pinned, s.free)), lack), den)
	if err != nil {
		return err
	}
	point.X, point.Y = s.split(z)
	point.X = vectors.Sum(point.X, pinned)
	return nil
}

// split turns the unknowns of the joint system into an x and a y.
func (s *system) split(z rational.Vector) (x, y rational.Vector) {
	n, m := s.Size()
	values, multipliers := vectors.Slice(z, 0, len(s.free)), vectors.Slice(z, len(s.free), z.Len())
	return vectors.Scatter(values, s.free, n), vectors.Scatter(multipliers, s.active, m)
}

// SlackBasis returns the basis that pins every column and releases every row.
func (p *Problem) SlackBasis() guide.Basis {
	n, m := p.Size()
	return append(slices.Repeat(guide.Basis{guide.AtLower}, n), make(guide.Basis, m)...)
}
