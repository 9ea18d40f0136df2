package analysis

import (
	"flag"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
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

var infeasibleRows = flag.Int("infeasible-rows", 400, "the most rows of a public infeasible model that is tested")

func isFeasible(t *testing.T, m *model.Model, start *uso.Basis) (bool, *uso.Basis) {
	r, err := uso.Solve(t.Context(), withoutObjective(m), uso.Options{Prove: certify.Answer, Start: start})
	if err != nil {
		t.Fatal(err)
	}
	return r.Status == certify.Optimal, r.Basis
}

// requireAllConflicts returns their number. Each is irreducible, none shares a row, and the rest is feasible.
func requireAllConflicts(t *testing.T, m *model.Model) int {
	conflicts, err := FindConflicts(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	rest, isUsed := clone(m), map[int]bool{}
	for _, c := range conflicts {
		requireContradiction(t, m, c)
		_, basis := isFeasible(t, c.Model, nil)
		for k, side := range c.Sides {
			if canHold, _ := isFeasible(t, restricted(m, slices.Delete(slices.Clone(c.Sides), k, k+1)), basis); !canHold {
				t.Errorf("%v does not need %v", c.Sides, side)
			}
			if side.IsRow && isUsed[side.Index] {
				t.Errorf("two conflicts have the row %s", side.Name(m))
			}
		}
		for _, side := range c.Sides {
			if side.IsRow || side.Bounds(m).IsCrossed() {
				*modelmath.BoundsOf(rest, modelmath.EntryOf(m, side.Place)), isUsed[side.Index] = model.Bounds{}, isUsed[side.Index] || side.IsRow
			}
		}
	}
	if canHold, _ := isFeasible(t, rest, nil); !canHold {
		t.Errorf("the model is infeasible without its %d conflicts", len(conflicts))
	}
	return len(conflicts)
}

func TestTheRestIsFeasibleWithoutAllConflicts(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		t.Run(c.Name, func(t *testing.T) { requireAllConflicts(t, parsed(t, c.MPS)) })
	}
	const mixed = "Minimize\n x\nSubject To\n a: x + y >= 9\n b: x - z >= 5\n c: w >= 1\n d: w + y <= 0\n e: 3 <= u <= 2\n" +
		"Bounds\n x <= 4\n y <= 4\n 2 <= v <= 1\nEnd\n"
	if count := requireAllConflicts(t, parsed(t, mixed)); count != 5 && count != 4 {
		t.Errorf("%d conflicts", count)
	}
}

// A shortage in every period gives conflicts that are all connected, through the stock or through one shared column.
func TestConnectedConflictsFallIntoSmallParts(t *testing.T) {
	const periods, most = 100, 32
	for _, stock := range []string{"s%[1]d - s%[2]d", "s0"} {
		var rows, bounds strings.Builder
		for i := range periods {
			fmt.Fprintf(&rows, " need%[1]d: m%[1]d + "+stock+" >= 10\n hours%[1]d: m%[1]d <= 5\n", i, i+1)
			fmt.Fprintf(&bounds, " s%d <= 2\n", i)
		}
		m := parsed(t, "Minimize\n m0\nSubject To\n"+rows.String()+"Bounds\n"+bounds.String()+"End\n")
		s := &conflictSearch{rest: clone(m), byRow: optimum.FromModel(m).Rows()}
		parts := s.parts(func(int) bool { return true }, most)
		if err := s.exhaust(t.Context(), parts); err != nil || len(s.found) < periods*9/10 || len(parts[0].rows) > most {
			t.Errorf("%s: %d conflicts in %d parts, %v", stock, len(s.found), len(parts), err)
		}
		if count := requireAllConflicts(t, m); count != periods {
			t.Errorf("%s: %d conflicts", stock, count)
		}
	}
}

func TestConflictsOfPublicModels(t *testing.T) {
	infeasibleCorpus(t, func(t *testing.T, m *model.Model) {
		if requireAllConflicts(t, m) == 0 {
			t.Error("there is no conflict")
		}
	})
}
