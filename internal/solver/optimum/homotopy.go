package optimum

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// pivotExactly solves a solvable problem in exact arithmetic alone, for when
// no floating-point number is long enough to tell its bases apart.
//
// It is a parametric method, like Lemke's or the self-dual simplex. It chooses an
// artificial Cost and Shift for which the starting basis is optimal, and moves them
// in a straight line to the true ones. The optimum moves with them. Whenever a
// slack or a multiplier of the basis is about to turn negative, one pivot gives a
// basis that stays optimal further along the line. The artificial data are random,
// so no two conditions fail at once and no basis comes twice.
func (p *Problem) pivotExactly(ctx context.Context, start *Point) (*Point, error) {
	// A path takes a few pivots for each entry. Only a cycle, from random data that happen to tie, takes this many.
	mostPivots := 1000 + 100*len(p.Bounds)
	easy := p.withOptimum(start)
	s, err := p.factorRepaired(ctx, start.Basis)
	for pivots := 0; err == nil; pivots++ {
		var point *Point
		var path segment
		point, path, err = s.segment(ctx, easy)
		if err != nil {
			break
		}
		failing := path.firstToFail(s)
		if failing < 0 {
			return point, p.read(ctx, point)
		}
		if pivots > mostPivots {
			return nil, ErrStuck
		}
		s, err = s.pivot(ctx, path, failing)
	}
	return nil, err
}

// Entry k has four conditions, at 4k + these places. Each asks that a number be
// at least 0, and a basis imposes those that its equations do not settle.
const (
	aboveLower = iota
	belowUpper
	pushesUp   // the multiplier
	pushesDown // its negative
	conditionsPerEntry
)

func (s *system) imposes(condition int) bool {
	k := condition / conditionsPerEntry
	state, bounds := s.basis[k], s.Bounds[k]
	switch condition % conditionsPerEntry {
	case aboveLower:
		return state == guide.Basic && bounds.Lower.Finite
	case belowUpper:
		return state == guide.Basic && bounds.Upper.Finite
	case pushesUp:
		return state == guide.AtZero || (state == guide.AtLower && !bounds.IsFixed())
	}
	return state == guide.AtZero || state == guide.AtUpper
}

// conditions returns the numbers of all conditions at x and y, times one
// positive factor.
func (p *Problem) conditions(x, y rational.Vector) []big.Int {
	n, m := p.Size()
	values := vectors.Concat(x, p.RowValues(x, sparse.All(m)))
	multipliers := vectors.Concat(p.ColumnMultipliers(x, y, sparse.All(n)), y)
	both := vectors.Concat(values, multipliers)
	linear := rational.Vector{Num: make([]big.Int, conditionsPerEntry*(n+m)), Den: both.Den}
	constant := make([]rational.Number, linear.Len())
	for k, bounds := range p.Bounds {
		at := linear.Num[conditionsPerEntry*k:]
		at[aboveLower], at[pushesUp] = both.Num[k], both.Num[n+m+k]
		at[belowUpper].Neg(&at[aboveLower])
		at[pushesDown].Neg(&at[pushesUp])
		constant[conditionsPerEntry*k+aboveLower] = bounds.Lower.Value.Neg()
		constant[conditionsPerEntry*k+belowUpper] = bounds.Upper.Value
	}
	return vectors.Sum(linear, rational.VectorOf(constant)).Num
}

// A segment holds a basis's conditions at the two ends of the line.
type segment struct{ easy, target []big.Int }

func (s *system) segment(ctx context.Context, easy *Problem) (*Point, segment, error) {
	point, err := s.solve(ctx)
	if err != nil {
		return nil, segment{}, err
	}
	twin := *s
	twin.Problem = easy
	other, err := twin.solve(ctx)
	if err != nil {
		return nil, segment{}, err
	}
	return point, segment{easy.conditions(other.X, other.Y), s.conditions(point.X, point.Y)}, ctx.Err()
}

// at returns condition i at the place on the line where condition zero is 0,
// times a positive factor that does not depend on i.
func (g segment) at(i, zero int) *big.Int {
	v := new(big.Int).Mul(&g.target[i], &g.easy[zero])
	return v.Sub(v, new(big.Int).Mul(&g.easy[i], &g.target[zero]))
}

// firstToFail returns the next condition to fail on the way, or -1.
func (g segment) firstToFail(s *system) int {
	first := -1
	for i := range g.target {
		if g.target[i].Sign() < 0 && s.imposes(i) && (first < 0 || g.at(i, first).Sign() < 0) {
			first = i
		}
	}
	return first
}

