package uso

import (
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/levels"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// This file holds what follows from a result and the model that was solved. As in
// Result itself, a vector that does not apply has length 0.

// Farkas returns, for an infeasible model, weights with which its rows add up to
// a contradiction: positive on lower bounds, and negative on upper bounds. It has
// length 0 if the model is feasible, or if one of its bounds crosses the other.
func (r *Result) Farkas() rational.Vector {
	if r.Status != certify.Infeasible || r.Certificate.Crossed != nil {
		return rational.Vector{}
	}
	return r.Certificate.Pole().Y
}

// LeastShift returns a distance that some row of m must move before m is
// feasible. It follows from [Result.Farkas], and is 0 where that has length 0.
func (r *Result) LeastShift(m *model.Model) rational.Number {
	if r.Farkas().Len() == 0 {
		return rational.Number{}
	}
	return levels.LeastMove(optimum.FromModel(m), r.Farkas()).At(0)
}

// CostChange returns, from the level Shortest on, the shortest vector whose
// addition to the costs of m leaves the objective no ray to improve along.
func (r *Result) CostChange(m *model.Model) rational.Vector {
	switch {
	case r.Ray.Len() == 0 || r.Proved < certify.Shortest:
		return rational.Vector{}
	case m.Maximize:
		return vectors.Negated(r.Ray)
	}
	return r.Ray
}

// Slacks returns b - Ax at X, where b is a row's upper bound, or else its lower
// bound, or else 0. It has length 0 where X has.
func (r *Result) Slacks(m *model.Model) rational.Vector { return SlacksAt(m, r.Activities(m)) }

// SlacksAt is [Result.Slacks] for a caller that has the activities Ax already.
func SlacksAt(m *model.Model, activities rational.Vector) rational.Vector {
	if activities.Len() == 0 {
		return activities
	}
	b := make([]rational.Number, len(m.Rows))
	for i, row := range m.Rows {
		if row.Upper.Finite {
			b[i] = row.Upper.Value
		} else if row.Lower.Finite {
			b[i] = row.Lower.Value
		}
	}
	return vectors.Sum(rational.VectorOf(b), vectors.Negated(activities))
}

// FirstActivities returns the first count entries of [Result.Activities] for an
// optimum of m, and spares the work on the others.
func (r *Result) FirstActivities(m *model.Model, count int) rational.Vector {
	if count >= len(m.Rows) || r.Status != certify.Optimal {
		return r.Activities(m)
	}
	return applyForms(r.pointIn(m), count, func(add addEntry) {
		for j := range m.Columns {
			for _, e := range m.Columns[j].Entries {
				if e.Row < count {
					add(j, e.Row, e.Value)
				}
			}
		}
	})
}

// FirstReducedCosts is [Result.FirstActivities] for [Result.ReducedCosts].
func (r *Result) FirstReducedCosts(m *model.Model, count int) rational.Vector {
	if count >= len(m.Columns) || r.Status != certify.Optimal {
		return r.ReducedCosts(m)
	}
	qx := applyForms(r.pointIn(m), count, func(add addEntry) {
		for _, q := range m.Quadratic {
			if q.J < count {
				add(q.I, q.J, q.Value)
			}
			if q.I < count && q.I != q.J {
				add(q.J, q.I, q.Value)
			}
		}
	})
	costs := make([]rational.Number, count)
	prices := applyForms(r.dualsIn(m), count, func(add addEntry) {
		for j, column := range m.Columns[:count] {
			costs[j] = column.Cost
			for _, e := range column.Entries {
				add(e.Row, j, e.Value)
			}
		}
	})
	return vectors.Sum(vectors.Sum(rational.VectorOf(costs), qx), vectors.Negated(prices))
}

// An addEntry gives a linear form its coefficient at one place of a vector.
type addEntry = func(at, form int, value rational.Number)

// applyForms returns the values at v of count linear forms, whose coefficients list adds.
func applyForms(v rational.Vector, count int, list func(add addEntry)) rational.Vector {
	return padic.NewForms(sparse.Collect(v.Len(), count, list)).Apply(v)
}
