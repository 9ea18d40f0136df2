// How an answer is judged.
//
// The model is first solved and proved, so the true status and optimum are known.
// A claim that there is no optimum is compared with that status (ray.go). A point
// is measured against its bounds and that optimum (point.go). Take
//
//	minimise 1000000000 x  subject to  r: x ≥ 0
//
// with x free, whose optimum is 0, and the tolerance 1e-6.
//
//   - x = 0 breaks nothing and has no gap. It is exactly optimal.
//   - x = -1e-16 breaks r by 1e-16 and beats the optimum by 1e-7. Both are within
//     what is allowed (tolerance.go), so it is optimal within tolerance.
//   - x = -1e-7 breaks r by an allowed amount, but beats the optimum by 100. Yet it
//     is the exact optimum once r's bound has moved to -1e-7, and a floating-point
//     solver cannot tell that model from this one. It is right for moved data.
//   - x = 1e-7 misses the optimum by 100. The bound would have to move inwards,
//     which a bound may do only in proportion to its size, here about 0. Nor does
//     a move of the cost by a millionth help, so the point is suboptimal.
//
// move.go says how far the data may move, and search.go finds a move where the
// answer does not show one. Once the point has passed, whatever comes with it must
// agree with it: the stated objective (objective.go), the duals (dual.go), and the
// activities and reduced costs (details.go). The first part that fails gives the
// verdict. With integer columns, all this is done for the model in which those are
// fixed (integer.go).

package solution

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/modelmath"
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
	answer := *s
	answer.Status = s.claim()
	if err := cmp.Or(m.Validate(), answer.validate(m), validateIntegers(m, options.Integers)); err != nil {
		return nil, err
	}
	answer.X = withExactFixings(m, s.X)
	j := &judge{
		Report: Report{Solution: &answer}, model: m, tolerance: options.Tolerance,
		sense: modelmath.Signed(m, rational.Int(1)), constant: constantOf(m),
	}
	err := j.run(ctx, options)
	j.Solution = &answer
	if err == nil {
		return &j.Report, nil
	}
	if ctx.Err() == nil && !errors.Is(err, context.Canceled) { // running out of memory is such a cancellation
		return nil, err
	}
	err = cmp.Or(context.Cause(ctx), err)
	j.concludeEarly("the check was stopped: " + err.Error())
	return &j.Report, err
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

func (j *judge) decide(verdict Verdict, reason string) { j.Verdict, j.Reason = verdict, reason }

func (j *judge) note(text string) { j.Notes = append(j.Notes, text) }

func (j *judge) run(ctx context.Context, options Options) (err error) {
	s := j.Solution
	var p *point // stays nil unless the answer is to be judged by its point
	isEmptyOptimum := len(j.model.Columns) == 0 && s.Status != Stopped
	if !s.Status.deniesOptimum() && (s.X != nil || isEmptyOptimum) {
		p = j.newPoint(s.X)
		j.Primal = p.measureBounds() // before any proof, so that a stop finds it measured
	}
	if options.Certificate != nil {
		if j.Certificate, err = uso.Verify(ctx, j.model, options.Certificate, uso.VerifyOptions{}); err != nil {
			return fmt.Errorf("the certificate does not prove this model: %w", err)
		}
	}
	switch {
	case len(options.Integers) == 0:
		err = j.judgeAnswer(ctx, p)
	case p == nil:
		err = j.judgeIntegerStatus(ctx, options.Integers)
	default:
		err = j.judgeIntegerPoint(ctx, p, options.Integers)
	}
	if err != nil {
		return err
	}
	j.judgeFlaws()
	// Solvers print their last duals after a stop, without an optimum and with integers. Those make no claim.
	if j.Verdict.Accepts() && j.Dual == nil && !norm(s.Duals).IsZero() {
		j.note("the duals are not judged")
	}
	return nil
}

func solve(ctx context.Context, m *model.Model) (*uso.Result, error) {
	return uso.Solve(ctx, m, uso.Options{Prove: certify.Answer})
}

