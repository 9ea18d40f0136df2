package fuzz

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"testing"

	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/rational"
)

// The defaults are those of the command.
const defaultCount, defaultTolerance = 1000, 1e-6

// Run tries the solver and returns one finding for each kind of failure. For a
// deterministic solver they depend only on the options.
//
// It returns an error, beside the findings so far, if ctx ends, if so many
// solves have hung that they would starve the rest, or if the solver answered
// no problem at all.
func Run(ctx context.Context, solver Solver, opts Options) ([]Finding, error) {
	report, err := Campaign{Options: opts, Solver: solver}.run(ctx, campaign.Criteria{})
	return report.New, err
}

// Test is [Run] in a test, which fails with each finding, and if the solver gives up too often.
func Test(t testing.TB, solver Solver, opts Options) {
	t.Helper()
	c := Campaign{Options: opts, Solver: solver}
	report, err := c.run(t.Context(), c.criteria(true))
	for _, finding := range report.New {
		t.Error(finding)
	}
	if err != nil {
		t.Error(err)
	}
}

// Fuzz is the body of a fuzz test, whose input picks a problem.
// Plain go test tries a hundred problems, and those that have failed before.
func Fuzz(f *testing.F, solver Solver, opts Options) {
	f.Helper()
	generator, tolerance, optionsErr := opts.translate()
	tested, solverErr := Campaign{Options: opts, Solver: solver}.target(f.Context())
	if err := cmp.Or(solverErr, optionsErr); err != nil {
		f.Fatal(err)
	}
	tester, err := campaign.NewTester(f.Context(), generator, tested, campaign.Tolerance{Size: tolerance}, opts.Timeout)
	if err != nil {
		f.Fatal(err)
	}
	// The input is bytes because the engine changes an integer only by small steps.
	for seed := range byte(100) {
		f.Add([]byte{seed})
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		hash := sha256.Sum256(input)
		tried, err := tester.TryCase(t.Context(), generator, binary.BigEndian.Uint64(hash[:]))
		if err == nil && tried.Class.IsFinding() {
			tried.Trial, err = tester.Shrink(t.Context(), tried.Trial)
			t.Error(newFinding(tried.Trial))
		}
		if err != nil {
			t.Error(err)
		}
	})
}

// translate checks the options, and returns their models and their tolerance.
func (o Options) translate() (*generate.Generator, rational.Number, error) {
	tolerance, finite := rational.FromFloat64(cmp.Or(o.Tolerance, defaultTolerance))
	if !finite || o.Tolerance < 0 || o.Count < 0 || o.Timeout < 0 || !(o.MaxGaveUp >= 0) {
		return nil, tolerance, errors.New("fuzz: Count, Tolerance, Timeout and MaxGaveUp must be finite and not negative")
	}
	generator, err := generate.New(generate.Options{
		Seed: o.Seed, Families: o.Families, Quadratic: o.Quadratic, Rows: o.Rows, Columns: o.Columns, Base: o.Mutate,
	})
	return generator, tolerance, err
}

func newFinding(t *campaign.Trial) Finding {
	return Finding{
		Class: string(t.Class), Cause: t.Cause, Problem: (*Problem)(target.NewProblem(t.Model)),
		Model: t.Model, Certificate: t.Certificate, Output: t.Run.Answer + t.Run.Log,
	}
}
