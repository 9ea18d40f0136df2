package report

import (
	"errors"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func TestFlowCutsOnlyWhatFitsNoLine(t *testing.T) {
	got := flow("> ", "  ", " ", []string{"ab", "cde", "fghij", "0123456789", "漢字漢字"}, 8)
	want := "> ab cde\n  fghij\n  012345\n  6789\n  漢字漢\n  字"
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// lengthen gives m long names and long numbers.
func lengthen(m *model.Model, random *rand.Rand) {
	name := func(k int) string {
		letter := []string{"n", "é", "漢", "a b", "\x1b"}[random.IntN(5)]
		return strings.Repeat(letter, 1+random.IntN(90)) + strconv.Itoa(k)
	}
	scale := rational.MustParse("123456789012345678901234567e200/9876543210987654321").Neg()
	stretch := func(b *model.Bounds) {
		b.Lower.Value, b.Upper.Value = b.Lower.Value.Mul(scale.Abs()), b.Upper.Value.Mul(scale.Abs())
	}
	m.Name = name(0)
	for j := range m.Columns {
		m.Columns[j].Name = name(j)
		stretch(&m.Columns[j].Bounds)
		for t, e := range m.Columns[j].Entries {
			m.Columns[j].Entries[t].Value = e.Value.Mul(rational.New(1e9+int64(e.Row), 999_999_937))
		}
	}
	for i := range m.Rows {
		m.Rows[i].Name = name(i)
		stretch(&m.Rows[i].Bounds)
	}
}

func TestDefaultReportsFitTheScreenAndNeedNoTheory(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 80))
	for _, c := range testutil.Cases(t)[:120] {
		m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name, modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		lengthen(m, random)
		in, inspectErr := ops.Inspect(t.Context(), ops.InspectRequest{Request: ops.Request{Model: m}})
		repaired, err := ops.Solve(t.Context(), ops.SolveRequest{Request: ops.Request{Model: m, Repair: new(ops.Repair)}})
		if err := errors.Join(inspectErr, err); err != nil {
			t.Fatal(err)
		}
		var text strings.Builder
		for _, view := range []*View{Inspection(in), Solution(&ops.Solution{Subject: in.Subject, Result: in.Result}), Solution(repaired)} {
			text.WriteString(view.Text(t.Context(), DefaultDigits))
		}
		for line := range strings.SplitSeq(text.String(), "\n") {
			if widthOf(line) > screenWidth || strings.Contains(line, "cube") || strings.Contains(line, "ε") {
				t.Fatalf("%s has the line\n%s", c.Name, line)
			}
		}
	}
}
