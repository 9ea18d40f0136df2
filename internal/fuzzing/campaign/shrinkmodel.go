package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
)

// A solver is run on the first and the last model several times, to see whether it fails always.
const (
	fewestRuns, mostRuns = 2, 16
	samplingTime         = 2 * time.Second // after which no more runs than the fewest are begun
	// missRate is how often a candidate may be given up although the solver fails on it now and then.
	missRate = 0.1
)

// Without a timeout of the user's, a run is a hang if it takes ownTimes as long as our proof, and at least leastTimeout.
const ownTimes, leastTimeout = 50, 5 * time.Second

// A candidate is waited for patience times as long as a run that did end.
const patience = 5

// ShrinkOptions say how to shrink a model of the user's.
type ShrinkOptions struct {
	Tolerance Tolerance
	Timeout   time.Duration            // for one run of the solver; 0 chooses one
	Save      func(*model.Model) error // gets each model that is the smallest so far
	Progress  func(stage string)
}

// ShrinkModel looks for the smallest model on which the solver fails as it does on m. Unlike in
// a campaign, names stay, giving up counts as failing, and only ctx limits the work.
//
// If the solver does not fail on m, the result has no Failures. If ctx ends after it has
// failed, the result so far comes with the cause.
func ShrinkModel(ctx context.Context, m *model.Model, solver *target.Target, opts ShrinkOptions) (*Shrunk, error) {
	defer solver.Close()
	j := &shrinkJob{ShrinkOptions: opts, tester: Tester{solver, opts.Tolerance, opts.Timeout}}
	j.Before = [2]int{len(m.Rows), len(m.Columns)}
	j.Progress("trying the solver on the whole model")
	// The plain form comes first, since every solver reads that alike.
	plain := generate.Minimisation(m)
	err := j.begin(ctx, plain)
	isPlain := !m.Maximize && m.Constant.IsZero() && len(m.Rows) == len(plain.Rows)
	if err == nil && j.Failures == 0 && !isPlain && solver.Maximises && !opts.Tolerance.Residuals {
		err = j.begin(ctx, modelmath.Clone(m))
	}
	if j.Failures == 0 {
		if err != nil {
			return nil, err
		}
		return &j.Shrunk, nil
	}
	if err = cmp.Or(j.Save(j.Model), err); err == nil {
		err = j.shrink(ctx)
	}
	j.Stopped = err
	return &j.Shrunk, err
}

// A shrinkJob is one call of [ShrinkModel].
type shrinkJob struct {
	ShrinkOptions
	Shrunk
	tester Tester

	history   []Shrunk      // the smallest so far at each time, but for now
	leastWait time.Duration // for a candidate
	slowest   time.Duration // of the runs that have ended since the smallest was found
}

// begin finds out how the solver fares on m, which it may change.
func (j *shrinkJob) begin(ctx context.Context, m *model.Model) error {
	if !round(m, j.keepsDoubles(m)) {
		return errors.New("the model has a number beyond the range of float64")
	}
	// The user has met the failure with these numbers, whatever the solver makes of them.
	j.tester.Target.Needs.Negligible, j.tester.Target.Needs.Huge = 0, 0
	m = j.tester.Target.Needs.Adapt(m)
	if unmet := j.tester.Target.Needs.Unmet(ctx, m); unmet != "" {
		return cmp.Or(context.Cause(ctx), fmt.Errorf("%s cannot be given this model: %s", j.tester.Target.Name, unmet))
	}
	began := time.Now()
	result, err := uso.Solve(ctx, m, uso.Options{Prove: certify.Answer})
	if err != nil {
		return err
	}
	j.tester.Timeout = cmp.Or(j.Timeout, max(leastTimeout, ownTimes*time.Since(began)).Round(time.Second))
	trials, err := j.sample(ctx, &Trial{Model: m, Certificate: result.Certificate, Result: result})
	for _, trial := range trials {
		if failures := countLike(trials, trial); j.Trial == nil || failures > j.Failures {
			j.Trial, j.Runs, j.Failures = trial, len(trials), failures
		}
	}
	j.Waited, j.IsIntermittent = j.tester.Timeout, j.Failures < j.Runs
	return err
}

// keepsDoubles reports whether numbers are written in full. The solver must be able to read the saved file as it is.
func (j *shrinkJob) keepsDoubles(m *model.Model) bool {
	return generate.HasPortableNumbers(m) && !j.tester.Target.TakesShortNumbers()
}

