package solution

import (
	"strings"
	"testing"

	"github.com/uso-exact/uso/rational"
)

// A verdictCase is a model, an answer to it, and what its report must say.
type verdictCase struct {
	objective, rest string // of a minimisation in LP format
	answer          string
	want            Verdict
	text            string
}

func (c verdictCase) run(t *testing.T, options Options) {
	t.Helper()
	m := readModel(t, "Minimize\n obj: "+c.objective+"\nSubject To\n"+c.rest+"\nEnd")
	report := check(t, m, parse(t, m, c.answer), options)
	text := textOf(m, report)
	if report.Verdict != c.want || !strings.Contains(text, c.text) {
		t.Errorf("%+v: got\n%s", c, text)
	}
	if (report.Move != nil) != (report.Verdict == RightForMovedData) {
		t.Errorf("%+v: the move is %+v", c, report.Move)
	}
}

func usual() Options { return Options{Tolerance: rational.New(1, 1e6)} }

func TestMovedData(t *testing.T) {
	const (
		optimal   = "# status: optimal\n"
		unbounded = "# status: unbounded\n"
		valley    = "- x + [ x ^ 2 - 2 x * y + y ^ 2 ] / 2"
	)
	for _, c := range []verdictCase{
		// Barely infeasible.
		{"x", "r: x <= -3e-8", optimal + "x 0", RightForMovedData, "move by 3e-08 of their size"},
		{"x", "r: x <= -3e-6", optimal + "x 0", WrongStatus, "but the model is infeasible"},
		{"x + y", "r: x <= -3e-8", optimal + "x 0\ny 1", WrongStatus, "not optimal among such points"},
		{"x - y", "r: x <= -3e-8", optimal + "x 0\ny 1", WrongStatus, ""},
		{"x - y", "r: x <= -3e-8", unbounded, RightForMovedData, "1.5e-08"},
		{"x - y", "r: x <= -1", unbounded, WrongStatus, "all that some solvers mean"},
		{"x + y", "r: x <= -3e-8", unbounded, WrongStatus, "has no improving ray"},
		{"x - y", "r: x <= -1", "# status: dual infeasible", CorrectStatus, "has an improving ray"},
		{"x + y", "r: x <= -1", "# status: dual infeasible", WrongStatus, "has no improving ray"},
		{"x + [ 2 y ^ 2 ] / 2 - 2 y", "r: x <= -3e-8", optimal + "x 0\ny 1.0001", RightForMovedData, "3e-08"},
		{"x + [ 2 y ^ 2 ] / 2 - 2 y", "r: x <= -3e-8", optimal + "x 0\ny 1.01", WrongStatus, ""},

		// Barely unbounded, or barely short of the optimum.
		{"-3e-8 x", "r: x >= 0", optimal + "x 0", RightForMovedData, "the cost of column x, by 3e-08"},
		{"-3e-6 x", "r: x >= 0", optimal + "x 0", WrongStatus, "but the model is unbounded"},
		{"-3e-8 x + y", "r: x >= 0", optimal + "x 0\ny 1", WrongStatus, ""},
		{"-3e-8 x", "r: x <= 1e9", optimal + "x 0", RightForMovedData, "the cost of column x, by 3e-08"},
		{"-3e-8 x + y", "r: x <= 1e9", optimal + "x 0\ny 1", Suboptimal, ""},
		{valley, "r: x >= 0", optimal + "x 1e8\ny 1e8", WrongStatus, ""},

		// A row's terms count, but a large coefficient of a zero does not.
		{"0 x + 0 y", "r: 1e6 x - 1e6 y = 0", "x 1\ny 1.000000001", RightForMovedData, "move by 5e-10"},
		{"- x + 2 y", "r: x - 1e7 y <= 0\n s: x <= 1", "x 1\ny 0", InfeasiblePoint, "row r is 1 above"},
		// A small bound is not tightened to suit a point.
		{"-1e9 x", "r: x <= 1e-7", "x 0", Suboptimal, "by 100"},
		{"1e9 x - 1e9", "r: x >= 1", "x 1.0000001", RightForMovedData, "row r, by 1e-07"},

		// Terms that cancel in the objective or in a reduced cost.
		{"1e6 x - 1e6 y", "r: x = 1\n s: y = 1", "# objective: 0.01\nx 1\ny 1", RightForMovedData, "5e-09"},
		{"1e6 x - 1e6 y", "r: x = 1\n s: y = 1", "# objective: 10\nx 1\ny 1", WrongObjective, ""},
		{"1e6 x", "r: x - y = 0\n s: y = 1", "x 1\ny 1\n# duals\nr 1e6\ns 1000000.01", RightForMovedData, "y, by 0.01"},
		{"1e6 x", "r: x - y = 0\n s: y = 1", "x 1\ny 1\n# duals\nr 1e6\ns 1000010", WrongDuals, ""},
		{"x", "r: x <= -3e-8", optimal + "x 0\n# duals\nr 0", RightForMovedData, ""},
		{"x", "r: x <= -3e-8", optimal + "x 0\n# duals\nr 2", WrongDuals, "the duals do not show it"},

		// No move excuses denying an optimum.
		{"x", "r: x <= 0", "# status: infeasible", WrongStatus, ""},
		{"0 x", "r: x >= 0", unbounded, WrongStatus, ""},
	} {
		c.run(t, usual())
		if c.want == RightForMovedData {
			m := readModel(t, "Minimize\n obj: "+c.objective+"\nSubject To\n"+c.rest+"\nEnd")
			if check(t, m, parse(t, m, c.answer), Options{}).Verdict.Accepts() {
				t.Errorf("%+v passes at tolerance 0", c)
			}
		}
	}
}

