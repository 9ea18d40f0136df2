package target

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

// TestMain lets the test binary stand in for solvers.
func TestMain(m *testing.M) {
	if len(os.Args) < 3 || os.Args[1] != "solver" {
		os.Exit(m.Run())
	}
	var err error
	switch os.Args[2] {
	case "gonum":
		err = ServeGonum(os.Stdin, os.Stdout)
	case "worker":
		err = serve(os.Stdin, os.Stdout, func(mps string) (string, error) { return misbehave(mps), nil })
	case "pipe":
		mps, _ := io.ReadAll(os.Stdin)
		fmt.Print(misbehave(string(mps)))
	case "files":
		text, _ := os.ReadFile(os.Args[3])
		err = os.WriteFile(strings.TrimPrefix(os.Args[4], "--out="), []byte(misbehave(string(text))), 0o600)
	}
	if err != nil {
		os.Exit(9)
	}
}

// misbehave does what the model's name asks for.
func misbehave(text string) string {
	switch {
	case strings.Contains(text, "hang"):
		time.Sleep(time.Hour)
	case strings.Contains(text, "panic"):
		panic("pivot 17 is 1.5e-20")
	case strings.Contains(text, "exit"):
		if os.Args[2] == "pipe" {
			fmt.Println("x1 2") // half an answer
		}
		os.Exit(7)
	case strings.Contains(text, "garble"):
		return "x1 many\n"
	}
	return "x1 2\nx2 0\n"
}

func read(t *testing.T, lp string) *model.Model {
	m, err := modelfile.Read(strings.NewReader(lp), "test", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

const smallLP = "Minimize\n obj: x1 + 3 x2\nSubject To\n r1: x1 + x2 = 2\nEnd"

func TestFailuresDoNotSpoilTheNextSolve(t *testing.T) {
	targets := map[string]*Target{"worker": withWorkers(new(Target), []string{os.Args[0], "solver", "worker"})}
	for _, arguments := range []string{"pipe", "files {model} --out={solution}", "files {lp} {solution}"} {
		command, err := Command(`"` + os.Args[0] + `" solver ` + arguments)
		if err != nil {
			t.Fatal(err)
		}
		targets[arguments] = command
	}
	for name, target := range targets {
		t.Run(name, func(t *testing.T) {
			m := read(t, smallLP)
			defer target.Close()
			for _, c := range [][2]string{
				{"fine", ""}, {"hang", ""}, {"fine", ""}, {"panic", "panic: pivot N is N"}, {"exit", "exit status 7"},
				{"garble", `unreadable answer: "many": not a number`}, {"fine", ""},
			} {
				timeout := time.Minute
				if m.Name = c[0]; m.Name == "hang" {
					timeout = 100 * time.Millisecond
				}
				run, err := target.Solve(t.Context(), m, timeout)
				if err != nil || run.Crash != c[1] || run.Hung != (m.Name == "hang") || (run.Solution != nil) != (m.Name == "fine") {
					t.Errorf("%s: got %+v, %v", m.Name, run, err)
				}
			}
		})
	}
}

func TestKnownSolvers(t *testing.T) {
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			target, err := Named(t.Context(), name, []string{os.Args[0], "solver", "gonum"})
			if err != nil {
				t.Skip(err)
			}
			solveSmallModels(t, target)
		})
	}
}

func TestHiGHSLeavesNoLog(t *testing.T) {
	t.Chdir(t.TempDir())
	target, err := Named(t.Context(), "highs", nil)
	if err != nil {
		t.Skip(err)
	}
	solveSmallModels(t, target)
	if files, _ := os.ReadDir("."); len(files) > 0 {
		t.Errorf("the current folder has %v", files)
	}
}

func TestSolversByTemplate(t *testing.T) {
	for _, template := range []string{
		"soplex {model} -x -y",
		"soplex {lp} --readmode=1 --solvemode=2 -f0 -o0 -X={solution}",
		"scip -f {model}",
		`scip -c "read {lp} optimize write solution {solution} quit"`,
	} {
		t.Run(strings.Fields(template)[0], func(t *testing.T) {
			target, err := Command(template)
			if err != nil {
				t.Skip(err)
			}
			solveSmallModels(t, target)
		})
	}
}

