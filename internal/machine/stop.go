// MERGED: Package limits ends a context when the user interrupts the process or when
// it has used up its time or memory, and says which of these happened.

package machine

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// A stop is the cause of a context that this package ended.
type stop string

func (s stop) Error() string { return string(s) }

// Is lets callers treat every stop as the cancellation that it is.
func (stop) Is(target error) bool { return target == context.Canceled }

// Stopped reports whether err says that a context ended.
func Stopped(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// WithInterrupt ends the context at Ctrl-C, SIGTERM or the loss of the terminal,
// and calls again at a second signal, which says that the user will not wait for
// the winding up.
func WithInterrupt(parent context.Context, again func()) context.Context {
	ctx, cancel := context.WithCancelCause(parent)
	// Installing the handler starts a thread, for which a short run need not wait.
	go func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
		if !signal.Ignored(syscall.SIGHUP) { // as under nohup
			signal.Notify(signals, syscall.SIGHUP)
		}
		<-signals
		first := time.Now()
		cancel(stop("interrupted"))
		for range signals {
			// timeout(1) signals a process and then its group, which is one request.
			if time.Since(first) > 100*time.Millisecond {
				again()
			}
		}
	}()
	return ctx
}

// OutliveClosedPipes makes a write to a closed standard output or error fail
// instead of killing the process. It is for a command that has other processes
// and temporary files to clear away.
func OutliveClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

// WithTime ends the context after the given time. Zero means no limit.
func WithTime(parent context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	return WithTimeLeft(parent, limit, 0)
}

// WithTimeLeft is [WithTime] for a limit of which some is already spent.
func WithTimeLeft(parent context.Context, limit, spent time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return parent, func() {}
	}
	return context.WithTimeoutCause(parent, limit-spent, stop("the time limit of "+limit.String()+" was reached"))
}

// Digits returns the number of digits to print in the next decimal. A million
// take a good part of a second, so a run that has been stopped prints fewer.
func Digits(ctx context.Context, wanted int) int {
	const mostAfterStop = 50
	if wanted > mostAfterStop && ctx.Err() != nil {
		return mostAfterStop
	}
	return wanted
}

// Await returns the result of work, or the context's cause if that ends first.
// It is for work that cannot watch a context, such as a read that blocks. The
// work is abandoned, not ended, so the process should exit soon after.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var none T
	if ctx.Err() != nil {
		return none, context.Cause(ctx)
	}
	if ctx.Done() == nil { // it cannot end, and waking a thread takes as long as a tiny solve
		return work()
	}
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
		return none, context.Cause(ctx)
	}
}

// RunLimited is [Await] for work that returns no value.
func RunLimited(ctx context.Context, work func() error) error {
	_, err := Await(ctx, func() (struct{}, error) { return struct{}{}, work() })
	return err
}

// Overtime returns a context that ends a grace period after its parent, with
// the same cause. With [Await] it gives work that watches the parent time to
// hand over what it has, and abandons work that does not.
func Overtime(parent context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(context.WithoutCancel(parent))
	detach := context.AfterFunc(parent, func() {
		time.AfterFunc(grace, func() { cancel(context.Cause(parent)) })
	})
	return ctx, func() {
		detach()
		cancel(nil)
	}
}
