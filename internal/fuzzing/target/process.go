package target

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"
)

// maxOutput bounds what is kept of a solver's output and solution, since a faulty one may print without end.
const maxOutput = 16 << 20

// A Process is a program to run once. The fields are those of [exec.Cmd].
type Process struct {
	Args           []string
	Dir            string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// An Exit is how a process ended.
type Exit struct {
	State    *os.ProcessState // nil if the time was up before it started
	Err      error            // nil if it succeeded
	Elapsed  time.Duration    // by the wall clock
	TimedOut bool
}

// Run runs the process, and kills it with its children at the time limit. It
// returns an error only if ctx ends or the program cannot be started.
func (p Process) Run(ctx context.Context, limit time.Duration) (Exit, error) {
	began := time.Now()
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	process := isolated(limited, p.Args)
	process.Dir, process.Stdin, process.Stdout, process.Stderr = p.Dir, p.Stdin, p.Stdout, p.Stderr
	err := process.Run()
	exit := Exit{process.ProcessState, err, time.Since(began), err != nil && limited.Err() != nil}
	if exit.State == nil && !exit.TimedOut {
		return exit, fmt.Errorf("cannot start the solver: %w", err)
	}
	return exit, context.Cause(ctx)
}

// isolated prepares a process that is killed, with its children, when ctx ends.
func isolated(ctx context.Context, args []string) *exec.Cmd {
	process := exec.CommandContext(ctx, args[0], args[1:]...)
	process.WaitDelay = time.Second // for pipes that a child of its own holds open
	ownGroup(process)
	return process
}

// A cappedBuffer keeps the first maxOutput bytes that are written to it.
type cappedBuffer struct{ data []byte }

func (b *cappedBuffer) Write(p []byte) (int, error) {
	b.data = append(b.data, p[:min(len(p), maxOutput-len(b.data))]...)
	return len(p), nil
}
