package report

import (
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// Reduced costs and activities are not part of a result, and computing them all
// would add a tenth to a quick solve. So a summary computes only those it shows.

func (s Solution) reducedCosts(style Style) listing {
	n := len(s.Model.Columns)
	l := listing{title: "Reduced costs", key: "reduced_costs", name: columnNames(s.Model)}
	if style.shown(n) == n {
		l.values = s.Result.ReducedCosts(s.Model)
	} else {
		l.values, l.leftOut = s.firstReducedCosts(headLines), n-headLines
	}
	return l
}

func (s Solution) activities(style Style) listing {
	n := len(s.Model.Rows)
	l := listing{title: "Row activities", key: "activities", name: rowNames(s.Model)}
	if style.shown(n) == n {
		l.values = s.Result.Activities(s.Model)
	} else {
		l.values, l.leftOut = s.firstActivities(headLines), n-headLines
	}
	return l
}

func (s Solution) firstReducedCosts(count int) rational.Vector {
	m := s.Model
	costs := make([]rational.Number, count)
	for j := range costs {
		costs[j] = m.Columns[j].Cost
	}
	qx := applyForms(s.Result.X, count, func(add addEntry) {
		for _, q := range m.Quadratic {
			if q.J < count {
				add(q.I, q.J, q.Value)
			}
			if q.I < count && q.I != q.J {
				add(q.J, q.I, q.Value)
			}
		}
	})
	prices := applyForms(s.Result.Duals, count, func(add addEntry) {
		for j, column := range m.Columns[:count] {
			for _, e := range column.Entries {
				add(e.Row, j, e.Value)
			}
		}
	})
	return vectors.Sum(vectors.Sum(rational.VectorOf(costs), qx), vectors.Negated(prices))
}

func (s Solution) firstActivities(count int) rational.Vector {
	return applyForms(s.Result.X, count, func(add addEntry) {
		for j := range s.Model.Columns {
			for _, e := range s.Model.Columns[j].Entries {
				if e.Row < count {
					add(j, e.Row, e.Value)
				}
			}
		}
	})
}

// An addEntry gives a linear form its coefficient at one place of a vector.
type addEntry = func(at, form int, value rational.Number)

// applyForms returns the values at v of count linear forms, whose coefficients list adds.
func applyForms(v rational.Vector, count int, list func(add addEntry)) rational.Vector {
	return padic.NewForms(sparse.Collect(v.Len(), count, list)).Apply(v)
}
