package solution

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/uso-exact/uso/model/modelfile"
)

// textOrFile returns the file of that name in testdata, or else the text itself.
func textOrFile(text string) string {
	if content, err := os.ReadFile(filepath.Join("testdata", text)); err == nil {
		return string(content)
	}
	return text
}

func requestFor(t *testing.T, model, answer string) Request {
	t.Helper()
	file, err := Read(strings.NewReader(textOrFile(answer)), "answer", ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return Request{
		Files: []*File{file}, Tolerance: usual().Tolerance,
		ReadModel: func(options modelfile.Options) (*modelfile.Document, error) {
			return modelfile.ReadDocument(strings.NewReader(textOrFile(model)), "model", options)
		},
	}
}

// A filesCase wants a verdict and a part of the report, or no verdict and a part of the error.
type filesCase struct {
	model, answer string
	want          Verdict
	text          string
}

func runFilesCases(t *testing.T, cases []filesCase) {
	t.Helper()
	for _, c := range cases {
		var verdict Verdict
		var text string
		if j, err := CheckFiles(t.Context(), requestFor(t, c.model, c.answer)); err != nil {
			text = err.Error()
		} else {
			verdict, text = j.Verdict, textOf(j.Model, j.Report)
		}
		if verdict != c.want || !strings.Contains(text, c.text) {
			t.Errorf("%q: want %q and %q, got %q:\n%s", c.answer, c.want, c.text, verdict, text)
		}
	}
}

func minimise(objective, rest string) string {
	return "Minimize\n obj: " + objective + "\nSubject To\n " + rest + "\nEnd"
}

func TestNoAnswerWidensItsOwnAllowance(t *testing.T) {
	const far, optimal = "x 1e7\ny 1e7\n", "# status: optimal\n"
	runFilesCases(t, []filesCase{
		{"far.lp", "far.sol", InfeasiblePoint, "row a is 10 below"},
		{"far.lp", "x 1e18\ny 1e18\nz 0", InfeasiblePoint, "beats the optimum"},
		{"far.lp", far + "z 10", ExactlyOptimal, ""},
		{minimise("z", "a: x - y + z >= 10\n b: x - y <= 0\n c: w >= 1e8"), far + "w 1e8", InfeasiblePoint, ""},
		{minimise("0 x", "a: x - y >= 10\n b: x - y <= 0"), optimal + far, WrongStatus, ""},
		{minimise("0 x", "a: x - y >= 10"), far, InfeasiblePoint, ""},
		{minimise("x - y", "a: x - y >= 0"), "x 10000005\ny 1e7", Suboptimal, "by 5"},
		{minimise("x - y", "a: x - y >= 0"), "# objective: 5\n" + far, WrongObjective, ""},
		{minimise("x", "a: x - y = 0\n b: x - y = 0"), "0 0\n# duals\na 1e7\nb -9999995", WrongDuals, ""},
		{minimise("z", "a: x - y + z >= 10\n b: x - y <= 0\nGeneral\n x y"), "far.sol", InfeasiblePoint, ""},
		{minimise("z", "a: x - y + z >= 10\n b: x - y <= 0\nGeneral\n x y z"), "far.sol", InfeasiblePoint, ""},
		{"far.lp", far + "z 10\n# activities\na 25", WrongActivity, ""},

		{minimise("z + [ 2 w^2 ]/2", "a: z >= 1\nBounds\n w = 1e5"), "w 1e5\nz 900", Suboptimal, ""},
		{"big-constant.lp", "big-constant.sol", Suboptimal, "by 899"},
		{"big-constant.lp", "# objective: 1000000900\nx 1", WrongObjective, ""},
		{"big-constant.lp", "x 1\n# duals\na 0", WrongDuals, ""},
		{minimise("x + 1e9 one", "a: x >= 1\nBounds\n one = 1"), "x 900\none 1", Suboptimal, ""},

		{"false-ray.lp", "false-ray.sol", WrongRay, "row r moves by 1"},
		{"false-ray.lp", "# ray\nx 1e-12\ny 1\nw 1", CorrectStatus, ""},
		{minimise("- x - w", "r: x + u - v <= 1\n s: v - u <= 0"), "# ray\nx 1\nu 1e7\nv 1e7", WrongRay, ""},
		{minimise("- x - w", "r: x + 1e9 y <= 1"), "# ray\nx 1\ny 1e-15", WrongRay, ""},
		{minimise("- x - w", "r: 1e-9 x <= 1"), "# ray\nx 1", WrongRay, ""},
		{minimise("x", "a: x >= 1\n b: y <= 0\n c: z <= -1"), "# farkas\na 1\nb -1e7", WrongRay, "column x"},
	})
}

func TestEveryClaimIsJudgedOrRefused(t *testing.T) {
	const (
		point = "x 3\ny 1\n"
		sciPy = `{"status": 0, "fun": -11, "x": [3, 1], `
		duals = `"ineqlin": {"marginals": [-2, 0], "residual": [0, 3]}, `
		clp   = "Optimal - objective value 1011\n"
	)
	tie := minimise("x", "a: x >= 0")
	runFilesCases(t, []filesCase{
		{"offset.lp", "offset.negated.sol", WrongObjective, "negated"},
		{"offset.lp", "offset.no-optimum.sol", WrongStatus, ""},
		{"offset.lp", "offset.false-obj.sol", WrongObjective, "states 99"},
		{"offset.lp", "offset.false-duals.json", WrongDuals, ""},
		{"two.lp", "two.false-objective.sol", WrongObjective, "states 99"},
		{"offset.lp", "# Optimal value = 99 (max)\n" + point, WrongObjective, ""},
		{"offset.lp", "# Status infeasible\n" + point, WrongStatus, ""},
		{"offset.lp", "# unbounded\n" + point, WrongStatus, ""},
		{"offset.lp", "# The objective value is 99\n" + point, WrongObjective, ""},
		{"offset.lp", "# Objective (max): 99\n" + point, WrongObjective, ""},
		{"offset.lp", "# z* = 99\n" + point, WrongObjective, ""},
		{"offset.lp", "# The model is infeasible.\n" + point, WrongStatus, ""},
		{"offset.lp", "# result: unbounded\n" + point, WrongStatus, ""},
		{"empty.lp", "# solver status: ok\n# termination condition: infeasible", CorrectStatus, ""},
		{"offset.lp", "# pi: 9 9\n" + point, "", `the comment "pi" holds values that cannot be judged`},
		{"offset.lp", point + "# duals: {'a': 9, 'b': 9}", "", "answer:3:"},
		{"offset.lp", `{"x": [3, 1], "value": 99}`, WrongObjective, ""},
		{"offset.lp", `{"x": [3, 1], "objective": [99]}`, WrongObjective, ""},
		{"offset.lp", `{"x": [3, 1], "info": {"status": "solved", "obj_val": 99}}`, WrongObjective, ""},
		{"offset.lp", `{"x": [3, 1], "info": {"status": "primal infeasible"}}`, WrongStatus, ""},
		{"offset.lp", `{"x": [3, 1], "model_status": "infeasible", "status": "optimal"}`, "", "given twice"},
		{"offset.lp", sciPy + `"ineqlin": {"marginals": [2, 0]}}`, WrongDuals, "wrong sign"},
		{"offset.lp", "name,level,marginal\nx,3,7\ny,1,0", WrongDuals, ""},
		{"offset.lp", "name,primal,dual\nx,3,1\ny,1,0", ExactlyOptimal, ""},
		{"offset.lp", "# Objective: to gain most\n# time: 99\n" + point, ExactlyOptimal, ""},
		{"offset.lp", "# status: optimum\n" + point, "", `answer:1: the status "optimum" is not known`},
		{"offset.lp", `{"ObjVal": 99, "x": 3, "y": 1}`, "", "needs an array"},
		{"offset.lp", `{"ObjVal": 99, "x": [3, 1]}`, WrongObjective, ""},
		{"offset.lp", `{"x": [3, 1], "pi": [9, 9]}`, "", `the key "pi" holds values that cannot be judged`},
		{"offset.lp", `{"x": [3, 1], "solver": {"name": "mine", "seconds": 2}}`, ExactlyOptimal, ""},
		{"offset.lp", point + "# upper marginals:\nx 1\ny 0", ExactlyOptimal, ""},
		{"offset.lp", point + "# lower marginals:\nx 1\ny 0", WrongDuals, ""},
		{"offset.lp", point + "# duals: 9 9", WrongDuals, ""},
		{"offset.lp", "# status: optimal\n" + point + "# ray\n1 1", WrongRay, ""},
		{"empty.lp", "dual-infeasible.sol", WrongStatus, ""},
		{"ray.lp", "dual-infeasible.sol", CorrectStatus, ""},
		{"empty.lp", "# status: the dual problem is infeasible", WrongStatus, ""},
		{"empty.lp", "# status: unbounded (dual)", CorrectStatus, ""},
		{"ray.lp", "# status: Certificate of dual infeasibility found", CorrectStatus, ""},
		{"ray.lp", "# status: prim_infeas_cer", WrongStatus, ""},
		{"both.lp", "both.cplex.sol", CorrectStatus, ""},

		{"offset.lp", sciPy + duals + `"upper": {"marginals": [-1, 0], "residual": [0, Infinity]}}`, ExactlyOptimal, ""},
		{"offset.lp", sciPy + duals + `"lower": {"marginals": [-1, 0]}}`, WrongDuals, "lower marginal"},
		{"offset.lp", sciPy + `"lower": {"marginals": [0, 5]}}`, WrongDuals, "no optimal duals"},
		{"offset.lp", sciPy + duals + `"slack": [0, 4]}`, WrongActivity, "the slack 4 for row b"},
		{"offset.lp", clp + "0 a 4 2\n1 b 6 0\n0 x 3 7\n1 y 1 0", WrongDuals, "the reduced cost 7 for column x"},
		{"offset.lp", clp + "0 a 4 2\n1 b 7 0\n0 x 3 1\n1 y 1 0", WrongActivity, "its point gives 6"},
		{"offset.lp", clp + "0 x 3 7\n1 y 1 0", WrongDuals, ""},
		{"offset.lp", clp + "0 a 4 2\n0 x 3 1\n1 y 1 0", ExactlyOptimal, ""},
		{"offset.lp", clp + "0 a 4 9\n0 x 3 1\n1 y 1 0", WrongDuals, ""},
		{"offset.lp", "name,value,reduced cost\nx,3,7\ny,1,0", WrongDuals, ""},
		{"offset.lp", sciPy + `"lower": {"marginals": [-1, 0]}}`, WrongDuals, "no optimal duals"},
		{tie, `{"status": 0, "fun": 0, "x": [0], "lower": {"marginals": [0.5]}, "upper": {"marginals": [0]}}`, ExactlyOptimal, ""},
		{tie, `{"x": [0], "reduced_costs": [0.25]}`, ExactlyOptimal, ""},
		{tie, `{"x": [0], "reduced_costs": [1.25]}`, WrongDuals, ""},

		{"stools.lp", "stools.nan.sol", InfeasiblePoint, "column stools has the value -nan"},
		{"offset.lp", "# objective: NaN\n" + point, WrongObjective, ""},
		{"offset.lp", `{"x": [3, 1], "duals": [NaN, 0]}`, WrongDuals, "row a has the dual NaN"},
		{"two.lp", `{"SolutionInfo": {"Status": 2}, "Vars": [{"VarName": "x", "X": NaN}]}`, InfeasiblePoint, "NaN"},
		{"ray.lp", "# ray\ninf 1", WrongRay, ""},
		{"empty.lp", "# status: infeasible\n# objective: inf\na nan\nb nan", CorrectStatus, ""},
	})
}

func TestFilesAsSolversWriteThem(t *testing.T) {
	const mathProg = "s bas 3 2 f f 11\ni 1 u 4 2\ni 2 b 11 0\ni 3 u 3 1\nj 1 b 3 0\nj 2 b 1 0\ne o f"
	runFilesCases(t, []filesCase{
		{"cplex-range.lp", "cplex-range.sol", ExactlyOptimal, "objective 8"},
		{"cplex-range.lp", "a 3\nb 3", InfeasiblePoint, "column Rgband is 1 above"},
		{"gurobi-constant.lp", "gurobi-constant.sol", ExactlyOptimal, "objective 19"},
		{"dup.lp", "dup.cplex.sol", ExactlyOptimal, "dual exactly optimal, objective 3"},
		{"dup.lp", "Primal solution (name, value):\nx 1\ny 2\nAll other .\nDual solution (name, value):\nc1 1\nAll other .", "", "several rows"},
		{"two.lp", "two.gurobi-tags.json", ExactlyOptimal, "dual exactly optimal, objective 2.1"},
		{"two.lp", `{"SolutionInfo": {"Status": 2}, "Vars": [{"VTag": ["t"], "X": 1}]}`, "", `the tag "t" is not the name`},
		{"two.lp", `{"SolutionInfo": {"Status": 2}, "Vars": [{"VarName": "t"}]}`, "", `the model has no column "t"`},
		{"two.lp", `{"SolutionInfo": {"Status": 2.5}}`, "", "not a Gurobi JSON solution"},
		{"mip.lp", "mip.cplex-level2.sol", "", "write level 2 leaves out the values of the continuous columns"},
		{"mathprog.lp", "mathprog.sol", ExactlyOptimal, "dual exactly optimal, objective 11"},
		{"mathprog.lp", mathProg, ExactlyOptimal, "dual exactly optimal, objective 11"},
		{"stools.lp", "stools.ranging.sol", ExactlyOptimal, "objective 28"},
		{"six.lp", "six.ortools.sol", WithinTolerance, "OR-Tools"},
		{"six.lp", "=obj= 1.0020000\nx 1.0020000", Suboptimal, ""},
		{"six.lp", "x 1.002", Suboptimal, "with --digits 4 the answer passes"},
		{"two.lp", "Variable;;Wert\nx;;0,95\ny;;1,15", ExactlyOptimal, ""},
		{"two.lp", ",x,,0.95\n,y,,1.15", ExactlyOptimal, ""},

		{"two.lp", "NAME : t\nPROBLEM STATUS : PRIMAL_AND_DUAL_FEASIBLE\nSOLUTION STATUS : OPTIMAL", "", "MOSEK"},
		{"two.lp", "NAME two\n C x 0.95\n C y 1.15\nENDATA", "", "Xpress"},
		{"two.lp", "Problem Statistics\nMatrix two\n\nSolution Statistics\nOptimal solution found", "", "Xpress"},
		{"two.lp", "% a proof\nVER 1.0\nVAR 2\nx y\nRTP infeas", "", "VIPR"},
		{"two.lp", "SCIP version 10.1.0\nerror reading file", "", "a solver's log with no solution"},
		{"two.lp", "Optimal - objective value 1\n0 z 1 0", "", "read another model"},
		{"two.lp", "two.lp", "", "this is a model"},
		{"upper.mps", "upper.highs.bas", "", "this is a basis"},
		{"two.lp", "x 1/" + strings.Repeat("3", 1<<20), "", "1 MiB"},
	})
}

func TestHiGHSInTheFormatsOfGLPK(t *testing.T) {
	const (
		constant = "NAME\nROWS\n N obj\n G a\nCOLUMNS\n x obj 1 a 1\nRHS\n r a 1 obj 5\nENDATA"
		empty    = "Problem: empty\nRows: 2\nColumns: 2\nNon-zeros: 3\nStatus: INFEASIBLE (FINAL)\nObjective: obj = 0 (MINimum)"
		ray      = "c Rows: 2\nc Status: UNBOUNDED\ns bas 2 2 f i -1\ni 1 u 1 -1\ni 2 b -1 0\nj 1 b 1 0\nj 2 l 0 -1\ne o f"
	)
	runFilesCases(t, []filesCase{
		{constant, "c Rows: 2\ns bas 2 1 f f -4\ni 1 b -4 0\ni 2 l 1 1\nj 1 b 1 0\ne o f", ExactlyOptimal, "objective -4"},
		{constant, "c Rows: 2\ns bas 2 1 f f -4\ni 1 b -4 0\ni 2  1 1\nj 1  1 0\ne o f", ExactlyOptimal, "objective -4"},
		{constant, "c Rows: 1\ns bas 1 1 f f 6\ni 1 l 1 1\nj 1 b 1 0\ne o f", ExactlyOptimal, "objective 6"},
		{constant, "c Rows: 1\ns bas 1 1 f f -4\ni 1 l 1 1\nj 1 b 1 0\ne o f", WrongObjective, ""},
		{constant, "c Rows: 2\ns bas 2 1 f f -4", "", "cut short"},
		{"empty.lp", "c Rows: 2\nc Status: INFEASIBLE (FINAL)\ns bas 2 2 u u 0", CorrectStatus, ""},
		{constant, "Problem: c\nRows: 2\nColumns: 1\nNon-zeros: 2\nStatus: OPTIMAL\nObjective: obj = -4 (MINimum)\n" +
			"No. Row name Activity Marginal\n1 a 1 1\n2 obj B -4\nNo. Column name Activity Marginal\n1 x 1 0\nEnd of output",
			ExactlyOptimal, "objective -4"},
		{"empty.lp", empty, CorrectStatus, ""},
		{"ray.lp", empty, WrongStatus, ""},
		{"ray.lp", ray, CorrectStatus, ""},
	})
}

func TestTheModelIsTheOneThatItsFileStates(t *testing.T) {
	runFilesCases(t, []filesCase{
		{"max.mps", "max.clp.sol", ExactlyOptimal, "objective 8"},
		{"sense.mps", "sense.clp.sol", Suboptimal, "for which --dialect clp passes"},
		{"concave.mps", "concave.clp.sol", WrongObjective, "its point gives 4"},
		{minimise("- x", "r: x >= 0\nBounds\n x <= 1e20"), "# status: unbounded", "", "--dialect"},
		{minimise("- x", "r: x <= 1\nBounds\n x <= 1e20"), "x 1", ExactlyOptimal, ""},
		{"split.mps", "split.highs.sol", WrongModel, "as two"},
		{"split.mps", "Optimal - objective value 14\n0 own 7 0\n1 hired 0 4\n2 own 0 0", WrongModel, "as two"},
	})
	request := requestFor(t, "sense.mps", "sense.clp.sol")
	request.ModelOptions.Dialect = modelfile.Clp
	if j, err := CheckFiles(t.Context(), request); err != nil || j.Verdict != ExactlyOptimal || j.Dialect != modelfile.Clp {
		t.Errorf("in Clp's dialect: got %+v, %v", j, err)
	}
}

func TestIntegerPointsAreComparedWithTheRelaxation(t *testing.T) {
	whole := minimise("- n", "r: n <= 2\nGeneral\n n")
	runFilesCases(t, []filesCase{
		{"knapsack.lp", "knapsack.zero.sol", FeasibleIntegers, "not judged: other whole numbers may be better, up to"},
		{whole, "n 2", FeasibleIntegers, "no whole numbers do better"},
		{whole, "n 1", FeasibleIntegers, "the relaxation's bound -2"},
		{whole, "# status: optimal\nn 1", Suboptimal, "the relaxation's optimum is integral"},
	})
}

func TestAStoppedCheckReportsWhatItHasJudged(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []filesCase{
		{"offset.lp", "x 3\ny 2", InfeasiblePoint, "row a is 1 above"},
		{"offset.lp", "x 3\ny 1", Undecided, "the point is feasible"},
		{"knapsack.lp", "knapsack.zero.sol", Undecided, "stopped"},
		{"offset.lp", "# status: infeasible", Undecided, "stopped"},
	} {
		j, err := CheckFiles(ctx, requestFor(t, c.model, c.answer))
		if !errors.Is(err, context.Canceled) || j.Verdict != c.want || j.Certificate != nil ||
			!strings.Contains(j.Reason+strings.Join(j.Notes, " "), c.text) {
			t.Errorf("%q: got %+v, %v", c.answer, j.Report, err)
		}
	}
}
