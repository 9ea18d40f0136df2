package analysis

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func weightsOf(t *testing.T, text string) []Weight {
	weights, err := ReadWeights(strings.NewReader(text), "weights")
	if err != nil {
		t.Fatal(err)
	}
	return weights
}

func TestNormsWeightsAndBounds(t *testing.T) {
	const (
		short     = "Minimize\n x\nSubject To\n need: 2 x >= 10\n have: x <= 2\nBounds\n x <= 4\nEnd\n"
		tied      = "Minimize\n x\nSubject To\n a: x >= 4\n b: x <= 2\nEnd\n"
		crossed   = "Minimize\n x\nSubject To\n r: x >= 0\nBounds\n 4 <= x <= 2\nEnd\n"
		fixed     = "Minimize\n x\nSubject To\n r: 3 x >= 9\nBounds\n x = 1\nEnd\n"
		unbounded = "Maximize\n 3 x + 0 y\nSubject To\n r: 2 x - y <= 0\nEnd\n"
	)
	for _, c := range []struct {
		text    string
		options RepairOptions
		want    string // the shifts of the rows, the lower and the upper bounds, and the costs
	}{
		{short, RepairOptions{Norm: Sum}, "[-2 2] [] [] []"},
		{short, RepairOptions{Norm: Sum, Weights: weightsOf(t, "have 3")}, "[-6 0] [] [] []"},
		{short, RepairOptions{Norm: Sum, Weights: weightsOf(t, "need 9"), Bounds: true}, "[0 3] [] [1] []"},
		{short, RepairOptions{Norm: Sum, Weights: weightsOf(t, "* inf\nneed 1"), Bounds: true}, "[-6 0] [] [] []"},
		{short, RepairOptions{Weights: weightsOf(t, "have 12")}, "[-9/2 3/4] [] [] []"},
		{short, RepairOptions{Weights: weightsOf(t, "have 0")}, "[-2 2] [] [] []"},
		{short, RepairOptions{Norm: Sum, Rows: []string{"need"}}, "[-6 0] [] [] []"},
		{tied, RepairOptions{Norm: Sum}, "[-1 1] [] [] []"},
		{tied, RepairOptions{Weights: weightsOf(t, "* 0")}, "[-1 1] [] [] []"},
		{crossed, RepairOptions{Bounds: true}, "[] [-1] [1] []"},
		{fixed, RepairOptions{Norm: Sum, Bounds: true}, "[] [2] [2] []"},
		{unbounded, RepairOptions{Norm: Sum}, "[] [] [] [0 -3/2]"},
		{unbounded, RepairOptions{}, "[] [] [] [-3/5 -6/5]"},
	} {
		r, err := Repair(t.Context(), parsed(t, c.text), c.options)
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Join([]string{r.RowShift.String(), r.LowerShift.String(), r.UpperShift.String(), r.CostChange.String()}, " ")
		if got != c.want || !r.Finished() || !r.Changed() {
			t.Errorf("%+v of\n%sgives %s, want %s", c.options, c.text, got, c.want)
		}
	}
}

