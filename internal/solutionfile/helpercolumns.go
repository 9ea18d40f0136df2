package solutionfile

import (
	"slices"

	"github.com/uso-exact/uso/rational"
)

// The LP format has no ranged rows, and older readers no constant. So CPLEX and
// Gurobi write a model with helper columns that their own solution lacks.

// fillHelperColumns gives each such column that is not listed the value that follows from the others.
func (r *reader) fillHelperColumns() {
	if !r.x.isGiven() || r.style.rangeColumns == nil {
		return
	}
	helpers := map[int]int{} // by row
	for j, column := range r.model.Columns {
		switch {
		case r.x.listed[j]:
		case column.Name == "Constant" && column.IsFixed() && len(column.Entries) == 0:
			r.x.values[j], r.x.listed[j] = Value{Number: column.Lower.Value}, true
		case len(column.Entries) == 1 && column.Cost.IsZero() && !column.Entries[0].Value.IsZero():
			i := column.Entries[0].Row
			namesIt := func(prefix string) bool { return column.Name == prefix+r.model.Rows[i].Name }
			if r.model.Rows[i].IsFixed() && slices.ContainsFunc(r.style.rangeColumns, namesIt) {
				helpers[i] = j
			}
		}
	}
	if len(helpers) == 0 {
		return
	}
	activities := r.rowSums()
	for i, j := range helpers {
		coefficient := r.model.Columns[j].Entries[0].Value
		rest := r.model.Rows[i].Lower.Value.Sub(activities[i].Number)
		r.x.values[j], r.x.listed[j] = Value{rest.Quo(coefficient), activities[i].Rounding.Quo(coefficient.Abs())}, true
		// To the solver this was another row, without the column.
		r.activities.unlist(i)
		r.slacks.unlist(i)
	}
}

// rowSums returns Ax for the point as far as it is read.
func (r *reader) rowSums() []Value {
	sums := make([]Value, len(r.model.Rows))
	for j, column := range r.model.Columns {
		for _, e := range column.Entries {
			sums[e.Row] = sums[e.Row].plusTimes(e.Value, r.x.values[j])
		}
	}
	return sums
}

func (v Value) plusTimes(factor rational.Number, x Value) Value {
	return Value{v.Add(factor.Mul(x.Number)), v.Rounding.Add(factor.Abs().Mul(x.Rounding))}
}
