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

// From heavyPath on, the interior point's factor takes far more memory than pivoting does. It
// is made only after pivoting has had one part in heavyDelay of that work to finish without it.
const heavyPath, heavyDelay = 5_000_000_000, 25

// An outcome is what a route ends with.
type outcome interface{ IsStalled() bool }

// A route is one way to solve a problem.
type route[T outcome] func(context.Context) T

// A runner is one side of a race.
type runner struct {
	ctx       context.Context
	stop      context.CancelFunc
	work      atomic.Int64 // so far
	finished  atomic.Bool
	fallbacks *fallback.List
}

func newRunner(ctx context.Context) *runner {
	r := new(runner)
	ctx, r.fallbacks = fallback.Record(ctx)
	r.ctx, r.stop = context.WithCancel(ctx)
	return r
}

// end records whether the runner has finished or stalled.
func (r *runner) end(o outcome) {
	r.finished.Store(!o.IsStalled())
	r.stop()
}

// A contest is the state of a race.
type contest struct {
	*forecast
	first, second *runner // the favourite and the rival
}

// firstScore is the favourite's work with its pause. Like the rival's work, it only ever grows.
func (c *contest) firstScore() int64 {
	work := c.first.work.Load()
	return work + c.pause(work, c.second.work.Load())
}

func (c *contest) noteViolated(count int) { c.addSample(sample{c.first.work.Load(), int64(count)}) }

// noteExpected also holds the rival back from a heavy factor.
func (c *contest) noteExpected(work int) {
	if c.expect(c.second.work.Load(), int64(work)) && work >= heavyPath {
		c.countSecond(work / heavyDelay)
		waitWhile(c.first, func() bool { return c.firstScore() < c.second.work.Load() })
	}
}

func (c *contest) noteArrived(int) { c.arrive(c.second.work.Load()) }

// countFirst is the favourite's meter. It blocks during the pause.
func (c *contest) countFirst(work int) {
	if c.first.work.Add(int64(work)) > c.pauseFrom.Load() {
		waitWhile(c.second, func() bool { return c.second.work.Load() < c.pauseEnd.Load() })
	}
	if c.second.finished.Load() && c.firstScore() > c.second.work.Load() {
		c.first.stop()
	}
}

// countSecond is the rival's meter.
func (c *contest) countSecond(work int) {
	total := c.second.work.Add(int64(work))
	if c.first.finished.Load() && total > c.firstScore() {
		c.second.stop()
	}
}

// waitWhile leaves this core to the other runner while that runs and a condition holds.
func waitWhile(other *runner, condition func() bool) {
	if other.ctx.Err() != nil || !condition() {
		return
	}
	machine.Vacate()
	defer machine.Occupy()
	for other.ctx.Err() == nil && condition() {
		time.Sleep(time.Millisecond)
	}
}

// race runs two routes side by side, the rival from when the favourite has done
// headStart work. The winner is the one that finishes with less work, head start
// and pause included, and the favourite in a tie. Both have ended when race returns.
//
// Neither the clock nor the scheduler has a say: a runner is stopped only once
// its score has passed the other's final one, when it has lost whatever it does
// next. So the first to finish may have to wait for the other to get that far.
//
// How far the loser got does depend on the clock, so its fallbacks are dropped.
// If both give up, both have run to their end, and the fallbacks of both count.
func race[T outcome](ctx context.Context, favourite, rival route[T], headStart int) (o T, rivalWon bool) {
	first, second := newRunner(ctx), newRunner(ctx)
	c := &contest{forecast: newForecast(), first: first, second: second}
	defer second.stop()
	second.work.Store(int64(headStart))
	var rivalOutcome chan T
	vacate := sync.OnceFunc(machine.Vacate)
	runRival := func() {
		watched := guide.Arrived.Watch(guide.Expected.Watch(second.ctx, c.noteExpected), c.noteArrived)
		o := rival(guide.WithMeter(watched, c.countSecond))
		second.end(o)
		vacate()
		rivalOutcome <- o
	}
	o = favourite(guide.WithMeter(guide.Violated.Watch(first.ctx, c.noteViolated), func(work int) {
		c.countFirst(work)
		if rivalOutcome == nil && first.work.Load() > int64(headStart) {
			rivalOutcome = make(chan T, 1)
			machine.Occupy()
			go runRival()
		}
	}))
	first.end(o)
	if rivalOutcome != nil {
		vacate()
		c.countSecond(0) // in case it is in the middle of a long step
		other := <-rivalOutcome
		if second.finished.Load() && (!first.finished.Load() || second.work.Load() < c.firstScore()) {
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
