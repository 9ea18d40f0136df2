package machine

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// A budget is a limit, and the way to stop the work that it applies to.
type budget struct {
	wanted Bytes // 0 leaves it to the machine
	stop   context.CancelCauseFunc
}

type budgetKey struct{}

// spare returns how much this process can hope to get. Finding out takes a few
// system calls, which a small problem never makes.
var spare = sync.OnceValue(func() Bytes {
	// The rest is for other programs, and for the gaps in our own heap, which grows by 64 MiB at a time.
	const leastSpare = 160 << 20
	all := available()
	return all - min(max(all/8, leastSpare), all/4*3)
})

// negligible is a size that is granted without a look at the limit.
const negligible = 1 << 20

// WithLimit returns a context that ends when [Reserve] fails under it. With the
// limit 0, that of the parent stays, or else the machine's.
func WithLimit(parent context.Context, limit Bytes) (context.Context, context.CancelFunc) {
	if _, hasBudget := parent.Value(budgetKey{}).(budget); hasBudget && limit == 0 {
		return parent, func() {}
	}
	return Aside(context.WithValue(parent, budgetKey{}, budget{wanted: limit}))
}

// Aside returns a context for work that can be done without. It has the parent's
// limit, but a refusal under it leaves the parent alone.
func Aside(parent context.Context) (context.Context, context.CancelFunc) {
	b, _ := parent.Value(budgetKey{}).(budget)
	ctx, cancel := context.WithCancelCause(parent)
	return context.WithValue(ctx, budgetKey{}, budget{b.wanted, cancel}), func() { cancel(nil) }
}

// Limit returns the most memory that the process may hold.
func Limit(ctx context.Context) Bytes {
	b, _ := ctx.Value(budgetKey{}).(budget)
	if b.wanted == 0 {
		return spare()
	}
	return min(b.wanted, spare())
}

// Fits reports whether one factor or tableau of so many bytes leaves room for the
// rest of the work. It does not look at what is held at the moment, so the route
// that it chooses is the same in every run.
func Fits(ctx context.Context, bytes float64) bool {
	return bytes <= negligible || bytes <= float64(Limit(ctx)/2)
}

// Reserve returns nil if so many more bytes can be allocated now. If not, it ends
// the context of [WithLimit], and returns the cause, which is a [context.Canceled].
// Under a context that has ended, it returns that one's cause.
func Reserve(ctx context.Context, bytes float64) error {
	if bytes <= negligible || ctx.Err() != nil {
		return context.Cause(ctx)
	}
	room := float64(Limit(ctx)) - bytes
	if float64(held()) > room && room > 0 {
		debug.FreeOSMemory()
	}
	if float64(held()) > room {
		return exhaust(ctx)
	}
	return nil
}

func exhaust(ctx context.Context) error {
	b, hasBudget := ctx.Value(budgetKey{}).(budget)
	cause := stop("the " + Limit(ctx).String() + " of memory that this machine can spare are not enough")
	if b.wanted == Limit(ctx) {
		cause = stop("the memory limit of " + b.wanted.String() + " was reached")
	}
	if hasBudget {
		b.stop(cause)
	}
	return cause
}

// programBytes is about the memory of the program's own code and data, which Go does not count.
const programBytes = 8 << 20

// held returns the memory that the process has taken and not given back.
func held() Bytes { return programBytes + mapped() - metric("/memory/classes/heap/released:bytes") }

// mapped returns the addresses that Go uses or has used.
func mapped() Bytes { return metric("/memory/classes/total:bytes") }

func metric(name string) Bytes {
	sample := [1]metrics.Sample{{Name: name}}
	metrics.Read(sample[:])
	return Bytes(sample[0].Value.Uint64())
}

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
