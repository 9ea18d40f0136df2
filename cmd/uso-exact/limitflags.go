package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
)

// limitFlags bound the resources of a command.
type limitFlags struct {
	time    timeLimit
	memory  memoryLimit
	threads int
}

// addLimitFlags adds --time-limit, --memory-limit and --threads to cmd.
func addLimitFlags(cmd *cobra.Command) *limitFlags {
	f := new(limitFlags)
	cmd.Flags().Var(&f.time, "time-limit", "stop after this long, as in 90s or 10m")
	cmd.Flags().Var(&f.memory, "memory-limit", "stop before using more memory than this, as in 512MiB (default the machine's)")
	countFlag(cmd, &f.threads, "threads", "use at most N cores (default all)", 1024)
	return f
}

// apply puts the limits on the command's context. Call the result when done.
func (f *limitFlags) apply(cmd *cobra.Command) context.CancelFunc {
	if f.threads > 0 {
		runtime.GOMAXPROCS(f.threads)
	}
	ctx, releaseTime := machine.WithTime(cmd.Context(), time.Duration(f.time))
	ctx, releaseMemory := machine.Watch(ctx, machine.Bytes(f.memory))
	cmd.SetContext(ctx)
	return func() {
		releaseMemory()
		releaseTime()
	}
}

type timeLimit time.Duration

func (*timeLimit) Type() string { return "TIME" }

func (t *timeLimit) String() string {
	if *t == 0 {
		return "0"
	}
	return time.Duration(*t).String()
}

// Set takes a bare number as seconds, as other solvers do.
func (t *timeLimit) Set(text string) error {
	limit, err := time.ParseDuration(text)
	if err != nil {
		limit, err = time.ParseDuration(text + "s")
	}
	if err != nil || limit < 0 {
		return errors.New("want a time such as 90s, 10m or 1h30m")
	}
	*t = timeLimit(limit)
	return nil
}

type memoryLimit machine.Bytes

func (*memoryLimit) Type() string { return "SIZE" }

func (m *memoryLimit) String() string {
	if *m == 0 {
		return "0"
	}
	return machine.Bytes(*m).String()
}

func (m *memoryLimit) Set(text string) error {
	size, err := machine.ParseBytes(text)
	*m = memoryLimit(size)
	return err
}

// countFlag adds a flag for a whole number from 1 to most. Its default is *value.
func countFlag(cmd *cobra.Command, value *int, name, usage string, most int) {
	cmd.Flags().Var(boundedCount{value, most}, name, usage)
}

type boundedCount struct {
	value *int
	most  int
}

func (boundedCount) Type() string     { return "N" }
func (c boundedCount) String() string { return strconv.Itoa(*c.value) }

func (c boundedCount) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > c.most {
		return fmt.Errorf("want a whole number from 1 to %d", c.most)
	}
	*c.value = n
	return nil
}

// overrun is how long work may take to wind up. It leaves time to print within a second of a limit.
const overrun = 600 * time.Millisecond

// supervise runs long work that watches ctx, and shows its progress. Work that
// overruns a stop is abandoned, so that the limits always hold.
func supervise[T any](ctx context.Context, work func(stage func(string)) (T, error)) (T, error) {
	overtime, release := machine.Overtime(ctx, overrun)
	defer release()
	stage, stop := showProgress()
	defer stop()
	return machine.Await(overtime, func() (T, error) { return work(stage) })
}

// showProgress shows the stages of long work if standard error is a terminal.
// Call stop before printing anything.
func showProgress() (stage func(string), stop func()) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return func(string) {}, func() {}
	}
	progress := report.StartProgress(os.Stderr, 500*time.Millisecond)
	return progress.Stage, progress.Stop
}
