package strategy

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/uso-exact/uso/internal/guide"
)

// An outcome is what a route ends with.
type outcome interface{ IsStalled() bool }

// A route is one way to solve a problem.
type route[T outcome] func(context.Context) T

// A runner is one side of a race.
type runner struct {
	ctx  context.Context
	stop context.CancelFunc
	work atomic.Int64  // so far
	best *atomic.Int64 // the least work with which a runner has finished
}

func newRunner(ctx context.Context, best *atomic.Int64) *runner {
	r := &runner{best: best}
	r.ctx, r.stop = context.WithCancel(ctx)
	return r
}

// count is the runner's meter.
func (r *runner) count(work int) {
	if r.work.Add(int64(work)) > r.best.Load() {
		r.stop()
	}
}

// finishes reports whether the runner's outcome is one, and if so makes its work the mark to beat.
func (r *runner) finishes(o outcome) bool {
	work := r.work.Load()
	for !o.IsStalled() {
		best := r.best.Load()
		if work > best {
			return false
		}
		if r.best.CompareAndSwap(best, work) {
			return true
		}
	}
	return false
}

// race runs two routes side by side, the rival from when the favourite has done
// headStart work. The winner is the one that finishes with less work, head start
// included, and the favourite in a tie.
//
// Neither the clock nor the scheduler has a say: a runner is stopped only once
// it has done more work than the other needed in all, when it has lost whatever
// it does next. So the first to finish may have to wait for the other to get that far.
// Both have ended when race returns.
func race[T outcome](ctx context.Context, favourite, rival route[T], headStart int) (o T, rivalWon bool) {
	var best atomic.Int64
	best.Store(math.MaxInt64)
	first, second := newRunner(ctx, &best), newRunner(ctx, &best)
	defer first.stop()
	defer second.stop()

	finished, started := make(chan T, 1), false
	second.count(headStart)
	runRival := func() {
		defer close(finished)
		o := rival(guide.WithMeter(second.ctx, second.count))
		if second.finishes(o) {
			finished <- o
		}
	}
	o = favourite(guide.WithMeter(first.ctx, func(work int) {
		first.count(work)
		if !started && first.work.Load() > int64(headStart) {
			started = true
			go runRival()
		}
	}))
	done := first.finishes(o)
	if !started {
		return o, false
	}
	second.count(0) // stops it, if it is past the mark
	other, rivalDone := <-finished
	if rivalDone && (!done || second.work.Load() < first.work.Load()) {
		return other, true
	}
	return o, false
}