func TestBadWeightsAreNamed(t *testing.T) {
	m := parsed(t, "Minimize\n x + y\nSubject To\n r: x <= -1\n y: y <= 1\nEnd\n")
	for text, want := range map[string]string{
		"r 1\nr 2":               `w:2: "r" has another weight on line 1`,
		"\nr -1":                 "w:2: a weight cannot be negative, as -1 is",
		"s 1":                    `w:1: the model has no row or column named "s"`,
		"y 1":                    `w:1: "y" is both a row and a column; write "row y" or "column y"`,
		"r;1,5":                  "w:1: the weight has a decimal comma; write a point",
		"r":                      `w:1: want a name and a weight, not "r"`,
		"r dear":                 `w:1: want a name and then a weight: "dear": not a number`,
		"row,weight\n,2":         `w:2: want a name and a weight, not ",2"`,
		"row,weight\n":           "w: the file has no weights",
		"":                       "w: the file has no weights",
		"{\"r\": 1,\n\"s\": 1}":  "w:2: the model has no row or column",
		"{\"r\": 1":              "w:1: the JSON object is not closed",
		"row y 1\ncolumn y 2\nq": "w:3: want a name",
	} {
		weights, err := ReadWeights(strings.NewReader(text), "w")
		if err == nil {
			_, err = Repair(t.Context(), m, RepairOptions{Weights: weights, Bounds: true})
		}
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
	if _, err := Repair(t.Context(), m, RepairOptions{Weights: weightsOf(t, "row y 1\ncolumn y 2"), Bounds: true}); err != nil {
		t.Errorf("the advice fails: %v", err)
	}
}

func TestWeightsAreReadAsPeopleWriteThem(t *testing.T) {
	for _, text := range []string{
		"flow[a,b] 2.5\nmy row inf\n",
		"\ufeffrow,weight\r\n\"flow[a,b]\",2.5\r\nmy row,Infinity\r\n,\r\n",
		"# what is dear\nflow[a,b] = 5/2  # per tonne\n\nmy row: inf",
		"sep=;\nName;Penalty;\nflow[a,b];\"2.5\";\n\"my row\";inf;\n",
		"flow[a,b]\t25e-1\nmy row\tINF\n",
		`{"flow[a,b]": 2.5, "my row": "inf"}`,
	} {
		w := weightsOf(t, text)
		if len(w) != 2 || w[0].Name != "flow[a,b]" || !w[0].Value.Value.Equal(rational.New(5, 2)) || w[1].Name != "my row" || w[1].Value.Finite {
			t.Errorf("%q gives %v", text, w)
		}
	}
}

func FuzzWeights(f *testing.F) {
	f.Add("row,weight\n\"a\",1\nb* inf # never")
	f.Add(`{"a": 1, "b": "1/3"}`)
	f.Fuzz(func(t *testing.T, text string) {
		weights, err := ReadWeights(strings.NewReader(text), "w")
		if err != nil && !strings.HasPrefix(err.Error(), "w:") || slices.ContainsFunc(weights, func(w Weight) bool { return w.Line < 1 }) {
			t.Errorf("%v, %v: no place in the file", weights, err)
		}
	})
}

// elasticOptimum has QSopt_ex minimise the sum of all violations of m's rows.
func elasticOptimum(ctx context.Context, t *testing.T, m *model.Model) rational.Number {
	lp := withoutObjective(m)
	for i, row := range m.Rows {
		for name, sign := range map[string]int64{"over": -1, "under": 1} {
			lp.Columns = append(lp.Columns, model.Column{
				Name: name + "_" + row.Name, Cost: rational.Int(1), Bounds: model.AtLeast(rational.Number{}),
				Entries: []model.Entry{{Row: i, Value: rational.Int(sign)}},
			})
		}
	}
	folder := t.TempDir()
	esolver := exec.CommandContext(ctx, "esolver", "-O", "elastic.sol", "elastic.mps")
	esolver.Dir = folder
	err := os.WriteFile(filepath.Join(folder, "elastic.mps"), []byte(mpsOf(t, lp)), 0o666)
	if err == nil {
		err = esolver.Run()
	}
	solution, _ := os.ReadFile(filepath.Join(folder, "elastic.sol")) // a missing one fails below
	value := regexp.MustCompile(`Value = (\S+)`).FindSubmatch(solution)
	if value == nil {
		t.Fatalf("QSopt_ex gives no optimum: %v", err)
	}
	return rational.MustParse(string(value[1]))
}

// infeasibleCorpus calls test with Netlib's infeasible models of up to -infeasible-rows rows.
func infeasibleCorpus(t *testing.T, test func(*testing.T, *model.Model)) {
	for _, c := range testutil.Corpus(t) {
		if !strings.HasPrefix(c.Name, "infeas/") {
			continue
		}
		m, err := modelfile.ReadFile(c.Path, modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if len(m.Rows) <= *infeasibleRows && (!testing.Short() || len(m.Rows) < 50) {
			t.Run(c.Name, func(t *testing.T) { test(t, m) })
		}
	}
}

func TestSumRepairsAreQSoptsElasticOptimum(t *testing.T) {
	if _, err := exec.LookPath("esolver"); err != nil {
		t.Skip("QSopt_ex's esolver is not on the PATH")
	}
	infeasibleCorpus(t, func(t *testing.T, m *model.Model) {
		r, err := Repair(t.Context(), m, RepairOptions{Norm: Sum, Options: uso.Options{Prove: certify.Answer}})
		if err != nil {
			t.Fatal(err)
		}
		var total rational.Number
		for i := range r.RowShift.Len() {
			total = total.Add(r.RowShift.At(i).Abs())
		}
		if want := elasticOptimum(t.Context(), t, m); !total.Equal(want) {
			t.Errorf("the rows move by %v, want %v", total, want)
		}
	})
}
