package campaign

// A trial gives one model to the solver under test, and classes the outcome
// against the proved answer.

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/solution"
)

// referenceTimeout keeps one hard model from holding up a campaign.
const referenceTimeout = 2 * time.Minute

// A Class is a kind of outcome.
type Class string

// The outcomes that are not findings.
const (
	Agreed      Class = "agreed"
	Tolerated   Class = "tolerated"    // right only for data moved by the tolerance
	GaveUp      Class = "gave up"      // the solver said that it had failed
	Skipped     Class = "skipped"      // the model breaks a precondition of the solver
	NoReference Class = "no reference" // we could not prove an answer ourselves
)

// The findings.
const (
	WrongStatus     Class = "wrong status"
	WrongObjective  Class = "wrong objective"
	InfeasiblePoint Class = "infeasible point"
	WrongDuals      Class = "wrong duals"
	WrongRay        Class = "wrong ray" // or a wrong Farkas vector
	Crash           Class = "crash"
	Hang            Class = "hang"
)

// IsFinding reports whether the class is a fault of the solver.
func (c Class) IsFinding() bool {
	return slices.Contains([]Class{WrongStatus, WrongObjective, InfeasiblePoint, WrongDuals, WrongRay, Crash, Hang}, c)
}

func (c Class) isJudged() bool { return c == Agreed || c == Tolerated || c.IsFinding() }

// A Symptom is an outcome in words that hold no name or number of the model.
type Symptom struct {
	Class Class  `json:"class"`
	Cause string `json:"cause"`
}

var admitsFailure = Symptom{GaveUp, "reports its own failure"}

// Title returns "class: cause".
func (s Symptom) Title() string {
	if s.Cause == "" {
		return string(s.Class)
	}
	return string(s.Class) + ": " + s.Cause
}

// A Trial is what came of giving a model to the solver, with the evidence.
type Trial struct {
	Symptom
	Detail      string // the cause with names and numbers; may be empty
	Model       *model.Model
	Certificate *certify.Certificate // nil for Skipped and NoReference
	Run         *target.Run          // nil for Skipped and NoReference
	Result      *uso.Result          // with the Certificate, unless the trial was read from a folder
}

// A Tester holds a solver to a tolerance and a time limit. It is safe for concurrent use.
type Tester struct {
	Target    *target.Target
	Tolerance Tolerance
	Timeout   time.Duration
}

// NewTester returns a tester for the generator's models, once it has made sure
// that they are convex. A timeout of 0 is the solver's default for their size.
func NewTester(
	ctx context.Context, generator *generate.Generator, solver *target.Target, tolerance Tolerance, timeout time.Duration,
) (Tester, error) {
	if models := generator.Options(); models.Base != nil {
		if _, err := convexity.Prove(ctx, models.Base); err != nil {
			return Tester{}, fmt.Errorf("%s, rounded to doubles: %w", cmp.Or(models.BaseName, "the model to mutate"), err)
		}
	}
	return Tester{solver, tolerance, cmp.Or(timeout, solver.DefaultTimeout(generator.IsSmall()))}, nil
}

// TryCase gives the solver one of the generator's models. Beside an error, the case has no Trial.
func (t Tester) TryCase(ctx context.Context, generator *generate.Generator, index uint64) (*Case, error) {
	next := generator.Case(index)
	trial, err := t.Try(ctx, t.adapt(next.Model))
	if err == nil && trial.Class == Agreed {
		trial = &Trial{Symptom: trial.Symptom} // thousands may wait to be counted, and none needs its evidence
	}
	return &Case{trial, index, next.Family}, err
}

// adapt returns m, which it may change, in the form that the solver takes.
func (t Tester) adapt(m *model.Model) *model.Model {
	m = t.Target.Needs.Adapt(m)
	generate.Rename(m)
	return m
}

// Try gives the solver m, which must be [generate.Portable]. It returns an
// error, and no trial, only if ctx ends or the solver cannot be started.
func (t Tester) Try(ctx context.Context, m *model.Model) (*Trial, error) {
	trial, err := t.prove(ctx, m, nil)
	if err != nil {
		return nil, err
	}
	trial, err = t.run(ctx, trial)
	// A busy machine or a scheduler's signal must not pass for the solver's fault.
	if err == nil && (trial.Class == Hang && !t.Target.Unkillable || trial.Class == Crash && trial.Run.Interrupted) {
		return t.run(ctx, trial)
	}
	return trial, err
}

// prove returns a trial that lacks only the solver's run, or says why there can be none. The start may be nil.
func (t Tester) prove(ctx context.Context, m *model.Model, start *uso.Basis) (*Trial, error) {
	if unmet := t.Target.Needs.Unmet(ctx, m); unmet != "" {
		return &Trial{Symptom: Symptom{Skipped, unmet}, Model: m}, context.Cause(ctx)
	}
	limited, cancel := context.WithTimeout(ctx, referenceTimeout)
	defer cancel()
	result, err := uso.Solve(limited, m, uso.Options{Prove: certify.Answer, Start: start})
	if err != nil {
		return unproved(m, err), context.Cause(ctx)
	}
	return &Trial{Model: m, Certificate: result.Certificate, Result: result}, nil
}

