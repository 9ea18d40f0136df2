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

// A solution is the claimed outcome of an LP.
type solution struct {
	extreme
	multipliers Sparse // of the equations; none for a ray
}

// check has certify accept a solution on the part of the LP that it touches,
// and returns the vectors that were checked. The rest of the LP meets the
// conditions of optimality without any arithmetic:
//
//   - An equation that is left out has no multiplier, and all its entries are 0.
//   - An entry that is left out is 0, which is within its bounds. Either it is
//     fixed, or it has no cost and none of its equations has a multiplier.
func (p *polyhedron) check(ctx context.Context, lp program, s solution) (solution, error) {
	equations := touched(p.byEntry, s.Point.Places, s.multipliers.Places)
	priced := touched(p.byEquation, s.multipliers.Places, slices.Collect(maps.Keys(lp.moves)))
	priced = slices.DeleteFunc(priced, func(k int) bool { return p.boundsIn(lp, k).IsFixed() })
	entries := touched(p.byEquation, nil, s.Point.Places, priced)

	zero := certify.Term{X: rational.NewVector(len(entries)), Y: rational.NewVector(len(equations))}
	claimed := certify.Term{X: s.Point.on(entries), Y: s.multipliers.on(equations)}
	c := &certify.Certificate{Proves: certify.Answer, Status: certify.Unbounded, Terms: []certify.Term{claimed, zero}}
	if s.Reach.Finite {
		c.Status, c.Objective, c.Terms = certify.Optimal, s.Reach.Value, []certify.Term{zero, claimed}
	}
	s.Point, s.multipliers = nonZeros(entries, claimed.X), nonZeros(equations, claimed.Y)
	return s, certify.Check(ctx, p.modelOf(lp, equations, entries), c)
}

// modelOf returns the LP in the given equations and entries.
func (p *polyhedron) modelOf(lp program, equations, entries []int) *model.Model {
	m := &model.Model{Maximize: true}
	m.Rows, m.Columns = make([]model.Row, len(equations)), make([]model.Column, len(entries))
	for i := range m.Rows {
		m.Rows[i] = model.Row{Name: p.names[i], Bounds: model.Exactly(rational.Number{})}
	}
	part := p.byEntry.Select(equations, entries)
	coefficients := make([]model.Entry, len(part.Index))
	for t, i := range part.Index {
		coefficients[t] = model.Entry{Row: int(i), Value: part.Value[t]}
	}
	for j, k := range entries {
		m.Columns[j] = model.Column{
			Name: p.names[j], Cost: rational.Int(int64(lp.moves[k])), Bounds: p.boundsIn(lp, k),
			Entries: coefficients[part.Start[j]:part.Start[j+1]],
		}
	}
	return m
}

// on returns the vector's values at sorted places that include its own.
func (s Sparse) on(places []int) rational.Vector {
	if len(s.Places) == 0 {
		return rational.NewVector(len(places))
	}
	positions := make([]int, len(s.Places))
	for t, place := range s.Places {
		positions[t], _ = slices.BinarySearch(places, place)
	}
	return vectors.Scatter(s.Values, positions, len(places))
}

// nonZeros returns the vector with the given values at the given places.
func nonZeros(places []int, values rational.Vector) Sparse {
	kept := sparse.Where(len(places), func(t int) bool { return values.Num[t].Sign() != 0 })
	return Sparse{sparse.Gather(places, kept), vectors.Gather(values, kept)}
}
