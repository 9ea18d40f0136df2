package campaign

// Shrinking turns a model on which the solver fails into one that a person can
// read. It is a greedy search, in the manner of delta debugging: change the best
// model so far, give the result to the solver, and keep it if the symptom is
// the same. Every candidate is solved exactly as well, so a change may alter the
// true answer freely; all that must stay is the way in which the solver is wrong.
//
// A pass splits the items of each reduction (reductions.go) into some batches,
// and tries each batch. While passes gain much, the number of batches stays, so
// that they shrink with the model. Otherwise it doubles, down to single items.
// If only k of n rows matter, that takes about k·log n trials in place of n.
// Numbers are made plainer only when nothing more can be deleted, and any
// success there can open the way to more deleting.
//
// The search ends: each step deletes something, or moves a number along a chain
// that ends at 0. The result is minimal only with respect to these steps.

import (
	"context"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// In a campaign, shrinking is limited by counts, not by time, so that its result is the same on every machine.
const (
	maxAttempts = 3000 // some seconds, for a solver that is started for each
	maxHangs    = 40   // each costs a wait
)

// While a hang is shrunk, the wait for each is cut by hangSpeedUp, but not to less than shortestWait.
const (
	hangSpeedUp  = 10
	shortestWait = 100 * time.Millisecond
)

// clearFactor keeps a clear fault from shrinking to one at the edge of the tolerance, which would convince nobody.
const clearFactor = 10

// A model of more than readableSize rows and columns together is magnified up to
// mostMagnifications times, each followed by a pass in detourBatches.
const readableSize, mostMagnifications, detourBatches = 10, 2, 8

type shrinker struct {
	ctx    context.Context
	tester Tester
	best   *Trial
	err    error

	jobs    int // how many candidates are tried at once; the result does not depend on it
	repeats int // how often the solver may pass on a candidate before that is given up
	calls   atomic.Int64
	// watch hears of each candidate that the solver was given, and of whether that is the smallest so far.
	// It returns how long to wait for the next ones, or an error that ends the search.
	watch func(tried *Trial, isSmallest bool) (time.Duration, error)

	attemptsLeft, hangsLeft int
	doubles                 bool // numbers are kept doubles, and else short decimals
	mustBeClear             bool
	beforeDetour            *Trial // the smallest so far, while best is only magnified
}

func newShrinker(ctx context.Context, t Tester, found *Trial) *shrinker {
	return &shrinker{
		ctx: ctx, tester: t, best: found, jobs: 1, repeats: 1,
		attemptsLeft: math.MaxInt, hangsLeft: math.MaxInt, doubles: generate.HasPortableNumbers(found.Model),
		mustBeClear: t.isClear(ctx, found),
	}
}

// Shrink returns the trial of a smaller and plainer model with the same
// symptom. If there is none, or beside an error, it returns found itself.
func (t Tester) Shrink(ctx context.Context, found *Trial) (*Trial, error) {
	s := newShrinker(ctx, t, found)
	s.attemptsLeft, s.hangsLeft = maxAttempts, maxHangs
	if found.Class == Hang {
		if t.Target.Unkillable {
			return found, nil
		}
		s.tester.Timeout = max(t.Timeout/hangSpeedUp, min(t.Timeout, shortestWait))
	}
	if s.search(); s.err != nil || s.best == found {
		return found, s.err
	}
	// A shortened time limit, or a solver that is not deterministic, can have misled the search.
	confirmed, err := t.Try(ctx, t.adapt(s.best.Model))
	if err != nil || confirmed.Symptom != found.Symptom {
		return found, err
	}
	return confirmed, nil
}

func (s *shrinker) exhausted() bool { return s.err != nil || s.attemptsLeft <= 0 || s.hangsLeft <= 0 }

func (s *shrinker) search() {
	batches := s.delete(1)
	for fineBatches := 1; !s.exhausted(); {
		before := s.best
		s.mustBeClear = s.tester.isClear(s.ctx, before) // plainer numbers are not worth a fainter fault
		isFinest := s.pass(simplifications(s.doubles), fineBatches)
		if s.best != before {
			batches = s.delete(batches)
		} else if isFinest {
			return
		}
		if !isFinest {
			fineBatches *= 2
		}
	}
}

// delete makes passes until no row or column can go, and returns the number of batches that it has come to.
func (s *shrinker) delete(batches int) int {
	for !s.exhausted() {
		before := s.best
		isFinest := s.pass(deletions, batches)
		if !isFinest {
			if 4*sizeOf(s.best.Model) > 3*sizeOf(before.Model) {
				batches *= 2
			}
			continue
		}
		if s.best == before {
			s.pass([]reduction{pairs}, math.MaxInt)
		}
		if s.best == before {
			if !s.magnify() {
				break
			}
			batches = 1
		}
	}
	return batches
}

// magnify changes the units, and keeps that if something can then be deleted. An error that adds up
// over many columns is within the tolerance for fewer, until the units make it larger.
func (s *shrinker) magnify() bool {
	isOfDegree := slices.Contains([]Class{WrongObjective, InfeasiblePoint, WrongDuals}, s.best.Class)
	if !isOfDegree || sizeOf(s.best.Model) <= readableSize {
		return false
	}
	for _, r := range magnifications(s.doubles) {
		before := s.best
		s.beforeDetour = before
		for k := 0; k < mostMagnifications && s.beforeDetour != nil; k++ {
			if s.pass([]reduction{r}, 1); s.best == before {
				break
			}
			s.pass(deletions, detourBatches)
		}
		if s.beforeDetour == nil {
			return true
		}
		s.best, s.beforeDetour = before, nil
	}
	return false
}

func sizeOf(m *model.Model) int { return len(m.Rows) + len(m.Columns) }

// pass tries each reduction in so many batches, and reports whether none had more than one item.
func (s *shrinker) pass(reductions []reduction, batches int) (isFinest bool) {
	isFinest = true
	for _, r := range reductions {
		items := r.items(s.best)
		if len(items) == 0 {
			continue
		}
		isFinest = isFinest && len(items) <= batches
		left := slices.Collect(slices.Chunk(items, (len(items)-1)/batches+1))
		slices.Reverse(left) // what was added last to a model is the likeliest to be spare
		for len(left) > 0 && !s.exhausted() {
			left = left[s.tryUntilSuccess(r, left):]
		}
	}
	return isFinest
}

// An attempt is what came of a candidate. It has no trial if the change gave nothing worth trying.
type attempt struct {
	trial   *Trial
	success bool
	err     error
}

// tryUntilSuccess returns how many batches it has dealt with. The first that succeeds gives the
// new best, and the work on later ones is dropped.
func (s *shrinker) tryUntilSuccess(r reduction, batches [][]item) (done int) {
	ctx, drop := context.WithCancel(s.ctx)
	defer drop()
	base, tester, isOver := s.best, s.tester, false
	tasks := func(yield func(func() attempt) bool) {
		for _, batch := range batches {
			if !yield(func() attempt { return s.try(ctx, tester, base, s.candidate(base, tester, r, batch)) }) {
				return
			}
		}
	}
	inOrder(ctx, s.jobs, s.jobs-1, tasks, func(a attempt) {
		if isOver {
			return
		}
		if done, s.err = done+1, a.err; a.trial != nil {
			s.record(a.trial, a.success)
		}
		if isOver = s.best != base || s.exhausted(); isOver {
			drop()
		}
	})
	if s.err == nil {
		s.err = context.Cause(s.ctx)
	}
	return done
}

func (s *shrinker) record(tried *Trial, isKept bool) {
	if s.attemptsLeft--; tried.Class == Hang {
		s.hangsLeft--
	}
	if isKept {
		s.best = tried
	}
	if s.beforeDetour != nil && sizeOf(s.best.Model) < sizeOf(s.beforeDetour.Model) {
		s.beforeDetour = nil
	}
	if s.watch != nil && tried.Run != nil {
		s.tester.Timeout, s.err = s.watch(tried, isKept && s.beforeDetour == nil)
	}
}

func (s *shrinker) try(ctx context.Context, t Tester, base *Trial, m *model.Model) attempt {
	if m == nil || ctx.Err() != nil {
		return attempt{}
	}
	trial, err := t.prove(ctx, m, base.Result.Basis)
	if err != nil || trial.Result == nil {
		return attempt{trial: trial, err: err}
	}
	for range s.repeats {
		s.calls.Add(1)
		if trial, err = t.run(ctx, trial); err != nil {
			return attempt{err: err}
		}
		if trial.failsLike(base) {
			return attempt{trial, !s.mustBeClear || t.isClear(ctx, trial), nil}
		}
	}
	return attempt{trial: trial}
}

func (t *Trial) failsLike(other *Trial) bool {
	return t.Symptom == other.Symptom && (t.Class != GaveUp || t.Run.Excuse == other.Run.Excuse)
}

// isClear reports whether the answer would be wrong at a much larger tolerance too.
func (t Tester) isClear(ctx context.Context, trial *Trial) bool {
	again, tolerance := *trial, t.Tolerance
	tolerance.Size = tolerance.Size.Mul(rational.Int(clearFactor))
	return again.classify(ctx, tolerance) == nil && again.Class.IsFinding()
}

// candidate returns the base model after a change, or nil if that does nothing or leaves nothing fit for a solver.
func (s *shrinker) candidate(base *Trial, t Tester, r reduction, batch []item) *model.Model {
	chosen := make(map[item]bool, len(batch))
	for _, it := range batch {
		chosen[it] = true
	}
	if !slices.ContainsFunc(r.items(base), func(it item) bool { return chosen[it] }) {
		return nil // an earlier batch has taken them with it
	}
	m := modelmath.Clone(base.Model)
	r.apply(m, base, chosen)
	isFinite := round(m, s.doubles)
	removeEmptied(m, base.Model, t.Target.Needs.Standard)
	switch {
	case !isFinite, s.doubles && !generate.HasPortableNumbers(m):
		return nil
	case len(m.Columns) == 0, len(m.Rows) == 0 && len(base.Model.Rows) > 0:
		return nil
	case isCrossed(m) && !isCrossed(base.Model): // solvers refuse that as bad input
		return nil
	}
	return m
}

func isCrossed(m *model.Model) bool {
	return slices.ContainsFunc(m.Columns, model.Column.IsCrossed) || slices.ContainsFunc(m.Rows, model.Row.IsCrossed)
}
