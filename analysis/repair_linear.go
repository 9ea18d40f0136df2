package analysis

import (
	"context"
	"fmt"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// shiftRows makes the model feasible. The basis of the shift is no start for the
// shifted model: it lies inside a face, many pivots away from any vertex.
func (r *repairer) shiftRows(ctx context.Context) error {
	r.Progress("finding the shortest shift of the rows")
	result, err := answerOf(ctx, elastic(r.original, r.movable))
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
		m.Rows[i].Bounds = face.Shifted(m.Rows[i].Bounds, r.repaired.RowShift.At(i))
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
	result, err := answerOf(ctx, steepestRay(m))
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
	p := optimum.FromModel(m)
	forms, cone := face.KeepingCurvature(p)
	for k := range cone {
		cone[k].Lower.Value, cone[k].Upper.Value = rational.Number{}, rational.Number{}
	}
	qp := face.ModelOf(forms.Transpose(), cone)
	for j := range qp.Columns {
		qp.Columns[j].Cost = p.Cost.At(j)
		qp.Quadratic = append(qp.Quadratic, model.QuadraticEntry{I: j, J: j, Value: rational.Int(1)})
	}
	return qp
}
