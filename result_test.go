package uso

import (
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func TestThePointBesideARayIsTheFirstFeasibleOne(t *testing.T) {
	moved := 0
	for _, c := range listedCases(t) {
		r := mustSolve(t, c.model, Options{})
		if r.Ray.Len() == 0 {
			continue
		}
		values, rates := columnsAndRows(c.model, r.X), columnsAndRows(c.model, r.Ray)
		justArrived := false
		for k, value := range values {
			var bounds model.Bounds
			if i := k - len(c.model.Columns); i < 0 {
				bounds = c.model.Columns[k].Bounds
			} else if bounds = c.model.Rows[i].Bounds; r.RowShift.Len() > 0 {
				value = value.Sub(r.RowShift.At(i))
			}
			for inward, bound := range map[int]model.Bound{1: bounds.Lower, -1: bounds.Upper} {
				if bound.Finite && value.Cmp(bound.Value) == -inward {
					t.Errorf("%s: entry %d is %s, beyond its bound %s", c.name, k, value, bound.Value)
				}
				justArrived = justArrived || bound.Finite && value.Equal(bound.Value) && rates[k].Sign() == inward
			}
		}
		if !r.X.Equal(r.Certificate.Terms[1].X) {
			if moved++; !justArrived {
				t.Errorf("%s: the point has moved further along the ray than it must", c.name)
			}
		}
	}
	if moved == 0 {
		t.Error("no case moves along its ray")
	}
}

// columnsAndRows returns x and then Ax.
func columnsAndRows(m *model.Model, x rational.Vector) []rational.Number {
	n := len(m.Columns)
	values := make([]rational.Number, n+len(m.Rows))
	for j, column := range m.Columns {
		values[j] = x.At(j)
		for _, e := range column.Entries {
			values[n+e.Row] = values[n+e.Row].Add(e.Value.Mul(values[j]))
		}
	}
	return values
}

func TestCrossedBoundsAreInfeasibleUnderANamedMethod(t *testing.T) {
	m := &model.Model{Columns: []model.Column{{Name: "x", Bounds: model.Between(rational.Int(3), rational.Int(2))}}}
	if r, err := Solve(t.Context(), m, Options{}); err != nil || r.Status != certify.Infeasible || r.Method != Simplex {
		t.Errorf("got %+v, %v", r, err)
	}
}
