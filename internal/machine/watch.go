package machine

import (
	"context"
	"runtime/debug"
	"time"
)

// watchInterval is short enough that a process cannot touch more than some
// megabytes of fresh memory between two looks.
const watchInterval = 4 * time.Millisecond

// These are percentages of the limit.
const (
	restrainFrom     = 25 // below this the collector keeps its own pace, which is quicker
	collectorGoal    = 80 // leaves room for what is allocated during a collection
	mostLive         = 75 // above this a forced collection would free too little
	mostAfterFreeing = 90 // above this the work would soon be at the limit again
)

// Watch is [WithLimit] for a program. Its context also ends when the process holds
// more than the limit, although the garbage collector has been told to stay well below it.
func Watch(parent context.Context, limit Bytes) (context.Context, context.CancelFunc) {
	ctx, release := WithLimit(parent, limit)
	previous := debug.SetMemoryLimit(-1)
	percent := func(share Bytes) Bytes { return Limit(ctx) / 100 * share }
	restrainCollector := func() {
		debug.SetMemoryLimit(min(previous, int64(max(Limit(ctx)-programBytes, 0)/100*collectorGoal)))
	}
	look := func() {
		if held() > percent(restrainFrom) {
			restrainCollector()
		}
		if held() <= Limit(ctx) {
			return
		}
		// Garbage made faster than it is collected is no reason to give up. But the work
		// allocates more during a collection, so that is skipped if the last one freed little.
		if metric("/gc/heap/live:bytes") < percent(mostLive) {
			debug.FreeOSMemory()
		}
		if held() > percent(mostAfterFreeing) {
			_ = exhaust(ctx) // the context tells the work
		}
	}
	if limit != 0 {
		restrainCollector()
		look()
	}
	watching, stopWatching := context.WithCancel(ctx)
	done := make(chan struct{})
	// A short call ends before the first look, and so starts no goroutine.
	watcher := time.AfterFunc(watchInterval, func() {
		defer close(done)
		for ticks := time.Tick(watchInterval); watching.Err() == nil; {
			look()
			select {
			case <-watching.Done():
			case <-ticks:
			}
		}
	})
	return ctx, func() {
		stopWatching()
		if !watcher.Stop() {
			<-done
		}
		release()
		debug.SetMemoryLimit(previous)
	}
}
