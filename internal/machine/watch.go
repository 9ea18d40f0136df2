package machine

import (
	"context"
	"runtime/debug"
	"time"
)

// watchInterval is short enough that a process cannot touch more than some
// megabytes of fresh memory between two looks.
const watchInterval = 4 * time.Millisecond

// Watch is [WithLimit] for a program. Its context also ends when the process holds
// more than the limit, although the garbage collector has been told to stay well below it.
func Watch(parent context.Context, limit Bytes) (context.Context, context.CancelFunc) {
	ctx, stop := WithLimit(parent, limit)
	previous := debug.SetMemoryLimit(-1)
	restrainCollector := func() { debug.SetMemoryLimit(min(previous, int64(max(Limit(ctx)-programBytes, 0)/5*4))) }
	look := func() {
		if held() > Limit(ctx)/4 {
			restrainCollector()
		}
		if held() <= Limit(ctx) {
			return
		}
		// Garbage made faster than it is collected is no reason to give up. But the work
		// allocates more during a collection, so that is skipped if the last one freed little.
		if metric("/gc/heap/live:bytes") < Limit(ctx)/4*3 {
			debug.FreeOSMemory()
		}
		if held() > Limit(ctx)/10*9 {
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
		stop()
		debug.SetMemoryLimit(previous)
	}
}
