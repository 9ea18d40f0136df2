package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/uso-exact/uso/certify"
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

// The runners of our own program are named for the level, after these prefixes.
const solvePrefix, verifyPrefix = "solve ", "verify "

// These are its files in the scratch folder, and its exit codes.
const (
	ownInput, certificateFile  = "model.mps", "certificate.json"
	exitRejected, exitBadInput = 1, 2
)

func (s *session) solveJob(level certify.Level) job {
	command := []string{
		s.self, "solve", "--prove", level.String(), "--certificate", certificateFile, ownInput,
		fmt.Sprint("--relax=", s.Reading.Relax), fmt.Sprint("--compact=", s.Compact),
	}
	return job{runner: solvePrefix + level.String(), command: command, limit: s.TimeLimit, output: certificateFile, read: readSolve}
}

func readSolve(e exit) (answer, error) {
	switch {
	case e.code == exitBadInput && strings.Contains(e.log, "not convex"): // a crash has the same exit code
		return answer{outcome: Refused}, nil
	case e.code != 0:
		return e.failure()
	}
	var certificate struct{ Status, Objective string }
	if err := json.Unmarshal(e.output, &certificate); err != nil {
		return answer{}, fmt.Errorf("the certificate: %w", err)
	}
	return claim(certificate.Status, certificate.Objective)
}

func (s *session) verifyJob(level certify.Level) job {
	command := []string{s.self, "verify", ownInput, certificateFile, fmt.Sprint("--relax=", s.Reading.Relax)}
	return job{runner: verifyPrefix + level.String(), command: command, limit: s.TimeLimit, read: readVerify}
}

func readVerify(e exit) (answer, error) {
	switch e.code {
	case 0:
		return answer{outcome: Accepted}, nil
	case exitRejected:
		return answer{outcome: Rejected}, nil
	}
	return e.failure()
}