// sample runs the solver several times on the model of a trial.
func (j *shrinkJob) sample(ctx context.Context, proved *Trial) (trials []*Trial, err error) {
	began := time.Now()
	tasks := func(yield func(func() attempt) bool) {
		for k := range mostRuns {
			run := func() (a attempt) {
				if k < fewestRuns || time.Since(began) < samplingTime {
					a.trial, a.err = j.tester.run(ctx, proved)
				}
				return a
			}
			if !yield(run) {
				return
			}
		}
	}
	inOrder(ctx, 0, mostRuns, tasks, func(a attempt) {
		if err = cmp.Or(err, a.err); a.trial != nil {
			trials, j.Calls = append(trials, a.trial), j.Calls+1
		}
	})
	return trials, cmp.Or(err, context.Cause(ctx))
}

// countLike counts the trials that fail as the given one does, which is 0 if that is no failure.
func countLike(trials []*Trial, like *Trial) (count int) {
	for _, trial := range trials {
		if (like.Class.IsFinding() || like.Symptom == admitsFailure) && trial.failsLike(like) {
			count++
		}
	}
	return count
}

// errImpatient ends a search that may have passed slow runs off as hangs.
var errImpatient = errors.New("the wait is too short")

// shrink searches with short waits, since each hang, wanted or not, would cost the whole timeout.
func (j *shrinkJob) shrink(ctx context.Context) error {
	for j.leastWait = shortestWait; ; {
		err := j.search(ctx)
		if err == nil && len(j.history) > 0 {
			err = j.confirm(ctx)
		}
		if !errors.Is(err, errImpatient) {
			return err
		}
		if err := j.backtrack(ctx); err != nil {
			return err
		}
	}
}

func (j *shrinkJob) search(ctx context.Context) error {
	s := newShrinker(ctx, j.tester, j.Trial)
	s.jobs, s.tester.Timeout, s.doubles = runtime.GOMAXPROCS(0), j.wait(), j.keepsDoubles(j.Model)
	if j.Failures < j.Runs {
		s.repeats = int(math.Ceil(math.Log(missRate) / math.Log1p(-float64(j.Failures)/float64(j.Runs))))
	}
	s.watch = func(tried *Trial, isSmallest bool) (wait time.Duration, err error) {
		wait, j.Calls = s.tester.Timeout, j.Calls+int(s.calls.Swap(0))
		switch {
		case isSmallest:
			j.history = append(j.history, j.Shrunk)
			j.Trial, j.Runs, j.Failures, j.Waited = tried, 1, 1, wait
			if j.Class != Hang || j.slowest > 0 {
				wait = j.wait()
			}
			j.slowest, err = 0, j.Save(j.Model)
		case j.Class == Hang && tried.Class != Hang:
			if j.slowest = max(j.slowest, tried.Run.Elapsed); 2*j.slowest > wait && wait < j.tester.Timeout {
				err = errImpatient
			}
		}
		j.Progress(fmt.Sprintf("%s, after %d runs", sizeText(len(j.Model.Rows), len(j.Model.Columns)), j.Calls))
		return wait, err
	}
	s.search()
	j.Calls += int(s.calls.Load())
	return s.err
}

// wait returns how long a candidate may take, by what has been seen of the solver.
func (j *shrinkJob) wait() time.Duration {
	if j.Class == Hang {
		return min(max(j.leastWait, patience*j.slowest), j.tester.Timeout)
	}
	return min(j.leastWait+patience*j.Run.Elapsed, j.tester.Timeout)
}

// confirm counts the failures on the smallest model, with the whole timeout.
func (j *shrinkJob) confirm(ctx context.Context) error {
	j.Progress("trying the solver again on the smallest model")
	trials, err := j.sample(ctx, j.Trial)
	failures := countLike(trials, j.Trial)
	switch {
	case err != nil:
		return err
	case failures == 0 && j.Class == Hang && j.Waited < j.tester.Timeout:
		j.leastWait = patience * j.Waited
		return errImpatient
	case failures == 0:
		trials, failures = append(trials, j.Trial), 1
	}
	j.Runs, j.Failures, j.Waited = len(trials), failures, j.tester.Timeout
	j.IsIntermittent = j.IsIntermittent || failures < len(trials)
	return nil
}

// backtrack returns to the last model on which the solver hangs for as long as is waited now.
func (j *shrinkJob) backtrack(ctx context.Context) error {
	patient := j.tester
	for patient.Timeout = j.wait(); j.Waited < patient.Timeout; {
		again, err := patient.run(ctx, j.Trial)
		if j.Calls++; err != nil {
			return err
		}
		if again.failsLike(j.Trial) {
			j.Waited = patient.Timeout
			break
		}
		last := len(j.history) - 1
		j.history[last].Calls = j.Calls
		j.Shrunk, j.history = j.history[last], j.history[:last]
		if err := j.Save(j.Model); err != nil {
			return err
		}
	}
	return nil
}