// pivot returns the system in which a failing condition is an equation. If that
// alone is singular, the optimum slides along the kernel, at the same place on
// the line, until another condition becomes an equation as well.
func (s *system) pivot(ctx context.Context, g segment, failing int) (*system, error) {
	k := failing / conditionsPerEntry
	freed := conditionsPerEntry*k + (failing+2)%conditionsPerEntry // what now rises from 0
	s.enforce(failing)
	next, err := s.factor(ctx, s.basis)
	if err != nil || !next.repaired {
		return next, err
	}
	rates, err := s.kernelConditions(ctx)
	if err != nil {
		return nil, err
	}
	blocking, rises := -1, rates[freed].Sign()
	var room, left, right big.Int
	for i := range rates {
		if rates[i].Sign()*rises >= 0 || !s.imposes(i) {
			continue
		}
		candidate := g.at(i, failing)
		if blocking < 0 || left.Mul(candidate, &rates[blocking]).CmpAbs(right.Mul(&room, &rates[i])) < 0 {
			blocking = i
			room.Set(candidate)
		}
	}
	if blocking < 0 {
		return nil, ErrStuck
	}
	s.enforce(blocking)
	return s.factorRepaired(ctx, s.basis)
}

func (s *system) enforce(condition int) {
	states := [...]guide.State{
		aboveLower: guide.AtLower, belowUpper: guide.AtUpper, pushesUp: guide.Basic, pushesDown: guide.Basic,
	}
	k := condition / conditionsPerEntry
	s.basis[k] = s.nearestState(k, states[condition%conditionsPerEntry])
}

// kernelConditions returns the rates of all conditions along the one direction
// that a singular basis leaves open.
func (s *system) kernelConditions(ctx context.Context) ([]big.Int, error) {
	s.list()
	coupling := s.Coupling(s.free, s.active)
	factors, err := padic.Factor(ctx, coupling)
	if err != nil {
		return nil, err
	}
	open := slices.Index(sparse.Places(factors.Unknowns, coupling.Rows), -1)
	if open < 0 {
		return nil, ErrStuck
	}
	unit := rational.NewVector(coupling.Rows)
	unit.Num[open].SetInt64(1)
	z, err := factors.Solve(ctx, padic.NewForms(coupling).Apply(vectors.Negated(unit)))
	if err != nil {
		return nil, err
	}
	x, y := s.split(vectors.Sum(z, unit))
	homogeneous := Problem{
		s.Matrices, rational.NewVector(x.Len()), rational.NewVector(y.Len()), make([]model.Bounds, len(s.Bounds)),
	}
	return homogeneous.conditions(x, y), ctx.Err()
}

// withOptimum returns p with other data, for which a point's basis is optimal
// with room to spare. The room is about as large as the point's own slacks and
// multipliers, so that the line is short where they are right.
func (p *Problem) withOptimum(near *Point) *Problem {
	random := rand.New(rand.NewPCG(1, 2))
	// about returns a random number of 31 bits between a quarter of the size and the size.
	about := func(size float64) rational.Number {
		size = math.Abs(size)
		if size == 0 || math.IsInf(size, 0) {
			size = 1
		}
		_, exponent := math.Frexp(size)
		v, _ := rational.FromFloat64(math.Ldexp(float64(1<<30+random.Int64N(1<<30)), exponent-32))
		return v
	}
	values, multipliers := make([]rational.Number, len(p.Bounds)), make([]rational.Number, len(p.Bounds))
	for k, bounds := range p.Bounds {
		lower, upper := bounds.Lower.Value, bounds.Upper.Value
		switch {
		case near.Basis[k] == guide.AtLower:
			values[k], multipliers[k] = lower, about(near.Multiplier[k])
		case near.Basis[k] == guide.AtUpper:
			values[k], multipliers[k] = upper, about(near.Multiplier[k]).Neg()
		case bounds.Lower.Finite && bounds.Upper.Finite:
			values[k] = lower.Add(upper.Sub(lower).Mul(about(0.5)))
		case bounds.Lower.Finite:
			values[k] = lower.Add(about(near.AboveLower[k]))
		case bounds.Upper.Finite:
			values[k] = upper.Sub(about(near.BelowUpper[k]))
		}
	}
	n, m := p.Size()
	x, y := rational.VectorOf(values[:n]), rational.VectorOf(multipliers[n:])
	easy := &Problem{p.Matrices, rational.NewVector(n), rational.NewVector(m), p.Bounds}
	easy.Cost, easy.Shift =
		vectors.Sum(rational.VectorOf(multipliers[:n]), vectors.Negated(easy.ColumnMultipliers(x, y, sparse.All(n)))),
		vectors.Sum(rational.VectorOf(values[n:]), vectors.Negated(easy.RowValues(x, sparse.All(m))))
	return easy
}
