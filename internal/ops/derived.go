package ops

import (
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// This file holds the numbers that follow from an optimum and that only reports need.

// Slacks returns b - Ax, given the activities Ax, where b is a row's upper bound,
// or else its lower bound, or else 0.
func (s *Solution) Slacks(activities rational.Vector) rational.Vector {
	m := s.Model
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

// Miss returns the largest move of a row in the shortest repair of an infeasible model or, at the level
// Answer, a lower bound on that. It is small if floating-point solvers would overlook it.
func (s *Solution) Miss() (miss rational.Number, isSmall bool) {
	r, usualTolerance := s.Result, rational.New(1, 10_000_000)
	if r == nil || r.Status != certify.Infeasible || r.Certificate.Crossed != nil {
		return miss, false
	}
	if r.RowShift.Len() == 0 {
		miss = r.LeastShift(s.Model)
	} else {
		largest := slices.MaxFunc(r.RowShift.Num, func(a, b big.Int) int { return a.CmpAbs(&b) })
		miss = rational.FromFraction(&largest, r.RowShift.Den).Abs()
	}
	return miss, miss.Cmp(usualTolerance) <= 0
}

// FirstActivities returns the first count entries of [uso.Result.Activities] for an
// optimum, and spares the work on the others.
func (s *Solution) FirstActivities(count int) rational.Vector {
	m, r := s.Model, s.Result
	if count >= len(m.Rows) {
		return r.Activities(m)
	}
	return applyForms(r.X, count, func(add addEntry) {
		for j := range m.Columns {
			for _, e := range m.Columns[j].Entries {
				if e.Row < count {
					add(j, e.Row, e.Value)
				}
			}
		}
	})
}

// FirstReducedCosts is [Solution.FirstActivities] for [uso.Result.ReducedCosts].
func (s *Solution) FirstReducedCosts(count int) rational.Vector {
	m, r := s.Model, s.Result
	if count >= len(m.Columns) {
		return r.ReducedCosts(m)
	}
	qx := applyForms(r.X, count, func(add addEntry) {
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
	prices := applyForms(r.Duals, count, func(add addEntry) {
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
	return padic.Apply(sparse.Collect(v.Len(), count, list), v)
}
