// MERGED: Package trial gives one model to a solver under test, classes the outcome
// against the proved answer, and shrinks a model on which the solver fails.

package campaign

import (
	"context"
	"fmt"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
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
	switch c {
	case WrongStatus, WrongObjective, InfeasiblePoint, WrongDuals, WrongRay, Crash, Hang:
		return true
	}
	return false
}

// A Symptom is an outcome in words that hold no name or number of the model.
type Symptom struct {
	Class Class  `json:"class"`
	Cause string `json:"cause"`
}

// A Trial is the outcome of one trial, with the evidence.
type Trial struct {
	Symptom
	Detail      string // the cause with names and numbers; may be empty
	Model       *model.Model
	Certificate *certify.Certificate // nil for Skipped and NoReference
	Run         *target.Run          // nil for Skipped and NoReference
}

// Rules say what a solver is held to.
type Rules struct {
	Tolerance rational.Number
	Timeout   time.Duration
}

// A Bench runs the trials of one target, one at a time. Close it after use.
type Bench struct {
	rules   Rules
	target  *target.Target
	session *target.Session
}

// NewBench returns a bench with a session of its own.
func NewBench(t *target.Target, rules Rules) *Bench { return &Bench{rules, t, t.Open()} }

// Close ends the bench's session.
func (b *Bench) Close() { b.session.Close() }

// Try gives the solver m, which must be portable as package generate defines
// it. It returns an error only if ctx ends or the solver cannot be started.
func (b *Bench) Try(ctx context.Context, m *model.Model) (*Trial, error) {
	result, err := b.tryOnce(ctx, m, b.rules.Timeout)
	if err != nil {
		return result, err
	}
	// A busy machine or a scheduler's signal must not pass for the solver's fault.
	if result.Class == Hang && !b.target.Unkillable || result.Class == Crash && result.Run.Interrupted {
		return b.tryOnce(ctx, m, b.rules.Timeout)
	}
	return result, nil
}

func (b *Bench) tryOnce(ctx context.Context, m *model.Model, timeout time.Duration) (*Trial, error) {
	result := &Trial{Model: m}
	if unmet := b.target.Needs.Unmet(ctx, m); unmet != "" {
		result.Symptom = Symptom{Skipped, unmet}
		return result, context.Cause(ctx)
	}
	truth, err := reference(ctx, m, certify.Answer)
	if err == nil {
		result.Certificate = truth
		if result.Run, err = b.session.Solve(ctx, m, timeout); err != nil {
			return nil, err
		}
		err = result.classify(ctx, b.rules)
	}
	if err != nil {
		result.Symptom, result.Detail = Symptom{NoReference, "uso-exact proved no answer"}, err.Error()
	}
	return result, context.Cause(ctx)
}

// reference returns the checked certificate of m at the given level.
func reference(ctx context.Context, m *model.Model, level certify.Level) (*certify.Certificate, error) {
	ctx, cancel := context.WithTimeout(ctx, referenceTimeout)
	defer cancel()
	result, err := uso.Solve(ctx, m, uso.Options{Prove: level})
	if err != nil {
		return nil, err
	}
	return result.Certificate, nil
}

// Title returns "class: cause".
func (s Symptom) Title() string {
	if s.Cause == "" {
		return string(s.Class)
	}
	return fmt.Sprintf("%s: %s", s.Class, s.Cause)
}
