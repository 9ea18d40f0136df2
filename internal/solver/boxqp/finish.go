package boxqp

import (
	"slices"

	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A place is where a variable is: in the paper's β, α or γ.
type place uint8

const (
	atLower place = iota
	free
	atUpper
)

// A face of the box gives each variable a place. The nil face claims that the
// problem is unbounded.
type face []place

// finish returns the exact optimum on a face, or errBreakdown if that does not
// solve the problem. For the given number of rounds it first moves all variables
// that are in the wrong place and tries again, which mends the near ties that
// float64 breaks wrongly.
func (s *solver) finish(p *problem, f face, rounds int) (outcome, error) {
	if f == nil {
		return s.ray(p)
	}
	for round := 0; ; round++ {
		x, err := s.optimumOn(p, f)
		if err != nil {
			return outcome{}, err
		}
		corrected := p.correct(f, x)
		if slices.Equal(corrected, f) {
			return outcome{Vector: x}, nil
		}
		if round == rounds {
			return outcome{}, errBreakdown
		}
		s.events[repaired]++
		f = corrected
	}
}

// ray proves an irreducible problem unbounded. Its kernel has one dimension.
func (s *solver) ray(p *problem) (outcome, error) {
	v, err := p.kernel(s.ctx)
	if err != nil {
		return outcome{}, err
	}
	slope, _ := vectors.Dot(rational.VectorOf(p.q), v)
	isBlocked := slices.ContainsFunc(p.upper, func(u model.Bound) bool { return u.Finite })
	if slope.Sign() >= 0 || !isPositive(v) || isBlocked {
		return outcome{}, errBreakdown
	}
	return outcome{v, true}, nil
}

// optimumOn ignores the bounds of the free variables.
func (s *solver) optimumOn(p *problem, f face) (rational.Vector, error) {
	corner, isFree := make([]rational.Number, p.size()), make([]bool, p.size())
	for i, place := range f {
		isFree[i] = place == free
		if place == atUpper {
			corner[i] = p.upper[i].Value
		}
	}
	costs, _ := p.gradientAndValue(corner)
	x, err := p.withCosts(costs).stationary(s.ctx, isFree)
	if err != nil {
		return x, err
	}
	return vectors.Sum(x, rational.VectorOf(corner)), s.ctx.Err()
}

// correct returns f with those variables moved at which x is not optimal.
func (p *problem) correct(f face, x rational.Vector) face {
	corrected, rounded := slices.Clone(f), vectors.Floats[float](x)
	for i, place := range f {
		switch {
		case place != free:
			sign, sure := p.roughGradientSign(i, rounded)
			if !sure {
				sign = p.gradientSign(i, x)
			}
			if place == atLower && sign < 0 || place == atUpper && sign > 0 {
				corrected[i] = free
			}
		case x.Num[i].Sign() < 0:
			corrected[i] = atLower
		case p.upper[i].Finite && compare(x, i, p.upper[i].Value) > 0:
			corrected[i] = atUpper
		}
	}
	return corrected
}

// roughGradientSign returns the sign of (q + Mx)[i] in float64, and whether the
// value is beyond the reach of all rounding errors, so that the sign is exact.
func (p *problem) roughGradientSign(i int, x []float) (sign int, sure bool) {
	const (
		roundoff  = 0x1p-50  // eight times the error of one operation
		underflow = 0x1p-500 // added to each magnitude, so that no product of two vanishes
		dataError = 8        // in operations: the rounding of M, q and x
	)
	index, values := p.floats().Column(i)
	gradient := float(p.q[i].Float64())
	magnitude := gradient.Abs() + underflow
	for k, j := range index {
		gradient += values[k] * x[j]
		magnitude += (values[k].Abs() + underflow) * (x[j].Abs() + underflow)
	}
	return gradient.Sign(), gradient.Abs() > float(len(index)+dataError)*roundoff*magnitude
}