// prove finds the certificate, unless there is one.
func (j *judge) prove(ctx context.Context) error {
	if j.Certificate != nil {
		return nil
	}
	result, err := solve(ctx, j.model)
	if result == nil {
		return err
	}
	j.Certificate, j.basis = result.Certificate, result.Basis
	return nil
}

// judgeAnswer takes the solver's point, or nil if it offers none.
func (j *judge) judgeAnswer(ctx context.Context, p *point) error {
	if err := j.prove(ctx); err != nil {
		return err
	}
	claim, hasOptimum := j.Solution.Status, j.Certificate.Status == certify.Optimal
	// SoPlex writes its last point to such a file whatever the status.
	mayMeanNoOptimum := claim == Stopped || claim == Unstated && j.Solution.Format == soplexFormat
	switch {
	case claim.deniesOptimum():
		return j.judgeNoOptimum(ctx)
	case p != nil && (hasOptimum || !mayMeanNoOptimum):
		return p.judgeAsOptimum(ctx, p)
	case claim == Optimal && !hasOptimum:
		j.decideWrongStatus()
	case claim != Stopped && j.Solution.Duals != nil && hasOptimum:
		j.judgeDualsAlone()
	default:
		j.decide(Undecided, j.Solution.whyUndecided())
	}
	j.Primal = nil
	return nil
}

// judgeFlaws lets what reading has found decide, where it spoils a claim.
func (j *judge) judgeFlaws() {
	status := j.Solution.Status
	for _, f := range j.Solution.flaws {
		isClaim := status == Optimal || status == Unstated || f.verdict == WrongRay && status != Stopped
		switch {
		case f.verdict == WrongModel:
			j.decide(f.verdict, f.reason)
		case f.verdict == InfeasiblePoint && isClaim: // all else was judged as if there were no point
			j.Notes, j.Dual, j.Move = nil, nil, nil
			j.decide(f.verdict, f.reason)
		case isClaim && (j.Verdict.Accepts() || j.Verdict == Undecided):
			j.Move = nil
			j.decide(f.verdict, f.reason)
		}
	}
}

// concludeEarly says what holds when the work has been stopped.
func (j *judge) concludeEarly(stop string) {
	j.Move = nil
	switch {
	case j.isSettled:
		j.note(stop)
	case j.Primal != nil && j.isBeyondAnyMove():
		j.Primal.Verdict = InfeasiblePoint
		j.decide(InfeasiblePoint, j.describeWorst(j.Primal))
		j.note(stop)
	default:
		if j.Primal != nil && j.Certificate == nil && j.Primal.isFeasible() {
			j.note("the point is feasible within the tolerance; whether it is optimal is not judged")
		}
		j.decide(Undecided, stop)
	}
}

func (j *judge) describeWorst(m *Measure) string { return m.Violations[0].Describe(j.model) }

func (j *judge) describeTruth() string {
	subject := "the model"
	if j.IntegersFixed {
		subject = "with these integers, the model"
	}
	if j.Certificate.Status == certify.Optimal {
		return subject + " has an optimum"
	}
	return subject + " is " + string(j.Certificate.Status)
}

func (j *judge) decideWrongStatus() {
	j.decide(WrongStatus, fmt.Sprintf("the solver says %s, but %s", j.Solution.Status, j.describeTruth()))
}

func (s *Solution) whyUndecided() string {
	switch {
	case s.Status == Stopped && strings.HasPrefix(s.Format, glpkFormat):
		return "the file states no result: glpsol was stopped, or its presolver found no optimum; " +
			"its log (--log) or a run with --nopresol tells which"
	case s.Status == Stopped:
		return "the solver stopped without a result"
	case s.Status == Optimal:
		return "the solver says optimal, but gives no point"
	case s.Format == soplexFormat:
		return "this file holds no status; give SoPlex's log with --log"
	}
	return "the solver gives no status and no point"
}
