package target

// The solvers that need no installing: gonum's, and our own.

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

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
		answer.X, answer.Duals = floats(result.X), floats(result.Duals)
	case certify.Unbounded:
		answer.X, answer.Ray = floats(result.X), floats(result.Ray)
	case certify.Infeasible:
		if result.Certificate.Crossed == nil {
			answer.Farkas = floats(result.Certificate.Pole().Y)
		}
	}
	return Outcome{Answer: answer}.run(read)
}

func floats(v rational.Vector) []float64 {
	values := make([]float64, v.Len())
	for k := range values {
		values[k] = v.Float64(k)
	}
	return values
}
