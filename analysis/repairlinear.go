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
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// shiftRows makes the model feasible. The basis of the shift is no start for the
// shifted model: it lies inside a face, many pivots away from any vertex.
func (r *repairer) shiftRows(ctx context.Context) error {
	r.Progress("finding the shortest shift of the rows")
	result, err := uso.Solve(ctx, elastic(r.original, r.movable), uso.Options{Prove: certify.Answer})
	if err != nil {
		return err
	}
	if result.Status != certify.Optimal {
		return fmt.Errorf("%w: it is infeasible however far the chosen rows move", ErrBeyondRepair)
	}
	m := r.edit()
	amounts := vectors.Slice(result.X, len(m.Columns), result.X.Len())
	r.repaired.RowShift = vectors.Scatter(vectors.Reduced(ctx, amounts), r.movable, len(m.Rows))
	for i := range m.Rows {
		row, shift := &m.Rows[i], r.repaired.RowShift.At(i)
		if row.Lower.Finite {
			row.Lower.Value = row.Lower.Value.Add(shift)
		}
		if row.Upper.Finite {
			row.Upper.Value = row.Upper.Value.Add(shift)
		}
	}
	return nil
}

// elastic returns the QP that minimises ½‖s‖² subject to L ≤ Ax - s ≤ U, with
// one last column for the shift s of each movable row. All its optima have the
// same s, since the objective is strictly convex in it.
func elastic(m *model.Model, movable []int) *model.Model {
	qp, taken := withoutObjective(m), files.NameSet{}
	for _, column := range m.Columns {
		taken.Add(column.Name)
	}
	for _, i := range movable {
		j := len(qp.Columns)
		entries := []model.Entry{{Row: i, Value: rational.Int(-1)}}
		qp.Columns = append(qp.Columns, model.Column{Name: taken.Fresh("shift"), Entries: entries})
		qp.Quadratic = append(qp.Quadratic, model.QuadraticEntry{I: j, J: j, Value: rational.Int(1)})
	}
	return qp
}

// changeCosts makes the model bounded. The shortest change is the steepest ray
// (Gärtner and Schurr, Theorem 6.1).
func (r *repairer) changeCosts(ctx context.Context) error {
	r.Progress("finding the shortest change of the costs")
	m := r.edit()
	result, err := uso.Solve(ctx, steepestRay(m), uso.Options{Prove: certify.Answer})
	if err != nil {
		return err
	}
	r.repaired.CostChange = vectors.Reduced(ctx, result.X)
	if m.Maximize {
		r.repaired.CostChange = vectors.Negated(r.repaired.CostChange)
	}
	for j := range m.Columns {
		m.Columns[j].Cost = m.Columns[j].Cost.Add(r.repaired.CostChange.At(j))
	}
	return nil
}

// steepestRay returns the QP that minimises cᵀd + ½‖d‖² over the directions d
// that meet no bound and have Qd = 0. Its one optimum is the steepest ray.
func steepestRay(m *model.Model) *model.Model {
	p, n := optimum.FromModel(m), len(m.Columns)
	curved := sparse.Where(n, func(j int) bool { return p.Q.Length(j) > 0 })
	cone := make([]model.Bounds, len(p.Bounds))
	for k, b := range p.Bounds {
		cone[k].Lower.Finite, cone[k].Upper.Finite = b.Lower.Finite, b.Upper.Finite
	}
	cone = append(cone, slices.Repeat([]model.Bounds{model.Exactly(rational.Number{})}, len(curved))...)
	qp := modelOf(p.Rows.Beside(p.Q.Select(sparse.All(n), curved)).Transpose(), cone[:n], cone[n:])
	for j, column := range m.Columns {
		qp.Columns[j].Cost = column.Cost
		if m.Maximize {
			qp.Columns[j].Cost = column.Cost.Neg()
		}
		qp.Quadratic = append(qp.Quadratic, model.QuadraticEntry{I: j, J: j, Value: rational.Int(1)})
	}
	return qp
}
