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

// signalEcho is how long further signals count as part of the first, since
// timeout(1) signals a process and then its group.
const signalEcho = 100 * time.Millisecond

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
			if time.Since(first) > signalEcho {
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

// WithTime ends the context after a limit of which some is already spent. The limit 0 is none.
func WithTime(parent context.Context, limit, spent time.Duration) (context.Context, context.CancelFunc) {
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
