package machine

import (
	"context"
	"sync/atomic"
	"time"
)

// Grace is how long work may take to wind up after a stop. It leaves time to
// print or send what is proved within a second of a limit.
const Grace = 500 * time.Millisecond

// abandoned counts the work that [Await] has given up on and that is still running.
var abandoned atomic.Int32

// HasAbandonedWork reports whether work is running that only the end of the process can stop.
func HasAbandonedWork() bool { return abandoned.Load() > 0 }

// Await returns the result of work, or the context's cause if that ends first.
// It is for work that cannot watch a context, such as a read that blocks. The
// work is abandoned, not ended, so the process should exit soon after.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var none, result T
	if ctx.Err() != nil {
		return none, context.Cause(ctx)
	}
	if ctx.Done() == nil { // it cannot end, and waking a thread takes as long as a tiny solve
		return work()
	}
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		result, err = work()
	}()
	select {
	case <-done:
		return result, err
	case <-ctx.Done():
		abandoned.Add(1)
		go func() {
			<-done
			abandoned.Add(-1)
		}()
		return none, context.Cause(ctx)
	}
}

// RunLimited is [Await] for work that returns no value.
func RunLimited(ctx context.Context, work func() error) error {
	_, err := Await(ctx, func() (struct{}, error) { return struct{}{}, work() })
	return err
}

// Supervise runs work that watches ctx, and abandons it if it overruns a stop by
// more than [Grace]. The result of a stop is what the work returned, or else the
// last that it gave to keep. The work must change nothing that its caller uses.
func Supervise[T any](ctx context.Context, work func(keep func(*T)) (*T, error)) (*T, error) {
	overtime, release := Overtime(ctx, Grace)
	defer release()
	var kept atomic.Pointer[T]
	result, err := Await(overtime, func() (*T, error) { return work(kept.Store) })
	if result == nil && Stopped(err) {
		result = kept.Load()
	}
	return result, err
}

// Overtime returns a context that ends a grace period after its parent, with the same cause.
func Overtime(parent context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	if parent.Done() == nil {
		return parent, func() {}
	}
	ctx, cancel := context.WithCancelCause(context.WithoutCancel(parent))
	detach := context.AfterFunc(parent, func() {
		time.AfterFunc(grace, func() { cancel(context.Cause(parent)) })
	})
	return ctx, func() {
		detach()
		cancel(nil)
	}
}
