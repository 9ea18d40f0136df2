// This file turns a guessed basis into an exact solution, which check.go then judges.

package face

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/simplex"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

var errNoGuess = errors.New("the floating-point simplex method found no solution")

// solveOutline solves the equations of a guessed basis exactly, taking for zero
// whatever is zero in the guess.
func (p *polyhedron) solveOutline(ctx context.Context, lp program, o simplex.Outline) (s solution, err error) {
	if o.Verdict != guide.Optimal && o.Verdict != guide.Unbounded {
		return s, errNoGuess
	}
	if s.point, err = p.pointOf(ctx, lp, o); err != nil || o.Verdict == guide.Unbounded {
		return s, err
	}
	s.reach = model.Bound{Value: objective(lp, s.point), Finite: true}
	s.multipliers, err = p.multipliersOf(ctx, lp, o)
	return s, err
}

func (p *polyhedron) pointOf(ctx context.Context, lp program, o simplex.Outline) (sparseVector, error) {
	if len(o.Moved) == 0 {
		return sparseVector{}, nil
	}
	steps := make([]rational.Number, len(o.Moved))
	for t, k := range o.Moved {
		steps[t] = stepOf(o, k, p.boundsIn(lp, k))
	}
	if len(steps) > 1 {
		return p.follow(ctx, o, rational.VectorOf(steps))
	}
	// The point is on an edge from the origin, and the entries that move determine its line.
	edge, err := p.points.recall(func() (sparseVector, error) {
		return p.follow(ctx, o, rational.VectorOf([]rational.Number{rational.Int(1)}))
	}, slices.Sorted(slices.Values(slices.Concat(o.Moved, o.Follow))))
	if err != nil {
		return sparseVector{}, err
	}
	return edge.scaledSoThat([]int32{int32(o.Moved[0])}, []rational.Number{rational.Int(1)}, steps[0]), nil
}

// stepOf returns the value of an entry that is off the origin and not basic.
func stepOf(o simplex.Outline, k int, bounds model.Bounds) rational.Number {
	switch {
	case o.Verdict == guide.Unbounded && o.Rises:
		return rational.Int(1)
	case o.Verdict == guide.Unbounded:
		return rational.Int(-1)
	case o.Basis[k] == guide.AtLower:
		return bounds.Lower.Value
	}
	return bounds.Upper.Value
}

// follow returns the point at which the moved entries have the given values.
func (p *polyhedron) follow(ctx context.Context, o simplex.Outline, moved rational.Vector) (sparseVector, error) {
	equations := touched(p.byEntry, o.Follow)
	lack := padic.Apply(p.byEquation.Select(o.Moved, equations), vectors.Negated(moved))
	basic, err := solve(ctx, p.byEquation.Select(o.Follow, equations), lack)
	if err != nil {
		return sparseVector{}, err
	}
	return nonZeros(slices.Concat(o.Moved, o.Follow), vectors.Concat(moved, basic)), nil
}

func (p *polyhedron) multipliersOf(ctx context.Context, lp program, o simplex.Outline) (sparseVector, error) {
	var basic, withCost, withoutCost []int
	var costs []rational.Number
	for _, k := range touched(p.byEquation, o.Priced) {
		if o.Basis[k] != guide.Basic {
			continue
		}
		basic, costs = append(basic, k), append(costs, lp.costOf(k))
		if lp.gains[k] != 0 {
			withCost = append(withCost, k)
		} else {
			withoutCost = append(withoutCost, k)
		}
	}
	find := func() (sparseVector, error) {
		y, err := solve(ctx, p.byEntry.Select(o.Priced, basic), rational.VectorOf(costs))
		if err != nil {
			return sparseVector{}, err
		}
		return nonZeros(o.Priced, y), nil
	}
	if len(withCost) != 1 {
		return find()
	}
	// The basic entries without a cost determine the line of the multipliers.
	line, err := p.multipliers.recall(find, o.Priced, withoutCost)
	if err != nil {
		return sparseVector{}, err
	}
	equations, coefficients := p.byEntry.Column(withCost[0])
	return line.scaledSoThat(equations, coefficients, lp.costOf(withCost[0])), nil
}

// costOf returns an entry's cost in the minimisation, of which a certificate speaks.
func (lp program) costOf(k int) rational.Number { return rational.Int(-lp.gains[k]) }

func solve(ctx context.Context, forms *padic.Sparse, values rational.Vector) (rational.Vector, error) {
	if values.IsZero() {
		return rational.NewVector(forms.Rows), nil
	}
	factors, err := padic.Factor(ctx, forms)
	if err != nil {
		return rational.Vector{}, err
	}
	return factors.Solve(ctx, values)
}

func objective(lp program, point sparseVector) rational.Number {
	if len(point.places) == 0 {
		return rational.Number{}
	}
	var sum, term big.Int
	for t, k := range point.places {
		sum.Add(&sum, term.Mul(&point.values.Num[t], big.NewInt(lp.gains[k])))
	}
	return rational.FromFraction(&sum, point.values.Den)
}
