package solution

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Options adjust [Check]. The zero value solves the model and accepts only an exact answer.
type Options struct {
	// Tolerance is the relative error allowed; 1e-6 suits most solvers. Zero
	// allows nothing, not even for the rounding of a vector.
	Tolerance rational.Number

	// Certificate, if not nil, is a proof of the model's answer at any level. It
	// is checked, and saves solving the model.
	Certificate *certify.Certificate

	// Integers lists the columns that must be whole. A point is then judged with
	// those fixed, which takes a solve of its own; whether other whole numbers
	// are better is not judged.
	Integers []int
}

// Check judges s as an answer to m, and changes neither. A wrong answer is a
// verdict, not an error. The errors are those of [uso.Solve], those of
// [certify.Check] for a false certificate, and those for vectors of the wrong length.
//
// If ctx ends or memory runs out, Check returns the cause with a report of what is
// judged so far. Its verdict is [Undecided] unless more work could not change it.
func Check(ctx context.Context, m *model.Model, s *Solution, options Options) (*Report, error) {
	if m == nil || s == nil {
		return nil, errors.New("the model or the solution is nil")
	}
	if options.Tolerance.Sign() < 0 {
		return nil, errors.New("the tolerance is negative")
	}
	claim := *s
	claim.Status = s.impliedStatus()
	if err := cmp.Or(m.Validate(), claim.validate(m), validateIntegers(m, options.Integers)); err != nil {
		return nil, err
	}
	claim.X = withExactFixings(m, s.X)
	j := &judge{
		Report: Report{Solution: &claim}, model: m, tolerance: options.Tolerance,
		sense: rational.Int(1), constant: constantOf(m),
	}
	if m.Maximize {
		j.sense = rational.Int(-1)
	}
	err := j.run(ctx, options)
	if err != nil && ctx.Err() == nil && !errors.Is(err, context.Canceled) { // as for want of memory
		return nil, err
	}
	j.Solution = &claim
	if err != nil {
		err = cmp.Or(context.Cause(ctx), err)
		j.concludeEarly(err)
	}
	return &j.Report, err
}

func (j *judge) run(ctx context.Context, options Options) error {
	var p *point
	if j.offersPoint() { // before any proof, so that a stop finds it measured
		p = j.newPoint(j.Solution.X)
		j.Primal = p.measureBounds()
	}
	if options.Certificate != nil {
		if err := j.verify(ctx, options.Certificate); err != nil {
			return fmt.Errorf("the certificate does not prove this model: %w", err)
		}
	}
	var err error
	if len(options.Integers) > 0 {
		err = j.judgeIntegerAnswer(ctx, p, options.Integers)
	} else {
		err = j.judgeAnswer(ctx, p)
	}
	if err == nil {
		j.judgeFlaws()
		j.noteUnjudged()
	}
	return err
}

// concludeEarly says what holds when the work has been stopped.
func (j *judge) concludeEarly(cause error) {
	j.Move = nil
	switch {
	case j.isSettled:
		j.note("the check was stopped: " + cause.Error())
		return
	case j.Primal != nil && j.isBeyondAnyMove():
		j.Primal.Verdict = InfeasiblePoint
		j.rule(InfeasiblePoint, j.Primal.Violations[0].Describe(j.model))
		j.note("the check was stopped: " + cause.Error())
		return
	case j.Primal != nil && j.Certificate == nil && j.Primal.isFeasible():
		j.note("the point is feasible within the tolerance; whether it is optimal is not judged")
	}
	j.rule(Undecided, "the check was stopped: "+cause.Error())
}

// noteUnjudged says so if an accepted answer has duals that make no claim. Solvers
// print their last ones after a stop, for a model without an optimum, and with integers.
func (j *judge) noteUnjudged() {
	isNonZero := func(v Value) bool { return !v.IsZero() }
	if j.Verdict.Accepts() && j.Dual == nil && slices.ContainsFunc(j.Solution.Duals, isNonZero) {
		j.note("the duals are not judged")
	}
}

// A judge fills in the report on one solution.
type judge struct {
	Report
	model     *model.Model
	tolerance rational.Number
	sense     rational.Number // 1 to minimise, -1 to maximise
	constant  rational.Number // of the objective, with that of the fixed columns

	basis          *uso.Basis   // of the proved answer, unless a certificate was given
	relaxed        *model.Model // the model as it was given, once its integers are fixed
	nearlyFeasible []Value      // for an infeasible model, the point that needs the least move
	isSettled      bool         // the work that remains cannot change the verdict
}

func solve(ctx context.Context, m *model.Model) (*uso.Result, error) {
	return uso.Solve(ctx, m, uso.Options{Prove: certify.Answer})
}

// verify takes a certificate for the truth if it proves its claim.
func (j *judge) verify(ctx context.Context, given *certify.Certificate) error {
	expanded, err := uso.Expand(ctx, j.model, given)
	if err != nil {
		return err
	}
	c := *expanded
	if c.Convexity == nil && c.Crossed == nil && !j.model.IsLinear() {
		// Check can do without a witness, but slowly, and names the fault if there is none.
		c.Convexity, _ = convexity.Prove(ctx, j.model)
	}
	if err = certify.Check(ctx, j.model, &c); err == nil {
		j.Certificate = &c
	}
	return err
}

// prove finds the certificate, unless there is one.
func (j *judge) prove(ctx context.Context) error {
	if j.Certificate != nil {
		return nil
	}
	result, err := solve(ctx, j.model)
	if result != nil {
		j.Certificate, j.basis = result.Certificate, result.Basis
		return nil
	}
	return err
}

// allow returns tolerance·max(1, |scale|) + rounding, or zero if the tolerance is.
func (j *judge) allow(scale, rounding rational.Number) rational.Number {
	if j.tolerance.IsZero() {
		return rational.Number{}
	}
	return j.tolerance.Mul(sizeOf(scale)).Add(rounding)
}

func (j *judge) rule(verdict Verdict, reason string) { j.Verdict, j.Reason = verdict, reason }

func (j *judge) note(text string) { j.Notes = append(j.Notes, text) }
