package analysis

import (
	"context"
	"fmt"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// shiftBounds makes the model feasible. The basis of the shift is no start for the
// shifted model: it lies inside a face, many pivots away from any vertex.
func (r *repairer) shiftBounds(ctx context.Context) error {
	r.Progress("finding the shortest shift of the rows")
	n, rows := len(r.original.Columns), len(r.original.Rows)
	constraints, sides := withBoundsAsRows(r.original, r.weights[:n])
	weights := slices.Clone(r.weights[n:])
	for _, side := range sides {
		weights = append(weights, r.weights[side.Index])
	}
	shift, err := leastShift(ctx, constraints, weights, r.Norm)
	if err != nil {
		return err
	}
	lower, upper := make([]rational.Number, n), make([]rational.Number, n)
	for t, side := range sides {
		isFixed := side.Bounds(r.original).IsFixed()
		if !side.Upper || isFixed {
			lower[side.Index] = shift.At(rows + t)
		}
		if side.Upper || isFixed {
			upper[side.Index] = shift.At(rows + t)
		}
	}
	m := r.edit()
	for j := range m.Columns {
		column := &m.Columns[j]
		column.Lower.Value, column.Upper.Value = column.Lower.Value.Add(lower[j]), column.Upper.Value.Add(upper[j])
	}
	for i := range m.Rows {
		m.Rows[i].Bounds = modelmath.Shifted(m.Rows[i].Bounds, shift.At(i))
	}
	r.repaired.RowShift = unlessZero(vectors.Reduced(ctx, vectors.Slice(shift, 0, rows)))
	r.repaired.LowerShift, r.repaired.UpperShift = unlessZero(rational.VectorOf(lower)), unlessZero(rational.VectorOf(upper))
	return nil
}

func unlessZero(v rational.Vector) rational.Vector {
	if v.IsZero() {
		return rational.Vector{}
	}
	return v
}

// withBoundsAsRows returns the constraints of m, with a last row in place of each bound of
// a column that has a finite weight. A fixed column gets one equation.
func withBoundsAsRows(m *model.Model, weights []model.Bound) (constraints *model.Model, sides []Side) {
	constraints, taken := withoutObjective(m), files.NewNameSet(modelmath.RowNames(m))
	constraints.Rows = slices.Clip(m.Rows)
	add := func(j int, isUpper bool, bounds model.Bounds) {
		column := &constraints.Columns[j]
		column.Entries = append(slices.Clip(column.Entries), model.Entry{Row: len(constraints.Rows), Value: rational.Int(1)})
		column.Bounds = model.Bounds{}
		constraints.Rows = append(constraints.Rows, model.Row{Name: taken.Fresh("bound"), Bounds: bounds})
		sides = append(sides, Side{certify.Place{Index: j}, isUpper})
	}
	for _, j := range sparse.Where(len(weights), func(j int) bool { return weights[j].Finite }) {
		b := m.Columns[j].Bounds
		if b.IsFixed() {
			add(j, false, b)
		}
		if b.Directions()&model.LowerSide != 0 {
			add(j, false, model.Bounds{Lower: b.Lower})
		}
		if b.Directions()&model.UpperSide != 0 {
			add(j, true, model.Bounds{Upper: b.Upper})
		}
	}
	return constraints, sides
}

// leastShift returns the least move of the rows' bounds that makes m feasible, and of
// several such the shortest. A row whose weight is not finite stays.
func leastShift(ctx context.Context, m *model.Model, weights []model.Bound, norm RepairNorm) (rational.Vector, error) {
	relaxed, n := elastic(m, weights, norm), len(m.Columns)
	r, err := answerOf(ctx, relaxed)
	// The shifts are the same in every optimum only if the objective is strictly convex in them.
	if err == nil && r.Status == certify.Optimal && len(relaxed.Quadratic) < len(relaxed.Columns)-n {
		r, err = answerOf(ctx, shortestAmongOptima(relaxed, r, n))
	}
	switch {
	case err != nil:
		return rational.Vector{}, err
	case r.Certificate.Crossed != nil:
		return rational.Vector{}, crossedError(m, *r.Certificate.Crossed)
	case r.Status != certify.Optimal:
		return rational.Vector{}, fmt.Errorf("%w: it is infeasible however far the chosen rows move", ErrBeyondRepair)
	}
	shifts := &model.Model{Columns: relaxed.Columns[n:], Rows: m.Rows}
	return vectors.Negated(optimum.FromModel(shifts).Activities(vectors.Slice(r.X, n, r.X.Len()))), nil
}

// elastic returns the model that minimises the norm of s subject to L ≤ Ax - s ≤ U. Its last columns
// make up s: a free one for each row or, for the sum, one for each way in which the row can give.
func elastic(m *model.Model, weights []model.Bound, norm RepairNorm) *model.Model {
	relaxed, taken := withoutObjective(m), files.NewNameSet(modelmath.ColumnNames(m))
	add := func(i int, sign int64, cost rational.Number, bounds model.Bounds) {
		entries := []model.Entry{{Row: i, Value: rational.Int(-sign)}}
		relaxed.Columns = append(relaxed.Columns, model.Column{Name: taken.Fresh("shift"), Cost: cost, Bounds: bounds, Entries: entries})
	}
	for _, i := range sparse.Where(len(weights), func(i int) bool { return weights[i].Finite }) {
		j, weight := len(relaxed.Columns), weights[i].Value
		if norm != Sum {
			add(i, +1, rational.Number{}, model.Bounds{})
		}
		if norm != Sum && !weight.IsZero() {
			relaxed.Quadratic = append(relaxed.Quadratic, model.QuadraticEntry{I: j, J: j, Value: weight})
		}
		if norm == Sum && m.Rows[i].Lower.Finite {
			add(i, -1, weight, model.AtLeast(rational.Number{}))
		}
		if norm == Sum && m.Rows[i].Upper.Finite {
			add(i, +1, weight, model.AtLeast(rational.Number{}))
		}
	}
	return relaxed
}

// shortestAmongOptima returns the QP that minimises the length of the columns from the
// first on, over the optima of a minimisation m. Its Q must be diagonal.
func shortestAmongOptima(m *model.Model, r *uso.Result, first int) *model.Model {
	qp, multipliers := withoutObjective(m), vectors.Concat(r.ReducedCosts(m), r.Duals)
	qp.Rows = slices.Clone(qp.Rows)
	for k := range multipliers.Num {
		switch b := modelmath.BoundsOf(qp, k); multipliers.Num[k].Sign() {
		case +1:
			b.Upper = b.Lower
		case -1:
			b.Lower = b.Upper
		}
	}
	for _, q := range m.Quadratic {
		qp.Columns[q.J].Bounds = model.Exactly(r.X.At(q.J))
	}
	for j := first; j < len(qp.Columns); j++ {
		if !qp.Columns[j].IsFixed() {
			qp.Quadratic = append(qp.Quadratic, model.QuadraticEntry{I: j, J: j, Value: rational.Int(1)})
		}
	}
	return qp
}

// changeCosts makes the model bounded, which is to make its dual feasible.
func (r *repairer) changeCosts(ctx context.Context) error {
	r.Progress("finding the shortest change of the costs")
	m := r.edit()
	shift, err := leastShift(ctx, dualConstraints(m), slices.Repeat([]model.Bound{unitWeight()}, len(m.Columns)), r.Norm)
	if err != nil {
		return err
	}
	r.repaired.CostChange = modelmath.SignedVector(m, vectors.Negated(vectors.Reduced(ctx, shift)))
	for j := range m.Columns {
		m.Columns[j].Cost = m.Columns[j].Cost.Add(r.repaired.CostChange.At(j))
	}
	return nil
}

// dualConstraints has a row for each column of m, whose bounds fall as that column's cost in the
// minimisation rises. It says that some y and x give the column a multiplier for which it has a bound.
func dualConstraints(m *model.Model) *model.Model {
	p, n := optimum.FromModel(m), len(m.Columns)
	forms, sides := face.KeepingCurvature(p)
	var bounds []model.Bounds
	for _, b := range sides[n:] { // the variables are -y and the curved part of x
		bounds = append(bounds, modelmath.MultiplierSigns(model.Bounds{Lower: b.Upper, Upper: b.Lower}))
	}
	for j, b := range sides[:n] {
		bounds = append(bounds, modelmath.Shifted(modelmath.MultiplierSigns(b), p.Cost.At(j).Neg()))
	}
	return face.ModelOf(forms, bounds)
}
