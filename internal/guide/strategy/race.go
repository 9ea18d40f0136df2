package strategy

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/machine"
)

const (
	// A rival's step of heavyStep work or more is a dense factorisation, which could use every core.
	heavyStep = 300_000_000

	// Where pivoting beats such a rival on the benchmark models, it needs less work than
	// fairSteps of these. Its work beyond that is multiplied by handicap.
	fairSteps, handicap = 6, 4
)

// An outcome is what a route ends with.
type outcome interface{ IsStalled() bool }

// A route is one way to solve a problem.
type route[T outcome] func(context.Context) T

// A runner is one side of a race.
type runner struct {
	ctx       context.Context
	stop      context.CancelFunc
	work      atomic.Int64 // so far
	fairWork  atomic.Int64 // from which it is handicapped; 0 if it is not
	finished  atomic.Bool
	fallbacks *fallback.List
}

func newRunner(ctx context.Context) *runner {
	r := new(runner)
	ctx, r.fallbacks = fallback.Record(ctx)
	r.ctx, r.stop = context.WithCancel(ctx)
	return r
}

func (r *runner) isHandicapped() bool {
	fair := r.fairWork.Load()
	return fair > 0 && r.work.Load() > fair
}

// score is the runner's work, with its handicap.
func (r *runner) score() int64 {
	if !r.isHandicapped() {
		return r.work.Load()
	}
	return r.work.Load() + (handicap-1)*(r.work.Load()-r.fairWork.Load())
}

// count adds to the runner's work, and stops it if it has lost to the other.
func (r *runner) count(work int, other *runner) {
	r.work.Add(int64(work))
	// It cannot win before the other has caught up, so the other may as well have its core.
	if r.isHandicapped() {
		r.waitFor(other)
	}
	if other.finished.Load() && r.score() > other.score() {
		r.stop()
	}
}

// waitFor gives up the runner's core until the other has caught up or ended.
func (r *runner) waitFor(other *runner) {
	const lead = 50_000_000 // the other gains this much at a time, so that the core seldom changes hands
	if r.score() <= other.score() {
		return
	}
	machine.Vacate()
	defer machine.Occupy()
	for r.score()+lead > other.score() && other.ctx.Err() == nil {
		time.Sleep(time.Millisecond)
	}
}

// end records whether the runner's outcome is one.
func (r *runner) end(o outcome) {
	r.finished.Store(!o.IsStalled())
	r.stop()
}

// race runs two routes side by side, the rival from when the favourite has done
// headStart work. The winner is the one that finishes with the lower score, head
// start included, and the favourite in a tie. Both have ended when race returns.
//
// Neither the clock nor the scheduler has a say: a runner is stopped only once
// its score has passed the other's final one, when it has lost whatever it does
// next. So the first to finish may have to wait for the other to get that far.
//
// How far the loser got does depend on the clock, so its fallbacks are dropped.
// If both give up, both have run to their end, and the fallbacks of both count.
func race[T outcome](ctx context.Context, favourite, rival route[T], headStart int) (o T, rivalWon bool) {
	first, second := newRunner(ctx), newRunner(ctx)
	defer second.stop()
	second.work.Store(int64(headStart))
	countRival := func(work int) {
		if work >= heavyStep && first.fairWork.CompareAndSwap(0, second.work.Load()+fairSteps*int64(work)) {
			// The factor takes much memory, so it is not made before the favourite has had the same time.
			second.count(work, first)
			second.waitFor(first)
			work = 0
		}
		second.count(work, first)
	}
	var rivalOutcome chan T
	vacate := sync.OnceFunc(machine.Vacate)
	runRival := func() {
		o := rival(guide.WithMeter(second.ctx, countRival))
		vacate()
		second.end(o)
		rivalOutcome <- o
	}
	o = favourite(guide.WithMeter(first.ctx, func(work int) {
		first.count(work, second)
		if rivalOutcome == nil && first.work.Load() > int64(headStart) {
			rivalOutcome = make(chan T, 1)
			machine.Occupy()
			go runRival()
		}
	}))
	first.end(o)
	if rivalOutcome != nil {
		vacate()
		second.count(0, first) // in case it is in the middle of a long step
		other := <-rivalOutcome
		if second.finished.Load() && (!first.finished.Load() || second.score() < first.score()) {
			o, rivalWon = other, true
		}
	}
	if !rivalWon {
		fallback.Note(ctx, first.fallbacks.Reasons()...)
	}
	if rivalWon || o.IsStalled() {
		fallback.Note(ctx, second.fallbacks.Reasons()...)
	}
	return o, rivalWon
}
