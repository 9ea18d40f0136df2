package target

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/matrix"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// maxDenseEntries bounds the matrices of solvers that take them dense.
const maxDenseEntries = 1 << 22

// infinite is where solvers begin to take a bound or a cost for infinity.
const infinite = 1e20

// Needs are a solver's preconditions. The zero value takes any convex model.
type Needs struct {
	Linear bool
	// Standard asks for Ax = b, x ≥ 0, with full row rank and no zero column.
	Standard bool
	Dense    bool
	// Negligible and Huge, unless zero, are the magnitudes from which the
	// solver drops or refuses a coefficient.
	Negligible, Huge float64
}

// Adapt returns m, or an equivalent model of the form that the solver takes.
func (n Needs) Adapt(m *model.Model) *model.Model {
	if n.Standard && !isStandard(m) {
		return papers.StandardForm(m)
	}
	return m
}

// Unmet returns a precondition that m breaks, or "".
func (n Needs) Unmet(ctx context.Context, m *model.Model) string {
	switch {
	case n.Linear && !m.IsLinear():
		return "the objective is quadratic"
	case n.Dense && len(m.Columns)*(len(m.Rows)+len(m.Columns)) > maxDenseEntries:
		return "the model is too large for a dense matrix"
	case !n.takesNumbers(m):
		return "a number is outside the solver's range"
	case !n.Standard:
		return ""
	case !isStandard(m) || len(m.Rows) == 0:
		return "the model is not in standard form"
	case slices.ContainsFunc(m.Columns, isZeroColumn):
		return "a column is zero"
	case !hasFullRowRank(ctx, m):
		return "the rows are dependent"
	}
	return ""
}

func (n Needs) takesNumbers(m *model.Model) bool {
	isOutOfRange := func(coefficient rational.Number) bool {
		size := math.Abs(coefficient.Float64())
		return size != 0 && (size <= n.Negligible || n.Huge != 0 && size >= n.Huge)
	}
	refuses := func(c model.Column) bool {
		return math.Abs(c.Cost.Float64()) >= infinite ||
			slices.ContainsFunc(c.Entries, func(e model.Entry) bool { return isOutOfRange(e.Value) })
	}
	return !HasBoundFrom(m, infinite) && !slices.ContainsFunc(m.Columns, refuses) &&
		!slices.ContainsFunc(m.Quadratic, func(q model.QuadraticEntry) bool { return isOutOfRange(q.Value) })
}

// HasBoundFrom reports whether a column or row of m has a finite bound of the given magnitude or more.
func HasBoundFrom(m *model.Model, magnitude float64) bool {
	reaches := func(b model.Bound) bool { return b.Finite && math.Abs(b.Value.Float64()) >= magnitude }
	return slices.ContainsFunc(m.Columns, func(c model.Column) bool { return reaches(c.Lower) || reaches(c.Upper) }) ||
		slices.ContainsFunc(m.Rows, func(r model.Row) bool { return reaches(r.Lower) || reaches(r.Upper) })
}

func isStandard(m *model.Model) bool {
	return !slices.ContainsFunc(m.Rows, func(r model.Row) bool { return !r.IsFixed() }) &&
		!slices.ContainsFunc(m.Columns, func(c model.Column) bool {
			return c.Upper.Finite || !c.Lower.Finite || !c.Lower.Value.IsZero()
		})
}

func isZeroColumn(c model.Column) bool {
	return !slices.ContainsFunc(c.Entries, func(e model.Entry) bool { return !e.Value.IsZero() })
}

func hasFullRowRank(ctx context.Context, m *model.Model) bool {
	var entries []matrix.Entry
	for j, column := range m.Columns {
		for _, e := range column.Entries {
			entries = append(entries, matrix.Entry{Row: e.Row, Column: j, Value: e.Value})
		}
	}
	a, err := matrix.Sparse(len(m.Rows), len(m.Columns), entries)
	if err != nil {
		return false
	}
	rank, err := a.Rank(ctx)
	return err == nil && rank == len(m.Rows)
}
