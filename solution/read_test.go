package solution

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func parseText(text, name string, m *model.Model) (*Solution, error) {
	return (&File{name: name, text: text}).Parse(m)
}

func diet(t testing.TB) *model.Model {
	m, err := modelfile.ReadFile("testdata/formats/diet.mps", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func sample(t testing.TB, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", "formats", name+".sol"))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func samples(t testing.TB, folder string) (names []string) {
	paths, _ := filepath.Glob(filepath.Join("testdata", "formats", folder, "*.sol"))
	for _, path := range paths {
		names = append(names, filepath.Base(filepath.Dir(path))+"/"+strings.TrimSuffix(filepath.Base(path), ".sol"))
	}
	if len(names) == 0 {
		t.Fatalf("no samples in %s", folder)
	}
	return names
}

// wantValues requires each value to be within its own rounding, and slack, of the true one.
func wantValues(t *testing.T, got []Value, want, slack string) {
	t.Helper()
	fields := strings.Fields(want)
	if len(got) != len(fields) {
		t.Fatalf("got %d values, want %d", len(got), len(fields))
	}
	for k, field := range fields {
		if got[k].Sub(rational.MustParse(field)).Abs().Cmp(got[k].Rounding.Add(rational.MustParse(slack))) > 0 {
			t.Errorf("value %d is %v ± %v, want %s", k, got[k].Number, got[k].Rounding, field)
		}
	}
}

func TestOptimalSamples(t *testing.T) {
	for _, c := range []struct {
		file, format string
		status       Status
		hasDuals     bool
		slack        string
	}{
		{"glpk", "GLPK", Optimal, true, "1e-14"},
		{"glpk-interior", "GLPK", Optimal, true, "1e-6"},
		{"glpk-report", "GLPK report", Optimal, true, "0"},
		{"clp", "CLP/CBC", Optimal, true, "0"},
		{"cbc", "CLP/CBC", Optimal, false, "0"},
		{"lp_solve", "lp_solve", Optimal, true, "0"},
		{"qsopt", "QSopt_ex", Optimal, true, "0"},
		{"highs", "HiGHS", Optimal, true, "0"},
		{"highs-table", "HiGHS table", Optimal, true, "0"},
		{"highs-sparse", "HiGHS", Optimal, false, "0"},
		{"scip", "SCIP", Optimal, false, "0"},
		{"soplex", "SoPlex", Optimal, true, "1e-15"},
		{"soplex-exact", "SoPlex", Optimal, true, "0"},
		{"gurobi", "Gurobi", Unstated, false, "0"},
		{"gurobi-json", "Gurobi JSON", Optimal, false, "0"},
		{"cplex", "CPLEX", Optimal, true, "0"},
		{"plain", "plain", Unstated, false, "0"},
	} {
		t.Run(c.file, func(t *testing.T) {
			s, err := parseText(sample(t, "optimal/"+c.file), c.file, diet(t))
			if err != nil {
				t.Fatal(err)
			}
			if s.Format != c.format || s.Status != c.status || (s.Duals != nil) != c.hasDuals {
				t.Fatalf("got %s, %s, duals %v", s.Format, s.Status, s.Duals)
			}
			wantValues(t, s.X, "32/7 24/7 0 2", c.slack)
			if c.hasDuals {
				wantValues(t, s.Duals, "4/7 0 9/7 0", c.slack)
			}
			if c.file != "plain" {
				wantValues(t, []Value{*s.Objective}, "278/7", c.slack)
			}
		})
	}
}

func TestSamplesWithoutOptimum(t *testing.T) {
	for _, want := range []Status{Infeasible, Unbounded} {
		for _, name := range samples(t, string(want)) {
			want := want
			switch name {
			case "unbounded/clp":
				want = DualInfeasible
			case "infeasible/soplex", "unbounded/soplex":
				want = Unstated // its Farkas vector or ray speaks for it
			}
			s, err := parseText(sample(t, name), name, diet(t))
			if err != nil || s.Status != want {
				t.Errorf("%s: got %+v, %v", name, s, err)
			}
		}
	}
}

func TestNoNameIsDropped(t *testing.T) {
	for _, name := range samples(t, "optimal") {
		for _, known := range []string{"beans", "protein"} {
			text := sample(t, name)
			if !strings.Contains(text, known) || name == "optimal/glpk-report" && known == "protein" { // rows go by number
				continue
			}
			_, err := parseText(strings.Replace(text, known, "lentils", 1), name, diet(t))
			if err == nil || !strings.Contains(err.Error(), `"lentils"`) {
				t.Errorf("%s with %s renamed: got %v", name, known, err)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	cut := func(name, at string) string {
		before, _, _ := strings.Cut(sample(t, "optimal/"+name), at)
		return before
	}
	for text, want := range map[string]string{
		" \n":                             "f: the file is empty",
		"oats 1\noats 2":                  `f:2: the column "oats" is given twice`,
		"oats 1\nbeans":                   "f:2: expected a name and a value",
		"oats many":                       "f:1: ",
		"oats 1,5":                        "f:1: \"1,5\" is not a number: write a decimal point",
		"NAME DIET\nROWS":                 "f:1: not a solution format",
		"# nothing":                       "no values of columns",
		`{"format":"uso-exact/1"}`:        "use verify",
		"{\n\"Vars\": [}":                 "f:2: broken JSON",
		"s bas 4 5 f f 0\ne o f":          "f:1: the solution has 4 rows and 5 columns, the model 4 and 4",
		"s bas 4 4 f f 0\nj 9 b 0 0":      "f:2: the model has no row or column number 9",
		"Problem: A\nNon-zeros: 1":        "cut short",
		"Model status\nOptimal\n# Primal": "f:3: unexpected line",
		cut("glpk", "j 4"):                "cut short",
		cut("highs", "nuts"):              "cut short",
		cut("highs", "# Primal"):          "cut short",
		cut("lp_solve", "nuts"):           `"nuts" is missing`,
		cut("soplex", "rice"):             "cut short",
		cut("cplex", " </var"):            "unexpected EOF",
	} {
		if _, err := parseText(text, "f", diet(t)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestOtherSpellings(t *testing.T) {
	for _, text := range []string{
		"oats = 1.5\nrice=2",
		"oats\u00a01.5\nrice\u00a0 2",
		"oats,1.5\n\"rice\";2",
		"name,value\noats,1.5\nrice,2",
		"=obj= 6.5\noats\t15e-1\n\nrice +2.",
		"s mip 4 4 o 6.5\ni 1 0\nj 1 1.5\nj 2 0\nj 3 0\nj 4 2\ne o f",
		"Model status\nOptimal\n# Primal solution values\nFeasible\n# Columns -2\noats 1.5 0\nrice 2 3",
		"Optimal - objective value 6.5\n 0 oats 1.5 0\n** 3 rice 2 0",
		"Optimal - objective value 6.5\n 0 protein 6.5 1\n 3 rice 2 0\n",
		`<CPLEXSolutions><CPLEXSolution><variable index="0" value="1.5"/><variable index="3" value="2"/></CPLEXSolution><CPLEXSolution>`,
	} {
		s, err := parseText(text, "f", diet(t))
		if err != nil || s.Duals != nil {
			t.Fatalf("%q: got %+v, %v", text, s, err)
		}
		wantValues(t, s.X[3:], "2", "0")
		if strings.Contains(text, "oats") {
			wantValues(t, s.X, "1.5 0 0 2", "0")
		}
	}
}

func TestNamesWithBlanksOrSharedByRowsAndColumns(t *testing.T) {
	m := &model.Model{Columns: []model.Column{{Name: "1"}, {Name: "a b"}}, Rows: []model.Row{{Name: "1"}}}
	for text, duals := range map[string]string{
		"1 5\na b 7": "",
		"Optimal - objective value 0\n0 1 5 0\n1 ab 7 0":                                                                 "",
		"Optimal - objective value 0\n0 1 9 3\n0 1 5 0\n1 ab 7 0":                                                        "3",
		"Actual values of the variables:\n1 5\na b 7\nDual values with from - till limits:\n1 3 0 0\n1 8 0 0\na b 0 0 0": "3",
	} {
		s, err := parseText(text, "f", m)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		wantValues(t, s.X, "5 7", "0")
		wantValues(t, s.Duals, duals, "0")
	}
}

func TestRounding(t *testing.T) {
	long := "1" + strings.Repeat("0", 30000)
	for text, want := range map[string]string{
		"4.57143": "5e-6", "1000": "5e-3", "-1.5e+10": "5e4", "0.00123456789": "5e-12",
		"0.12345678901234567": "5e-16", "0": "0", "1/3": "0", "1/" + long: "0",
	} {
		r := reader{style: style{digits: 6}}
		var got Value
		if err := files.Try(func() { got = r.parse(text) }); err != nil || !got.Rounding.Equal(rational.MustParse(want)) {
			t.Errorf("%.30s: got %v, %v, want %s", text, got.Rounding, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range samples(f, "*") {
		f.Add(sample(f, name))
	}
	for _, text := range spellings() {
		f.Add(text)
	}
	m := diet(f)
	f.Fuzz(func(t *testing.T, text string) {
		s, err := parseText(text, "f", m)
		if _, located := errors.AsType[*files.Error](err); err != nil && !located {
			t.Errorf("the error %v names no file", err)
		}
		if err == nil && (s.X != nil && len(s.X) != len(m.Columns) || s.Duals != nil && len(s.Duals) != len(m.Rows)) {
			t.Errorf("got %d values and %d duals", len(s.X), len(s.Duals))
		}
	})
}
