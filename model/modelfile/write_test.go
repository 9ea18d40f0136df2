package modelfile_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// awkwardModel draws from the numbers, bounds and names that formats find hard.
func awkwardModel(t *rapid.T) *model.Model {
	number := rapid.Map(rapid.SampledFrom([]string{
		"0", "1", "-1", "2.5", "-1/3", "1e30", "-1e30", "9e29", "-9e29", "1e-40", "0.00012345678", "123456789012345678901.5", "1e-3000/1e3000",
	}), rational.MustParse)
	bounds := func() model.Bounds {
		side := func() model.Bound {
			return model.Bound{Value: number.Draw(t, "side"), Finite: rapid.Bool().Draw(t, "finite")}
		}
		return model.Bounds{Lower: side(), Upper: side()}
	}
	name := rapid.OneOf(rapid.StringN(1, 4, -1), rapid.SampledFrom([]string{
		"x", "a b", "a_b", "obj", "RHS", "BND", "ENDATA", "end", "st", "free", "Inf", "e1", "1", "$c", "*", "'MARKER'", "~r_1", "~r", "~constant",
		"a*", "/", "x/2", "x;", "(x", "X", "NAME", "inflow", "max", "FREE", strings.Repeat("é", 200), strings.Repeat("n", 300),
	}))
	names := rapid.SliceOfNDistinct(name, 0, 4, rapid.ID)
	m := &model.Model{
		Name: name.Draw(t, "name"), ObjectiveName: name.Draw(t, "objective"),
		Maximize: rapid.Bool().Draw(t, "maximize"), Constant: number.Draw(t, "constant"),
	}
	for _, name := range names.Draw(t, "rows") {
		m.Rows = append(m.Rows, model.Row{Name: name, Bounds: bounds()})
	}
	for j, name := range names.Draw(t, "columns") {
		column := model.Column{Name: name, Cost: number.Draw(t, "cost"), Bounds: bounds()}
		for i := range m.Rows {
			column.Entries = append(column.Entries, model.Entry{Row: i, Value: number.Draw(t, "entry")})
		}
		m.Columns = append(m.Columns, column)
		m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: j, J: rapid.IntRange(0, j).Draw(t, "partner"), Value: number.Draw(t, "q")})
	}
	return m
}

func TestRoundTripOfAwkwardModels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := awkwardModel(t)
		before := describe(m)
		for _, format := range formats {
			checkRoundTrip(t, m, format)
		}
		if describe(m) != before {
			t.Fatal("writing changed the model")
		}
	})
}

func TestRoundTripOfCases(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		for _, format := range formats {
			checkRoundTrip(t, mustRead(t, c.MPS), format)
		}
	}
}

func TestNumbersFitFixedFormWhereTheyCan(t *testing.T) {
	for given, want := range map[string]string{
		"1200": "1200", "-1/8": "-0.125", "1e12": "1e12", "-1.5e-20": "-1.5e-20", "0.12345678901": ".12345678901",
		"123456789e10": "123456789e10", "1/1024": "0.0009765625", "1234567.1234567": "1234567.1234567", "2/3": "2/3",
	} {
		m := &model.Model{Columns: []model.Column{{Name: "x", Cost: rational.MustParse(given)}}}
		text, warnings := mustWrite(t, m, modelfile.MPS)
		if !slices.Contains(strings.Split(text, "\n"), "    x         obj       "+want) {
			t.Errorf("%s is not written as %s in\n%s", given, want, text)
		}
		if strings.Contains(warnings, "fractions") != strings.Contains(want, "/") {
			t.Errorf("%s: warnings %q", given, warnings)
		}
	}
}

func TestMappedNamesLeaveGoodNamesAlone(t *testing.T) {
	m := &model.Model{Columns: []model.Column{{Name: "a b"}, {Name: "a_b"}, {Name: "1st"}, {Name: "end"}}}
	text, _ := mustWrite(t, m, modelfile.LP)
	if got, want := describe(mustRead(t, text)), "min; a_b_2 [,]; a_b [,]; _1st [,]; _end [,]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestRefusedWritesWriteNothing(t *testing.T) {
	var out strings.Builder
	if err := modelfile.Write(&out, &model.Model{Rows: []model.Row{{}}}, modelfile.MPS, nil); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("an invalid model: %v", err)
	}
	if err := modelfile.Write(&out, &model.Model{}, "xml", nil); err == nil {
		t.Error("an unknown format is accepted")
	}
	long := rational.MustParse(strings.Repeat("7", 15000))
	if err := modelfile.Write(&out, &model.Model{Constant: long.Mul(long)}, modelfile.LP, nil); !errors.Is(err, rational.ErrLimit) {
		t.Errorf("a number that no reader takes: %v", err)
	}
	if out.Len() > 0 {
		t.Errorf("wrote %.100q", out.String())
	}
}

// Clp needs a digit before the point, and QSopt_ex a lower bound before its variable.
func TestLPFilesSuitClpAndQSopt(t *testing.T) {
	text, _ := mustWrite(t, mustRead(t, "min .00244140625 x\nbounds\nx >= -.0123456789\nend"), modelfile.LP)
	if !strings.Contains(text, " 0.00244140625 x") || !strings.Contains(text, " -0.0123456789 <= x\n") {
		t.Errorf("got\n%s", text)
	}
}
