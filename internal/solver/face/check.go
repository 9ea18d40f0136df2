package face

import (
	"context"
	"maps"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// check has certify accept a solution on the part of the LP that it touches,
// and returns the vectors that were checked. The rest of the LP meets the
// conditions of optimality without any arithmetic:
//
//   - An equation that is left out has no multiplier, and all its entries are 0.
//   - An entry that is left out is 0, which is within its bounds. Either it is
//     fixed, or it has no cost and none of its equations has a multiplier.
func (p *polyhedron) check(ctx context.Context, lp program, s solution) (solution, error) {
	equations := touched(p.byEntry, s.point.places, s.multipliers.places)
	priced := touched(p.byEquation, s.multipliers.places, slices.Collect(maps.Keys(lp.gains)))
	priced = slices.DeleteFunc(priced, func(k int) bool { return p.boundsIn(lp, k).IsFixed() })
	entries := touched(p.byEquation, nil, s.point.places, priced)

	zero := certify.Term{X: rational.NewVector(len(entries)), Y: rational.NewVector(len(equations))}
	claimed := certify.Term{X: s.point.on(entries), Y: s.multipliers.on(equations)}
	c := &certify.Certificate{Proves: certify.Answer, Status: certify.Unbounded, Terms: []certify.Term{claimed, zero}}
	if s.reach.Finite {
		c.Status, c.Objective, c.Terms = certify.Optimal, s.reach.Value, []certify.Term{zero, claimed}
	}
	s.point, s.multipliers = nonZeros(entries, claimed.X), nonZeros(equations, claimed.Y)
	return s, certify.Check(ctx, p.modelOf(lp, equations, entries), c)
}

// modelOf returns the LP in the given equations and entries.
func (p *polyhedron) modelOf(lp program, equations, entries []int) *model.Model {
	bounds := slices.Repeat([]model.Bounds{atZero()}, len(entries)+len(equations))
	for j, k := range entries {
		bounds[j] = p.boundsIn(lp, k)
	}
	m := ModelOf(part(p.byEntry, equations, entries), bounds)
	m.Maximize = true
	for j, k := range entries {
		m.Columns[j].Cost = rational.Int(lp.gains[k])
	}
	return m
}

// on returns the vector's values at sorted places that include its own.
func (s sparseVector) on(places []int) rational.Vector {
	if len(s.places) == 0 {
		return rational.NewVector(len(places))
	}
	positions := make([]int, len(s.places))
	for t, place := range s.places {
		positions[t], _ = slices.BinarySearch(places, place)
	}
	return vectors.Scatter(s.values, positions, len(places))
}

// dense returns the vector with all its n entries.
func (s sparseVector) dense(n int) rational.Vector {
	if len(s.places) == 0 {
		return rational.NewVector(n)
	}
	return vectors.Scatter(s.values, s.places, n)
}

// nonZeros returns the vector with the given values at the given places.
func nonZeros(places []int, values rational.Vector) sparseVector {
	kept := sparse.Where(len(places), func(t int) bool { return values.Num[t].Sign() != 0 })
	return sparseVector{sparse.Gather(places, kept), vectors.Gather(values, kept)}
}