func solveSmallModels(t *testing.T, target *Target) {
	defer target.Close()
	for lp, want := range map[string]solution.Status{
		smallLP: solution.Optimal,
		"Minimize\n obj: x1 + x2\nSubject To\n r1: x1 + x2 = -2\nEnd":  solution.Infeasible,
		"Minimize\n obj: - x1 - x2\nSubject To\n r1: x1 - x2 = 2\nEnd": solution.Unbounded,
		// All its digits are too many for CLP's reader.
		"Minimize\n obj: x1 + 3.000000000931322574615478515625 x2\nSubject To\n r1: x1 + x2 = 2\nEnd": solution.Optimal,
	} {
		run, err := target.Solve(t.Context(), read(t, lp), time.Minute)
		if err != nil || run.Solution == nil {
			t.Fatalf("got %+v, %v", run, err)
		}
		got := run.Solution
		isWeaker := want == solution.Unbounded && (got.Status == solution.DualInfeasible || got.Status == solution.NoOptimum)
		if got.Status != want && !isWeaker ||
			want == solution.Optimal && !got.X[0].Equal(rational.Int(2)) {
			t.Errorf("want %s, got\n%s", want, run.Answer)
		}
	}
}

func TestMissingSolversComeWithHints(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for name, hint := range map[string]string{"glpsol": "glpk-utils", "clp": "coinor-clp", "lp_solve": "lp-solve", "highs": "conda-forge highs", "highs-js": "npm install highs", "nope": "choose from"} {
		if _, err := Named(t.Context(), name, nil); err == nil || !strings.Contains(err.Error(), hint) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// The program is preferred to highs-js. When it gives up, it writes no file and exits with 255.
func TestHiGHSGivesUpWithoutCrashing(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	folder := t.TempDir()
	script := "#!/bin/sh\necho 'Model status        : Solve error'\nexit 255\n"
	if err := os.WriteFile(folder+"/highs", []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
	target, err := Named(t.Context(), "highs", nil)
	if err != nil {
		t.Fatal(err)
	}
	defer target.Close()
	if run, err := target.Solve(t.Context(), read(t, smallLP), time.Minute); err != nil || run.Solution == nil || run.Solution.Status != solution.Stopped {
		t.Errorf("got %+v, %v", run, err)
	}
}

func TestOnlyHiGHSFailuresAreTakenFromItsLog(t *testing.T) {
	for status, isFailure := range map[string]bool{"Not Set": true, "Solve error": true, "Infeasible": false} {
		if got := highsFailure("Model status        : " + status + "\n"); (got != "") != isFailure {
			t.Errorf("%s: got %q", status, got)
		}
	}
}

func TestPreconditions(t *testing.T) {
	needs := Needs{Linear: true, Standard: true, Negligible: 1e-9}
	for rest, want := range map[string]string{
		"\nSubject To\n x + y = 1":                   "",
		"\nSubject To\n x + y <= 1\n 2 x + 2 y <= 2": "",
		"\nSubject To\n x + y = 1\n 2 x + 2 y = 2":   "the rows are dependent",
		"\nSubject To\n x = 1":                       "a column is zero",
		"\nSubject To\n x + 1e-10 y = 1":             "a number is outside the solver's range",
		"\nSubject To\n x + y = 1e21":                "a number is outside the solver's range",
		" + [ x ^ 2 ] / 2\nSubject To\n x + y = 1":   "the objective is quadratic",
	} {
		if got := needs.Unmet(t.Context(), needs.Adapt(read(t, "Minimize\n obj: x + y"+rest+"\nEnd"))); got != want {
			t.Errorf("%q: got %q, want %q", rest, got, want)
		}
	}
}

func TestTemplatesNeedNoShell(t *testing.T) {
	got, err := splitWords(` C:\bin\a  "b c"'d' '' $HOME;ls "it's"`)
	if diff := cmp.Diff([]string{`C:\bin\a`, "b cd", "", "$HOME;ls", "it's"}, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
	for template, want := range map[string]string{" ": "empty", `a "b`: "not closed", "a {modle}": "unknown placeholder", "no-such-solver": "cannot run"} {
		if _, err := Command(template); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", template, err)
		}
	}
}
