package fuzz

import (
	"context"
	"fmt"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/solution"
)

// A Solver is the code under test. It may change p. An error says that it has
// noticed its own failure, which is not a finding. The context ends at
// [Options.Timeout]; a solver that ignores it and hangs is left running.
type Solver func(ctx context.Context, p *Problem) (Answer, error)

// A Problem is
//
//	minimise    Cᵀx + ½xᵀQx
//	subject to  RowLower ≤ Ax ≤ RowUpper,  Lower ≤ x ≤ Upper
//
// where a missing bound is an infinity. Matrices are lists of rows. Q is nil for
// an LP, and otherwise symmetric and positive semidefinite.
type Problem struct {
	C                  []float64
	Q, A               [][]float64
	RowLower, RowUpper []float64
	Lower, Upper       []float64
}

// An Answer is a solver's result. Objective and X are needed if Status is
// [Optimal]. The other vectors may be nil, and are judged if they are not.
type Answer struct {
	Status    certify.Status
	Objective float64
	X         []float64

	// Duals, for an optimum, are the rates at which the objective grows with the bounds of each row.
	Duals []float64
	// Ray, for an unbounded problem, is a direction along which the objective
	// falls without end. If X comes with it, X must be feasible.
	Ray []float64
	// Farkas, for an infeasible problem, holds weights with which the rows add up to
	// a contradiction. A positive weight takes RowLower, a negative one RowUpper.
	Farkas []float64
}

// call is the solver in the types of package target, which have the same fields.
func (s Solver) call(ctx context.Context, p *target.Problem) (target.Answer, error) {
	answer, err := s(ctx, (*Problem)(p))
	return target.Answer(answer), err
}

// The statuses of an [Answer].
const (
	Optimal    = certify.Optimal
	Infeasible = certify.Infeasible
	Unbounded  = certify.Unbounded

	// NoOptimum is for a solver that does not tell infeasible from unbounded.
	NoOptimum = certify.Status(solution.NoOptimum)
	// DualInfeasible is for one that has found an improving ray, but perhaps no feasible point.
	DualInfeasible = certify.Status(solution.DualInfeasible)
)

// Options choose the problems and the rules. The zero value is 1,000 LPs.
type Options struct {
	Seed  uint64
	Count int // 0 means 1,000; [Fuzz] ignores it

	// Families limits the problems to the named families, which
	// "uso-exact gen --help" lists.
	Families []string
	// Quadratic adds the QP families, unless Families is set.
	Quadratic bool
	// Mutate, if not nil, makes the problems mutations of this model.
	Mutate *model.Model
	// Rows and Columns are the size that problems start from; 0 is a small random one.
	Rows, Columns int

	// StandardForm is for solvers that take only Ax = b, x ≥ 0. RowLower and
	// RowUpper are then both b, and A has full row rank and no zero column.
	StandardForm bool

	Tolerance float64       // the relative error allowed; 0 means 1e-6
	Timeout   time.Duration // for one problem; 0 means 5 seconds, or a minute for large ones

	// MaxGaveUp is the share of the problems on which the solver may return an
	// error and still pass [Test], or a [Campaign] in CI. 0 means a tenth.
	MaxGaveUp float64

	// Parallel says that the solver may be called on all cores at once.
	Parallel bool
}

// A Finding is one kind of failure.
type Finding struct {
	// Class is "wrong status", "wrong objective", "infeasible point",
	// "wrong duals", "wrong ray", "crash" or "hang".
	Class string
	// Cause says more, as in "says infeasible, is optimal".
	Cause string

	// Problem is a shrunk problem that shows the failure, Model is the same
	// with exact numbers, and Certificate proves its true answer.
	Problem     *Problem
	Model       *model.Model
	Certificate *certify.Certificate

	// Output is the solver's answer to Problem, or its panic and stack.
	Output string
}

// String describes the finding in several lines, with all that is needed to repeat it.
func (f Finding) String() string {
	if f.Certificate == nil || f.Problem == nil {
		return f.Class + ": " + f.Cause
	}
	truth := string(f.Certificate.Status)
	if f.Certificate.Status == Optimal {
		truth += ", objective " + f.Certificate.Objective.String()
	}
	return fmt.Sprintf("%s: %s\nproblem: %+v\nproved: %s\nsolver:\n%s", f.Class, f.Cause, *f.Problem, truth, f.Output)
}