func unproved(m *model.Model, err error) *Trial {
	return &Trial{Symptom: Symptom{NoReference, "uso-exact proved no answer"}, Detail: err.Error(), Model: m}
}

// run gives the solver the model of a trial that has been proved, and returns a new trial.
func (t Tester) run(ctx context.Context, proved *Trial) (*Trial, error) {
	if proved.Result == nil {
		return proved, nil
	}
	run, err := t.Target.Solve(ctx, proved.Model, t.Timeout)
	if err != nil {
		return nil, err
	}
	trial := &Trial{Model: proved.Model, Certificate: proved.Certificate, Result: proved.Result, Run: run}
	if err := trial.classify(ctx, t.Tolerance); err != nil {
		trial = unproved(proved.Model, err)
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return trial, nil
}

// classify sets the symptom. The verdict is that of package solution, so that
// fuzz and check agree; here it is only put into words that suit many models.
func (t *Trial) classify(ctx context.Context, tolerance Tolerance) error {
	switch {
	case t.Run.Hung:
		t.Symptom = Symptom{Hang, "no answer within the time limit"}
	case t.Run.Crash != "":
		t.Symptom = Symptom{Crash, t.Run.Crash}
	case t.Run.FoundNothing && t.Certificate.Status != certify.Optimal:
		t.Symptom = Symptom{Class: Agreed}
	case t.Run.Solution.Status == solution.Stopped:
		t.Symptom, t.Detail = admitsFailure, t.Run.Excuse
	default:
		options := solution.Options{Tolerance: tolerance.Size, Certificate: t.Certificate}
		report, err := solution.Check(ctx, t.Model, t.Run.Solution, options)
		if err != nil {
			return err
		}
		if t.Symptom = symptomOf(report); t.Class != Agreed {
			t.Detail = report.Reason
		}
		if t.Class.IsFinding() && tolerance.Residuals && t.hasSmallResiduals(tolerance.Size) {
			t.Symptom = Symptom{Tolerated, "has residuals within the tolerance"}
		}
	}
	return nil
}

func symptomOf(report *solution.Report) Symptom {
	claim, truth := report.Solution.Status, report.Certificate.Status
	offersOptimum := claim == solution.Optimal || claim == solution.Unstated && report.Primal != nil
	if offersOptimum {
		claim = solution.Optimal
	}
	statuses := fmt.Sprintf("says %s, is %s", claim, truth)
	switch verdict := report.Verdict; {
	case verdict == solution.Undecided:
		return Symptom{GaveUp, "states no status"}
	case claim == solution.Unstated && verdict.Accepts():
		return Symptom{GaveUp, "gives duals but no point"}
	case verdict == solution.RightForMovedData && string(claim) != string(truth):
		return Symptom{Tolerated, statuses + " by less than the tolerance"}
	case verdict == solution.RightForMovedData:
		return Symptom{Tolerated, "is right for data moved by the tolerance"}
	case verdict.Accepts():
		return Symptom{Class: Agreed}
	case verdict == solution.WrongStatus, offersOptimum && truth != certify.Optimal && !blamesExtras(verdict):
		return Symptom{WrongStatus, statuses}
	}
	return faultOf(report)
}

// blamesExtras reports whether the verdict lets the point pass, and faults what came with it.
func blamesExtras(verdict solution.Verdict) bool {
	return verdict == solution.WrongObjective || verdict == solution.WrongDuals || verdict == solution.WrongActivity
}

// faultOf names the vector or the number at fault in an answer whose status passes.
func faultOf(report *solution.Report) Symptom {
	switch report.Verdict {
	case solution.Suboptimal:
		return Symptom{WrongObjective, "stops short of the optimum"}
	case solution.WrongObjective:
		return Symptom{WrongObjective, "states an objective that its point does not have"}
	case solution.WrongActivity:
		return Symptom{WrongObjective, "states an activity that its point does not have"}
	case solution.WrongDuals:
		return Symptom{WrongDuals, "gives duals that do not prove the optimum"}
	case solution.WrongRay:
		if report.Ray != nil && !report.Ray.Verdict.Accepts() {
			return Symptom{WrongRay, "gives a ray that proves nothing"}
		}
		return Symptom{WrongRay, "gives a Farkas vector that proves nothing"}
	}
	if report.Primal == nil || len(report.Primal.Violations) == 0 {
		return Symptom{InfeasiblePoint, "gives a value that is not a number"}
	}
	if report.Primal.Violations[0].IsRow {
		return Symptom{InfeasiblePoint, "violates a row"}
	}
	return Symptom{InfeasiblePoint, "violates a column's bound"}
}
