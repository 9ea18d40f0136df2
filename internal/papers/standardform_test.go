package papers_test

import (
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func TestStandardFormKeepsTheAnswer(t *testing.T) {
	cases := append([]testutil.Case{
		{Name: "free row and constant", MPS: "min x + 3\nst\nx >= -inf\nbounds\n-2 <= x <= 0\nend"},
		{Name: "crossed column", MPS: "min x\nbounds\n0 <= x <= -1\nend"},
		{Name: "crossed row", MPS: "min x\nst\n2 <= x <= 1\nend"},
	}, testutil.Cases(t)...)
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			m := read(t, c.MPS)
			standard := papers.StandardForm(m)
			checkShape(t, standard)
			want, got := solve(t, m), solve(t, standard)
			if got.Status != want.Status || !got.Objective.Equal(want.Objective) {
				t.Fatalf("got %v %v, want %v %v", got.Status, got.Objective, want.Status, want.Objective)
			}
			if got.Status != certify.Optimal {
				return
			}
			fixAt(t, m, standard, got.X)
			if back := solve(t, m); back.Status != certify.Optimal || !back.Objective.Equal(want.Objective) {
				t.Errorf("mapped back, the solution gives %v %v", back.Status, back.Objective)
			}
		})
	}
}

func TestNewNamesAvoidOldOnes(t *testing.T) {
	standard := papers.StandardForm(read(t, "min x + x_pos + r_slack\nst\nr: x <= 1\nx_bound: x = 1\nbounds\nx >= -1\nend"))
	if err := standard.Validate(); err != nil {
		t.Error(err)
	}
}

func read(t *testing.T, text string) *model.Model {
	m, err := modelfile.Read(strings.NewReader(text), t.Name(), modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func solve(t *testing.T, m *model.Model) *uso.Result {
	result, err := uso.Solve(t.Context(), m, uso.Options{Prove: certify.Answer})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func checkShape(t *testing.T, m *model.Model) {
	for _, row := range m.Rows {
		if !row.IsFixed() {
			t.Errorf("%s is no equation", row.Name)
		}
	}
	for _, column := range m.Columns {
		if column.Directions() != model.LowerSide || !column.Lower.Value.IsZero() {
			t.Errorf("%s is not just non-negative", column.Name)
		}
	}
}

// fixAt fixes m's columns at the point that z, in standard form, stands for.
func fixAt(t *testing.T, m, standard *model.Model, z rational.Vector) {
	value := map[string]rational.Number{}
	for j, column := range standard.Columns {
		value[column.Name] = z.At(j)
	}
	for j, c := range m.Columns {
		x := value[c.Name].Add(value[c.Name+"_pos"]).Sub(value[c.Name+"_neg"])
		if c.Lower.Finite && x.Cmp(c.Lower.Value) < 0 || c.Upper.Finite && x.Cmp(c.Upper.Value) > 0 {
			t.Errorf("%s = %v is out of bounds", c.Name, x)
		}
		m.Columns[j].Bounds = model.Exactly(x)
	}
}
