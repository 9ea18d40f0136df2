package bench

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/rational"
)

// A job is one command to time. It runs in the folder that holds its files.
type job struct {
	runner  string
	command []string
	limit   time.Duration
	output  string // the file that it writes, if any

	// printsAnswer says that its standard output is to be kept with its standard error.
	printsAnswer bool
	// read tells what came of a run that ended by itself.
	read func(exit) (answer, error)
	// restore, if not nil, turns the objective of the solver's input into that of the model.
	restore func(rational.Number) string
	// secondTry, if not nil, is the command to time instead when the first fails or its answer is not ours.
	secondTry []string
}

// An exit is how a process ended.
type exit struct {
	code   int
	log    string // its standard error
	output []byte // the content of job.output
}

// An answer is an outcome and, with Optimal, the objective.
type answer struct {
	outcome   Outcome
	objective string
}

// claim returns the answer of a solver that states its status in words.
func claim(status, objective string) (answer, error) {
	if outcome := Outcome(strings.ToLower(status)); outcome.Solved() {
		return answer{outcome, objective}, nil
	}
	return answer{}, fmt.Errorf("the status is %.40q", strings.ToLower(status))
}

// failure describes an exit that was not expected.
func (e exit) failure() (answer, error) {
	lines := strings.Split(strings.TrimSpace(e.log), "\n")
	ending := fmt.Sprintf("exit code %d", e.code)
	if e.code < 0 {
		ending = "killed by a signal"
	}
	return answer{}, errors.New(strings.TrimSuffix(fmt.Sprintf("%s: %.200s", ending, lines[len(lines)-1]), ": "))
}

// run times the job once. Its error is the context's or says that the job could not be started.
func (j job) run(ctx context.Context, folder string) (Record, error) {
	r, output := Record{Runner: j.runner, Limit: j.limit.Seconds()}, ""
	if j.output != "" {
		output = filepath.Join(folder, j.output)
	}
	log, err := os.Create(filepath.Join(folder, "log.txt")) // not a pipe, which would need our time to drain it
	if err = errors.Join(err, os.RemoveAll(output)); err != nil {
		return r, err
	}
	defer log.Close()
	process := target.Process{Args: j.command, Dir: folder, Stderr: log}
	if j.printsAnswer {
		process.Stdout = log
	}
	forgetOwnPeak()
	ended, err := process.Run(ctx, j.limit)
	r.Seconds, r.PeakBytes = ended.Elapsed.Seconds(), peakMemory(ended.State)
	if err != nil || ended.TimedOut || ended.Elapsed >= j.limit {
		r.Outcome, r.Seconds = TimedOut, r.Limit
		return r, err
	}
	// A file that is missing reads as empty, which is no answer.
	messages, _ := os.ReadFile(log.Name())
	written, _ := os.ReadFile(output)
	a, err := j.read(exit{ended.State.ExitCode(), string(messages), written})
	if r.Outcome = a.outcome; a.outcome == Optimal {
		r.Objective, err = j.objective(a.objective)
	}
	if err != nil {
		r.Outcome, r.Note = Failed, oneLine(err.Error())
	}
	return r, nil
}

// objective returns the model's objective for the one that the solver states.
func (j job) objective(stated string) (string, error) {
	// An objective can be longer than rational.Parse allows a model's numbers to be.
	value, ok := new(big.Rat).SetString(stated)
	switch {
	case !ok:
		return "", fmt.Errorf("the objective %.40q is not a number", stated)
	case j.restore == nil:
		return value.RatString(), nil
	}
	return j.restore(rational.FromRat(value)), nil
}

// oneLine makes text fit a cell of a table.
func oneLine(text string) string {
	return report.Printable(strings.Join(strings.Fields(strings.ToValidUTF8(text, "?")), " "))
}
