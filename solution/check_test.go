package solution

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func readModel(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(text), "model", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func parse(t testing.TB, m *model.Model, text string) *Solution {
	t.Helper()
	file, err := Read(strings.NewReader(text), "file", ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := file.Parse(m)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func check(t testing.TB, m *model.Model, s *Solution, options Options) *Report {
	t.Helper()
	report, err := Check(t.Context(), m, s, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// textOf returns what the report says, on one line.
func textOf(m *model.Model, r *Report) string {
	parts := append([]string{r.Reason, r.Solution.Format, "proved " + string(r.Certificate.Status)}, r.Notes...)
	for k, measure := range []*Measure{r.Primal, r.Dual, r.Ray, r.Farkas} {
		if measure == nil {
			continue
		}
		label := []string{"primal", "dual", "ray", "farkas"}[k]
		parts = append(parts, fmt.Sprintf("%s %s, objective %s, gap %s ",
			label, measure.Verdict, long(measure.Objective), short(measure.Gap)))
		for _, v := range measure.Violations {
			parts = append(parts, v.Describe(m)+", allowed "+short(v.Allowed))
		}
	}
	return strings.Join(parts, "; ")
}

func mustSolve(t *testing.T, m *model.Model) *uso.Result {
	t.Helper()
	result, err := uso.Solve(t.Context(), m, uso.Options{Prove: certify.Answer})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestVerdicts(t *testing.T) {
	const (
		lp         = "Minimize\n obj: x + 2 y + 5\nSubject To\n r: 3 x + y >= 1000\nEnd" // x = 1000/3, dual 1/3
		maximum    = "Maximize\n obj: x\nSubject To\n r: 2 x <= 4\nEnd"
		qp         = "Minimize\n obj: [ 2 x ^ 2 + 2 x * y + 2 y ^ 2 ] / 2\nSubject To\n r: x + y >= 2\nEnd" // x = y = 1, dual 3
		steep      = "Minimize\n obj: 1e9 x\nSubject To\n r: x >= 0\nEnd"
		infeasible = "Minimize\n obj: x\nSubject To\n r: x <= -1e-9\nEnd"
		unbounded  = "Minimize\n obj: - x\nSubject To\n r: x >= 1\nEnd"
		exact      = "status = OPTIMAL\nVARS:\n"
		sixDigits  = "Actual values of the variables:\n"
	)
	for _, c := range []struct {
		model, file, tolerance string
		want                   Verdict
		text                   string
	}{
		{lp, "x 1000/3", "0", ExactlyOptimal, "gap 0 "},
		{lp, "x 333.33333333", "1e-6", WithinTolerance, "row r is 1e-08 below its lower bound"},
		{lp, "x 333.333333333333333333", "0", InfeasiblePoint, "allowed 0"},
		{lp, "x 333.333", "1e-9", InfeasiblePoint, "row r is 0.001 below"},
		{lp, sixDigits + "x 333.333\ny 0", "1e-9", WithinTolerance, "lp_solve"},
		{lp, sixDigits + "x 333.332\ny 0", "1e-9", InfeasiblePoint, "row r"},
		{lp, "x 334\ny -1", "1e-6", InfeasiblePoint, "column y is 1 below its lower bound"},
		{lp, "x 333\ny 1", "1e-6", Suboptimal, "misses the optimum by 1.67"},
		{lp, "x 333\ny 1", "0.01", WithinTolerance, "gap 1.67"},
		{lp, "# status: infeasible", "1e-6", WrongStatus, "the model has an optimum"},
		{lp, "# status: stopped", "1e-6", Undecided, "stopped"},
		{lp, "# status: stopped\nx 400", "1e-6", Suboptimal, ""},
		{lp, "=obj= 7\nx 1000/3", "1e-6", WrongObjective, "the solver states 7"},
		{lp, "=obj= 1000/3\nx 1000/3", "1e-6", WrongObjective, "leaves out the model's constant"},
		{lp, "=obj= 985/3\nx 1000/3", "1e-6", WrongObjective, "opposite sign"},
		{lp, exact + "x = 1000/3\nPI:\nr = 1/3", "0", ExactlyOptimal, "dual exactly optimal"},
		{lp, exact + "x = 1000/3\nPI:\nr = 1/2", "1e-6", WrongDuals, "reduced cost -0.5 but no upper bound; QSopt_ex; proved optimal; " +
			"the duals give a reduced cost of the wrong sign: when minimising, it can be negative only with an upper bound"},
		{lp, exact + "x = 1000/3\nPI:\nr = -1/3", "1e-6", WrongDuals, "row r has the dual -0.333"},
		{lp, exact + "x = 1000/3\nPI:\nr = 1/4", "1e-6", WrongDuals, "dual suboptimal, objective 255"},
		{lp, exact + "x = 400\nPI:\nr = 1/3", "1e-6", Suboptimal, "dual exactly optimal"},
		{maximum, "x 1", "1e-6", Suboptimal, "gap 1 "},
		{maximum, exact + "x = 2\nPI:\nr = 1/2", "0", ExactlyOptimal, "dual exactly optimal, objective 2"},
		{maximum, exact + "x = 2\nPI:\nr = -1/2", "1e-6", WrongDuals, "the duals have the wrong sign"},
		{maximum, exact + "x = 2\nPI:\nr = 1", "0", WrongDuals, "dual suboptimal, objective 4"},
		{qp, exact + "x = 1\ny = 1\nPI:\nr = 3", "0", ExactlyOptimal, "dual exactly optimal, objective 3"},
		{qp, "x 2", "1e-6", Suboptimal, "gap 1 "},
		{steep, "x -1e-7", "1e-6", RightForMovedData, "move by 1e-07"},
		{infeasible, "# status: infeasible", "1e-6", CorrectStatus, ""},
		{infeasible, "# status: infeasible or unbounded", "1e-6", CorrectStatus, ""},
		{infeasible, "# status: unbounded", "1e-6", WrongStatus, ""},
		{infeasible, "# status: optimal\nx 0", "1e-6", RightForMovedData, "row r, by 1e-09"},
		{infeasible, "x 0", "1e-10", InfeasiblePoint, "proved infeasible"},
		{unbounded, "# status: unbounded", "1e-6", CorrectStatus, ""},
		{unbounded, "# status: optimal\nx 1", "1e-6", WrongStatus, ""},
		{unbounded, "x 1", "1e-6", Suboptimal, "the model is unbounded"},
	} {
		m := readModel(t, c.model)
		report := check(t, m, parse(t, m, c.file), Options{Tolerance: rational.MustParse(c.tolerance)})
		text := textOf(m, report)
		if report.Verdict != c.want || !strings.Contains(text, c.text) {
			t.Errorf("%q: want %s and %q, got\n%s", c.file, c.want, c.text, text)
		}
	}
}

func TestProvedAnswersPassAtToleranceZero(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		m := readModel(t, c.MPS)
		result := mustSolve(t, m)
		s := &Solution{
			Status: Status(result.Status), X: Exact(result.X), Duals: Exact(result.Duals), Ray: Exact(result.Ray),
		}
		want := CorrectStatus
		if result.Status == certify.Optimal {
			want = ExactlyOptimal
		}
		if result.Status == certify.Infeasible && result.Certificate.Crossed == nil {
			s.Farkas = Exact(result.Certificate.Terms[0].Y)
		}
		report := check(t, m, s, Options{Certificate: result.Certificate})
		if report.Verdict != want || report.Notes != nil {
			t.Errorf("%s: %+v", c.Name, report)
		}
	}
}

func TestAConventionIsForgivenOnlyTheSolverThatHasIt(t *testing.T) {
	m := readModel(t, "Maximize\n obj: a + 10\nSubject To\n r: a <= 3\nEnd")
	const soplex = "Primal solution (name, value):\na 3\nAll other .\nSoPlex status : [optimal]\nObjective value : "
	for answer, want := range map[string]Verdict{
		"=obj= -13\na 3":     WrongObjective,
		"=obj= 3\na 3":       WrongObjective,
		"=obj= -7\na 3":      WrongObjective,
		"a 3\n# duals\nr -1": WrongDuals,
		soplex + "3":         ExactlyOptimal,
		soplex + "-13":       WrongObjective,
		"Optimal - objective value -13\n0 r 3 -1\n0 a 3 0":                   ExactlyOptimal,
		"Optimal - objective value 3\n0 a 3 0":                               WrongObjective,
		`{"status": 0, "fun": -3, "x": [3], "ineqlin": {"marginals": [-1]}}`: ExactlyOptimal,
		`{"status": "optimal", "objective": -3, "x": [3]}`:                   WrongObjective,
	} {
		if got := check(t, m, parse(t, m, answer), usual()); got.Verdict != want {
			t.Errorf("%q: got %s, %s", answer, got.Verdict, got.Reason)
		}
	}
}

func TestMisuseIsAnError(t *testing.T) {
	m := readModel(t, "Minimize\n obj: x\nSubject To\n need: 3 x >= 1\nEnd")
	other := mustSolve(t, readModel(t, "Minimize\n obj: x\nSubject To\n need: x >= 1\nEnd")).Certificate
	one, two := make([]Value, 1), make([]Value, 2)
	for want, c := range map[string]struct {
		answer  *Solution
		options Options
	}{
		"is nil":                    {nil, Options{}},
		"2 values for 1 columns":    {&Solution{X: two}, Options{}},
		"2 values for 1 rows":       {&Solution{Farkas: two}, Options{}},
		"unknown status":            {&Solution{Status: "great"}, Options{}},
		"tolerance is negative":     {&Solution{X: one}, Options{Tolerance: rational.Int(-1)}},
		"integer column 1":          {&Solution{X: one}, Options{Integers: []int{1}}},
		"does not prove this model": {&Solution{X: one}, Options{Certificate: other}},
	} {
		if _, err := Check(t.Context(), m, c.answer, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := Floats([]float64{0, math.NaN()}); err == nil {
		t.Error("NaN is taken for a number")
	}
}
