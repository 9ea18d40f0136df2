package target

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// Names lists the solvers that [Named] knows.
func Names() []string {
	return []string{"gonum", "glpsol", "clp", "lp_solve", "highs", "highs-js", "uso-exact"}
}

// Named returns a known solver, or says how to install it. The command line
// gonumWorker must start a process that calls [ServeGonum].
//
// Each value of Negligible is the one from which that solver's reader drops a coefficient.
func Named(ctx context.Context, name string, gonumWorker []string) (*Target, error) {
	switch name {
	case "gonum":
		needs := Needs{Linear: true, Standard: true, Dense: true}
		return withWorkers(&Target{Name: name, Needs: needs, timeout: gonumTimeout}, gonumWorker), nil
	case "glpsol":
		return installed("glpsol --freemps {model} -w {solution}",
			Needs{Linear: true, Negligible: 1e-12}, "apt install glpk-utils", "glpk")
	case "clp":
		return installed("clp {short-mps} -solve -printingOptions all -solution {solution}",
			Needs{Linear: true, Negligible: 1e-14}, "apt install coinor-clp", "clp")
	case "lp_solve":
		return installed("lp_solve -fmps {model} -S4",
			Needs{Linear: true, Negligible: 1e-11}, "apt install lp-solve", "lp_solve")
	case "highs":
		return eitherHiGHS(ctx)
	case "highs-js":
		return highsInNode(ctx)
	case "uso-exact":
		return &Target{Name: name, timeout: largeTimeout, solve: function(solveExactly).solve}, nil
	}
	return nil, fmt.Errorf("unknown solver %.40q; choose from %s, or give --command", name, strings.Join(Names(), ", "))
}

// installed returns the target of a known program, if that is on the PATH.
func installed(template string, needs Needs, installation, homebrewFormula string) (*Target, error) {
	words := strings.Fields(template)
	name := words[0]
	path, err := exec.LookPath(name)
	if err != nil {
		return nil, fmt.Errorf(`%s is not on the PATH; install it with %q or "brew install %s"`, name, installation, homebrewFormula)
	}
	words[0] = path
	return &Target{
		Name: name, Needs: needs, Line: template, Maximises: name == "highs", Files: []string{path},
		solve: program{words, true}.solve,
	}, nil
}

//go:embed highs.js
var highsScript string

// highsNeeds has the defaults of the options small_matrix_value and large_matrix_value.
var highsNeeds = Needs{Negligible: 1e-9, Huge: 1e15}

// highsFailure returns the solution file that the program highs omits when its
// log says that it gave up, or else "".
func highsFailure(log string) string {
	for line := range strings.Lines(log) {
		key, status, _ := strings.Cut(strings.TrimSpace(line), ":")
		key, status = strings.TrimSpace(key), strings.TrimSpace(status)
		if key == "Model status" && (status == "Not Set" || strings.HasSuffix(status, " error")) {
			return "Model status\n" + status + "\n"
		}
	}
	return ""
}

// eitherHiGHS returns the program if it is on the PATH, and else highs-js.
func eitherHiGHS(ctx context.Context) (*Target, error) {
	t, missing := installed("highs --model_file {model} --solution_file {solution}", highsNeeds,
		"conda install -c conda-forge highs", "highs")
	if missing == nil {
		return t, nil
	}
	t, err := highsInNode(ctx)
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("%w; its substitute %w", missing, err)
	}
	return t, err
}

// highsInNode starts one worker, to see that Node.js and the package are there.
func highsInNode(ctx context.Context) (*Target, error) {
	command := []string{"node", "-e", highsScript}
	probe, err := startWorker(ctx, command)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx),
			errors.New(`highs-js needs Node.js, and "npm install highs" in this folder (or its node_modules in NODE_PATH)`))
	}
	probe.close()
	return withWorkers(&Target{Name: "highs-js", Needs: highsNeeds}, command), nil
}

// The solvers that need no installing: gonum's, and our own.

// gonumTolerance is how negative a reduced cost may be at the optimum. With
// zero, rounding noise alone would keep the method pivoting.
const gonumTolerance = 1e-10

// gonumTimeout is short because gonum cycles often, and needs only microseconds when it does not.
const gonumTimeout = 200 * time.Millisecond

// ServeGonum is the main function of the process in which gonum's lp.Simplex
// runs. Simplex takes no context, so only killing a process can stop it. A
// panic is left to end the process too.
func ServeGonum(in io.Reader, out io.Writer) error {
	return serve(in, out, func(mps string) (string, error) {
		m, err := modelfile.Read(strings.NewReader(mps), "request", modelfile.Options{})
		if err != nil {
			return "", err
		}
		return outcomeOf(solveWithGonum(NewProblem(m))).text(m)
	})
}

func solveWithGonum(p *Problem) (Answer, error) {
	a := mat.NewDense(len(p.A), len(p.C), slices.Concat(p.A...))
	objective, x, err := lp.Simplex(p.C, a, p.RowLower, gonumTolerance, nil)
	switch {
	case errors.Is(err, lp.ErrInfeasible):
		return Answer{Status: certify.Infeasible}, nil
	case errors.Is(err, lp.ErrUnbounded):
		return Answer{Status: certify.Unbounded}, nil
	}
	return Answer{Status: certify.Optimal, Objective: objective, X: x}, err
}

// solveExactly poses our own solver as a float solver, to show that the fuzzer
// raises no false alarm. It shares little with the reference answer: the model
// passes through an LP file, another method finds the shortest optimum in
// place of any, and that is rounded to doubles.
func solveExactly(ctx context.Context, m *model.Model) *Run {
	text, err := ModelText(m, modelfile.LP)
	if err != nil {
		return crashOf(err)
	}
	read, err := modelfile.Read(strings.NewReader(text), "model.lp", modelfile.Options{})
	if err != nil {
		return crashOf(err)
	}
	result, err := uso.Solve(ctx, read, uso.Options{Prove: certify.Shortest, Method: uso.InteriorPoint})
	if err != nil {
		return crashOf(err)
	}
	answer := Answer{Status: result.Status, Objective: result.Objective.Float64()}
	switch result.Status {
	case certify.Optimal:
		answer.X, answer.Duals = vectors.Floats[float64](result.X), vectors.Floats[float64](result.Duals)
	case certify.Unbounded:
		answer.X, answer.Ray = vectors.Floats[float64](result.X), vectors.Floats[float64](result.Ray)
	case certify.Infeasible:
		if result.Certificate.Crossed == nil {
			answer.Farkas = vectors.Floats[float64](result.Certificate.Pole().Y)
		}
	}
	return Outcome{Answer: answer}.run(read)
}