func TestRaysAndDualsAlone(t *testing.T) {
	const (
		wedge = "a: x - 2 y <= 1\n b: - 2 x + y <= 1"
		clash = "low: x + y <= 1\n high: x + y >= 2"
	)
	for _, c := range []verdictCase{
		{"- x - y", wedge, "# ray\n1 1", CorrectStatus, "ray correct status, objective 2"},
		{"- x - y", wedge, "# ray\n2e-20 1e-20", CorrectStatus, ""},
		{"- x - y", wedge, "# ray\n2.0000001 1", CorrectStatus, ""},
		{"- x - y", wedge, "# ray\n3e-20 1e-20", WrongRay, "row a moves by 1e-20 towards its upper bound"},
		{"- x - y", wedge, "# ray\n0 0", WrongRay, "does not improve"},
		{"- x - y", wedge, "# ray\n-1 -1", WrongRay, "would pass with the opposite sign"},
		{"- x + y", wedge, "# ray\n1 1", WrongRay, "does not improve"},
		{"- x - y + [ x ^ 2 ] / 2", "r: x >= 0", "# ray\n1 1", WrongRay, "Qd is 1 in column x"},
		{"0 x + y - z", "r: x >= 0", "# ray\n1 -1e-9 0", WrongRay, "does not improve"},
		{"- x - y", wedge, "# status: unbounded\nx 5\ny 0\n# ray\n1 1", InfeasiblePoint, "at the start of the ray"},
		{"- x - y", wedge, "# status: stopped\n# ray\n1 1", Undecided, ""},
		{"x + y", wedge, "# ray\n1 1", WrongStatus, ""},

		{"x", clash, "# farkas\nlow -1\nhigh 1", CorrectStatus, "farkas correct status, objective 1"},
		{"x", clash, "# farkas\nlow 1\nhigh -1", WrongRay, "would pass with the opposite sign"},
		{"x", clash, "# farkas\nlow -2\nhigh 1", WrongRay, "add up to no contradiction"},
		{"x", clash, "# farkas\nlow -1\nhigh 1.5", WrongRay, "x keeps the coefficient 0.5"},
		{"x", clash, "# farkas\n0 0", WrongRay, ""},
		{"x", clash, "Dual ray (name, value):\nlow -1\nhigh 1\nAll other entries are zero.", CorrectStatus, ""},

		{"2 x", "r: x >= 1", "# duals\nr 2", ExactlyOptimal, "only the duals are judged"},
		{"2 x", "r: x >= 1", "# duals\nr 1", WrongDuals, "misses the optimum by 1"},
		{"2 x", "r: x >= 1", "x 1\n# duals\nr -2", WrongDuals, "would pass with the opposite sign"},
		{"x", clash, "# duals\n0 0", Undecided, ""},
	} {
		c.run(t, usual())
	}
}

func TestIntegers(t *testing.T) {
	const (
		knapsack = "r: 2 n + x <= 5\n s: x <= 1.5"
		gate     = "r: x - 1e7 n <= 0\n s: x <= 1"
	)
	options := usual()
	options.Integers = []int{0}
	for _, c := range []verdictCase{
		{"-3 n - x", knapsack, "n 2\nx 1", FeasibleIntegers, "integer optimality is not judged"},
		{"-3 n - x", knapsack, "n 0\nx 1.5", FeasibleIntegers, "up to the relaxation's bound -7.5"},
		{"-3 n - x", knapsack, "n 1.9999999\nx 1", FeasibleIntegers, "rounded to whole numbers"},
		{"-3 n - x", knapsack, "n 2\nx 0.5", Suboptimal, "even with these integers"},
		{"-3 n - x", knapsack, "n 2.5\nx 0", InfeasiblePoint, "column n is 0.5 away from a whole number"},
		{"-3 n - x", knapsack, "n 3\nx 0", InfeasiblePoint, "row r is 1 above"},
		{"-3 n - x", knapsack, "n -1\nx 1.5", InfeasiblePoint, "column n is 1 below its lower bound"},
		{"-3 n - x", knapsack, "=obj= -8\nn 2\nx 1", WrongObjective, ""},
		{"n - x", gate, "n 1e-7\nx 1", InfeasiblePoint, "row r is 1 above"},
		{"1e6 n + x", "r: x >= 0", "=obj= 0.1\nn 1e-7\nx 0", FeasibleIntegers, ""},
		{"n - x", "r: n <= 1", "# status: optimal\nn 0\nx 0", Suboptimal, "integers, the model is unbounded"},

		{"n", "r: n <= -1", "# status: infeasible", CorrectStatus, ""},
		{"n", "r: 2 n = 1", "# status: infeasible", Undecided, "only a search among the integers"},
		{"n", "r: 2 n = 2", "# status: infeasible", WrongStatus, ""},
		{"n", "r: 2 n = 1", "# status: unbounded", WrongStatus, "even the relaxation is bounded"},
		{"n - x", "r: 2 n = 1", "# status: unbounded", Undecided, ""},
		{"n - x", "r: 2 n = 2", "# status: unbounded", CorrectStatus, ""},
		{"n - x", "r: 2 n = 1", "# status: infeasible or unbounded", CorrectStatus, ""},
		{"n", "r: n <= -1", "# status: stopped", Undecided, ""},
	} {
		c.run(t, options)
	}
	exact := Options{Integers: []int{0}}
	verdictCase{"-3 n - x", knapsack, "n 1.9999999\nx 1", InfeasiblePoint, "1e-07 away"}.run(t, exact)
}
