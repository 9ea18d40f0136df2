package analysis

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// only returns m with no objective and no bounds but the given ones.
func only(m *model.Model, sides []Side) *model.Model {
	part := clone(m)
	part.Quadratic = nil
	for j := range part.Columns {
		part.Columns[j].Bounds, part.Columns[j].Cost = model.Bounds{}, rational.Number{}
	}
	for i := range part.Rows {
		part.Rows[i].Bounds = model.Bounds{}
	}
	for _, s := range sides {
		var bounds *model.Bounds
		if s.IsRow {
			bounds = &part.Rows[s.Index].Bounds
		} else {
			bounds = &part.Columns[s.Index].Bounds
		}
		if s.Upper {
			bounds.Upper = s.Bounds(m).Upper
		} else {
			bounds.Lower = s.Bounds(m).Lower
		}
	}
	return part
}

func TestConflictsAreIrreducible(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		m, f := inspected(t, c)
		if f.Result.Status != certify.Infeasible {
			continue
		}
		sides := f.Conflict.Sides
		if solve(t, only(m, sides)).Status != certify.Infeasible {
			t.Errorf("%s: %v is no conflict", c.Name, sides)
		}
		requireContradiction(t, m, f.Conflict)
		for k := range sides {
			if solve(t, only(m, slices.Delete(slices.Clone(sides), k, k+1))).Status != certify.Optimal {
				t.Errorf("%s: %v does not need %v", c.Name, sides, sides[k])
			}
		}
	}
}

// requireContradiction adds up the weighted sides of a conflict.
func requireContradiction(t *testing.T, m *model.Model, c *Conflict) {
	t.Helper()
	sum, rows := make([]big.Rat, len(m.Columns)), denseRows(m)
	for s, side := range c.Sides {
		weight := c.Weights.At(s)
		if side.Upper != (weight.Sign() < 0) || !weight.IsInt() {
			t.Errorf("%s: %v has the weight %v", m.Name, side, weight)
		}
		if side.IsRow {
			subtract(sum, weight.Rat(), rows[side.Index])
		} else {
			sum[side.Index].Sub(&sum[side.Index], weight.Rat())
		}
	}
	if rank([][]big.Rat{sum}) != 0 || c.Excess.Sign() <= 0 || solve(t, c.Model).Status != certify.Infeasible {
		t.Errorf("%s: the conflict %v adds up to no contradiction", m.Name, c.Sides)
	}
}

func TestFindConflict(t *testing.T) {
	for _, c := range []struct {
		name         string
		lower, upper int
		terms        model.Terms
		sides        int
	}{
		{"feasible", 0, 1, model.Terms{"x": 1}, 0},
		{"against a bound", 2, 3, model.Terms{"x": 1}, 2},
		{"crossed", 3, 2, model.Terms{"x": 1}, 2},
		{"crossed, empty and above 0", 3, 2, nil, 1},
		{"crossed, empty and below 0", -2, -3, nil, 1},
	} {
		var b model.Builder
		b.Column("x", 0, 0, 1)
		b.Row("r", c.lower, c.terms, c.upper)
		b.Product(-1, "x", "x")
		m, _ := b.Model()
		conflict, err := FindConflict(t.Context(), m)
		if err != nil || (conflict == nil) != (c.sides == 0) || conflict != nil && len(conflict.Sides) != c.sides {
			t.Errorf("%s: got %v and %+v", c.name, err, conflict)
		} else if conflict != nil {
			requireContradiction(t, m, conflict)
		}
	}
}

func TestAResultOfAnotherModelIsRefused(t *testing.T) {
	var b model.Builder
	b.Column("x", 1, 1, 2)
	m, _ := b.Model()
	result := solve(t, m)
	x, duals, err := CheckUniqueness(t.Context(), m, result)
	if err != nil || !x.Unique || !duals.Unique {
		t.Errorf("got %v, %v, %v", x, duals, err)
	}
	for _, other := range []*model.Model{shiftColumn(m, 0, rational.Int(1)), {}, nil} {
		var file strings.Builder
		_, _, err := CheckUniqueness(t.Context(), other, result)
		if err == nil || WriteVIPR(t.Context(), &file, other, result.Certificate) == nil || file.Len() > 0 {
			t.Errorf("%+v: the result was taken for its own", other)
		}
	}
}
