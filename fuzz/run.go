package fuzz

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"runtime"
	"testing"

	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/rational"
)

// Run tries the solver and returns one finding for each kind of failure. For a
// deterministic solver they depend only on the options.
//
// It returns an error, beside the findings so far, if ctx ends, if so many
// solves have hung that they would starve the rest, or if the solver answered
// no problem at all.
func Run(ctx context.Context, solver Solver, opts Options) ([]Finding, error) {
	return run(ctx, solver, opts, 1)
}

func run(ctx context.Context, solver Solver, opts Options, maxGaveUp float64) ([]Finding, error) {
	c, err := newCampaign(ctx, solver, opts)
	if err != nil {
		return nil, err
	}
	var found collector
	c.Store = &found
	state := campaign.NewState(campaign.Settings{}, campaign.Shard{Of: 1}, uint64(cmp.Or(opts.Count, 1000)))
	if err := c.Run(ctx, state); err != nil {
		return found, err
	}
	if !state.Tested() {
		return nil, errors.New("fuzz: nothing was tested: " + state.Groups[0].Title())
	}
	return found, shortfallError(campaign.Verdict{State: state, MaxGaveUp: &maxGaveUp}.Shortfall())
}

func (o Options) maxGaveUp() float64 { return cmp.Or(o.MaxGaveUp, campaign.DefaultMaxGaveUp) }

func shortfallError(shortfall string) error {
	if shortfall == "" {
		return nil
	}
	return errors.New("fuzz: " + shortfall)
}

// Test is [Run] in a test, which fails with each finding, and if the solver gives up too often.
func Test(t testing.TB, solver Solver, opts Options) {
	t.Helper()
	findings, err := run(t.Context(), solver, opts, opts.maxGaveUp())
	for _, finding := range findings {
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
	c, err := newCampaign(f.Context(), solver, opts)
	if err != nil {
		f.Fatal(err)
	}
	// The input is bytes because the engine changes an integer only by small steps.
	for seed := range byte(100) {
		f.Add([]byte{seed})
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		hash := sha256.Sum256(input)
		index := binary.BigEndian.Uint64(hash[:])
		bench := campaign.NewBench(c.Target, c.Rules)
		defer bench.Close()
		result, err := bench.Try(t.Context(), campaign.Prepare(c.Generator.Case(index).Model, c.Target))
		if err == nil && result.Class.IsFinding() {
			result, err = bench.Shrink(t.Context(), result)
			t.Error(newFinding(result))
		}
		if err != nil {
			t.Error(err)
		}
	})
}

func newCampaign(ctx context.Context, solver Solver, opts Options) (*campaign.Campaign, error) {
	tolerance, finite := rational.FromFloat64(cmp.Or(opts.Tolerance, 1e-6))
	switch {
	case solver == nil:
		return nil, errors.New("fuzz: the solver is nil")
	case !finite || opts.Tolerance < 0 || opts.Count < 0 || opts.Timeout < 0 || !(opts.MaxGaveUp >= 0):
		return nil, errors.New("fuzz: Count, Tolerance, Timeout and MaxGaveUp must be finite and not negative")
	}
	generator, err := generate.New(generate.Options{
		Seed: opts.Seed, Families: opts.Families, Quadratic: opts.Quadratic,
		Rows: opts.Rows, Columns: opts.Columns, Base: opts.Mutate,
	})
	if err == nil && opts.Mutate != nil {
		_, err = convexity.Prove(ctx, generator.Options().Base)
	}
	if err != nil {
		return nil, err
	}
	solve := func(ctx context.Context, d *target.Dense) (target.Answer, error) {
		answer, err := solver(ctx, (*Problem)(d))
		return target.Answer(answer), err
	}
	tested := target.Function(target.Needs{Standard: opts.StandardForm}, !opts.Parallel, solve)
	timeout := cmp.Or(opts.Timeout, tested.DefaultTimeout(generator.IsSmall()))
	rules := campaign.Rules{Tolerance: tolerance, Timeout: timeout}
	return &campaign.Campaign{Generator: generator, Target: tested, Rules: rules, Jobs: runtime.GOMAXPROCS(0)}, nil
}

func newFinding(r *campaign.Trial) Finding {
	return Finding{
		Class: string(r.Class), Cause: r.Cause,
		Problem: (*Problem)(target.NewDense(r.Model)), Model: r.Model, Certificate: r.Certificate,
		Output: r.Run.Answer + r.Run.Log,
	}
}

// A collector is a campaign's store in memory.
type collector []Finding

func (c *collector) SaveCase(saved *campaign.SavedCase) error {
	if saved.Result.Class.IsFinding() {
		*c = append(*c, newFinding(saved.Result))
	}
	return nil
}

func (*collector) SaveState(*campaign.State) error { return nil }
