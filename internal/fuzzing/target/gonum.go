package target

import (
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model/modelfile"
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
