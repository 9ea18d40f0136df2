package boxqp

import (
	"strconv"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func numbers(t testing.TB, list string) (values []rational.Number) {
	t.Helper()
	for text := range strings.FieldsSeq(list) {
		value, err := rational.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		values = append(values, value)
	}
	return values
}

// boxModel takes the rows of a lower triangle between semicolons. An upper
// bound of -1 stands for none.
func boxModel(t testing.TB, triangle, costs, upper string) *model.Model {
	t.Helper()
	m, bounds := new(model.Model), numbers(t, upper)
	for j, cost := range numbers(t, costs) {
		column := model.Column{Name: "x" + strconv.Itoa(j+1), Cost: cost}
		column.Bounds = model.Between(rational.Number{}, bounds[j])
		column.Upper.Finite = bounds[j].Sign() >= 0
		m.Columns = append(m.Columns, column)
	}
	for i, row := range strings.Split(triangle, ";") {
		for j, value := range numbers(t, row) {
			m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: i, J: j, Value: value})
		}
	}
	return m
}

// certified solves m and has the answer checked.
func certified(t testing.TB, m *model.Model, opts Options) *Solution {
	t.Helper()
	solution, err := Solve(t.Context(), m, opts)
	if err == nil {
		solution.Certificate.Convexity, err = convexity.Prove(t.Context(), m)
	}
	if err == nil {
		err = certify.Check(t.Context(), m, solution.Certificate)
	}
	if err != nil {
		t.Fatalf("%+v: %v\n%.2000s", opts, err, describe(m))
	}
	return solution
}

func describe(m *model.Model) string {
	var text strings.Builder
	for _, c := range m.Columns {
		text.WriteString(c.Name + " cost " + c.Cost.String() + " from " + c.Lower.Value.String())
		if c.Upper.Finite {
			text.WriteString(" to " + c.Upper.Value.String())
		}
		text.WriteString("\n")
	}
	for _, q := range m.Quadratic {
		text.WriteString(m.Columns[q.I].Name + "·" + m.Columns[q.J].Name + " " + q.Value.String() + "\n")
	}
	return text.String()
}

func (t *tally) add(other tally) {
	for kind, count := range other {
		t[kind] += count
	}
}

func (t *tally) require(tb testing.TB, kinds ...event) {
	tb.Helper()
	for _, kind := range kinds {
		if t[kind] == 0 {
			tb.Errorf("event %d never happened: %v", kind, *t)
		}
	}
}
