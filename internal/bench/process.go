package bench

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/uso-exact/uso/internal/report"
)

// A job is one command to time.
type job struct {
	runner  string
	command []string
	limit   time.Duration
	output  string // the file that it writes, if any
	// printsAnswer says that its standard output is to be kept with its standard error.
	printsAnswer bool
	// judge tells what came of a run that ended by itself.
	judge func(exit) (answer, error)
	// fallback, if not nil, is timed in its place when it fails or its answer is not ours.
	fallback *job
}

// An exit is how a process ended.
type exit struct {
	code   int
	errors string // its standard error
	output []byte // the content of job.output
}

// An answer is an outcome and, with Optimal, the objective.
type answer struct {
	outcome   Outcome
	objective string
}

// failure describes an exit that a judge did not expect.
func (e exit) failure() error {
	lines := strings.Split(strings.TrimSpace(e.errors), "\n")
	ending := fmt.Sprintf("exit code %d", e.code)
	if e.code < 0 {
		ending = "killed by a signal"
	}
	return errors.New(strings.TrimSuffix(fmt.Sprintf("%s: %.200s", ending, lines[len(lines)-1]), ": "))
}

// run times the job once. Its error is the context's or says that the job could not be started.
func (j job) run(ctx context.Context, errorsPath string) (Record, error) {
	r := Record{Runner: j.runner, Limit: j.limit.Seconds()}
	if err := os.Remove(j.output); j.output != "" && err != nil && !errors.Is(err, fs.ErrNotExist) {
		return r, err
	}
	state, elapsed, err := j.execute(ctx, errorsPath)
	if err != nil {
		return r, err
	}
	r.Seconds, r.PeakBytes = elapsed.Seconds(), peakMemory(state)
	if elapsed >= j.limit {
		r.Outcome, r.Seconds = TimedOut, r.Limit
		return r, nil
	}
	// A file that is missing reads as empty, which no judge accepts.
	messages, _ := os.ReadFile(errorsPath)
	output, _ := os.ReadFile(j.output)
	a, err := j.judge(exit{state.ExitCode(), string(messages), output})
	r.Outcome, r.Objective = a.outcome, a.objective
	if err != nil {
		r.Outcome, r.Note = Failed, oneLine(err.Error())
	}
	return r, nil
}

func (j job) execute(ctx context.Context, errorsPath string) (*os.ProcessState, time.Duration, error) {
	messages, err := os.Create(errorsPath) // not a pipe, which would need our time to drain it
	if err != nil {
		return nil, 0, err
	}
	defer messages.Close()
	forgetOwnPeak()
	began := time.Now()
	limited, cancel := context.WithTimeout(ctx, j.limit)
	defer cancel()
	cmd := exec.CommandContext(limited, j.command[0], j.command[1:]...)
	cmd.Stderr = messages
	if j.printsAnswer {
		cmd.Stdout = messages
	}
	err = cmd.Run()
	elapsed := time.Since(began)
	switch {
	case ctx.Err() != nil:
		return nil, 0, context.Cause(ctx)
	case cmd.ProcessState == nil && limited.Err() == nil:
		return nil, 0, err
	}
	return cmd.ProcessState, elapsed, nil
}

// oneLine makes text fit a cell of a table.
func oneLine(text string) string {
	return report.Printable(strings.Join(strings.Fields(strings.ToValidUTF8(text, "?")), " "))
}
