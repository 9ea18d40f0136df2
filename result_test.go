package uso

import (
	"fmt"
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

func TestDerivedVectorsFollowAChangedModel(t *testing.T) {
	column := func(name string, cost int64, coefficients ...int64) model.Column {
		c := model.Column{Name: name, Cost: rational.Int(cost), Bounds: model.AtLeast(rational.Int(0))}
		for i, a := range coefficients {
			c.Entries = append(c.Entries, model.Entry{Row: i, Value: rational.Int(a)})
		}
		return c
	}
	need := model.Row{Name: "need", Bounds: model.AtLeast(rational.Int(4))}
	cut := model.Row{Name: "cut", Bounds: model.AtLeast(rational.Int(9))}
	dear, cheap := column("dear", 5, 1), column("cheap", 3, 1)
	r := mustSolve(t, &model.Model{Columns: []model.Column{dear, cheap}, Rows: []model.Row{need}}, Options{})
	for _, c := range []struct {
		change                   string
		columns                  []model.Column
		rows                     []model.Row
		activities, reducedCosts string
	}{
		{"a new column", []model.Column{dear, cheap, column("new", 1, 2)}, []model.Row{need}, "[4]", "[2 0 -5]"},
		{"a new row", []model.Column{dear, column("cheap", 3, 1, 2)}, []model.Row{need, cut}, "[4 8]", "[2 0]"},
		{"a column removed", []model.Column{cheap}, []model.Row{need}, "[4]", "[0]"},
		{"columns swapped", []model.Column{column("cheap", 3, 2), dear}, []model.Row{need}, "[8]", "[-3 2]"},
		{"new names", []model.Column{dear, column("other", 3, 1)}, []model.Row{cut}, "[4]", "[2 0]"},
	} {
		m := &model.Model{Columns: c.columns, Rows: c.rows}
		if got := listed(r.Activities(m)); got != c.activities {
			t.Errorf("%s: activities %s, want %s", c.change, got, c.activities)
		}
		if got := listed(r.ReducedCosts(m)); got != c.reducedCosts {
			t.Errorf("%s: reduced costs %s, want %s", c.change, got, c.reducedCosts)
		}
	}
}

func listed(v rational.Vector) string {
	numbers := make([]rational.Number, v.Len())
	for k := range numbers {
		numbers[k] = v.At(k)
	}
	return fmt.Sprint(numbers)
}
