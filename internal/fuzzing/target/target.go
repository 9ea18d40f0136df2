// Package target runs other people's solvers and reads their answers. A solver
// may be a program that is started for each model, a worker process that stays
// alive between models, a Go function, or a client at the other end of a pipe.
//
// Nothing here judges an answer; package campaign does that. Package bench
// times its programs with the same [Process].
package target

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/solution"
)

// The default time limits are far above what a sound solve takes, even on a
// busy machine, so that only a stalled one reaches them.
const (
	smallTimeout = 5 * time.Second
	largeTimeout = time.Minute
)

// A Target is a solver under test. It is safe for concurrent use.
type Target struct {
	Name    string
	Command string // the template, if it was made from one
	Needs   Needs
	// Line is the template that the solver is run by, if it is a program.
	Line string
	// Maximises says that the solver is sure to understand a maximisation and a constant.
	Maximises bool

	// Files are those that make up the solver, as far as they are known: its
	// program, and those that its command names. A Go function has none.
	Files []string
	// Serial says that the solver takes one model at a time. The wait for its
	// turn does not count against a solve, and one that has hung loses its turn.
	Serial bool
	// Unkillable says that a solve which hangs goes on using a core for good.
	Unkillable bool

	// solve returns an error only for a failure of ours, not of the solver.
	solve   func(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error)
	timeout time.Duration // for small models, if not smallTimeout
	turn    sync.Mutex
	workers workerPool
}

// DefaultTimeout returns a time that only a stalled solve reaches.
func (t *Target) DefaultTimeout(smallModels bool) time.Duration {
	if !smallModels {
		return largeTimeout
	}
	return cmp.Or(t.timeout, smallTimeout)
}

// Close ends the processes that wait for another model. A later solve starts new ones.
func (t *Target) Close() {
	for w := t.workers.take(); w != nil; w = t.workers.take() {
		w.close()
	}
}

// A Run is what a solver did with one model.
type Run struct {
	Answer string // the text of its solution
	Log    string // whatever else it printed

	// Exactly one of these is set.
	Solution *solution.Solution
	Crash    string // the cause, without what varies from one model to the next
	Hung     bool

	// Excuse is why the solver says that it gave up, if that is known, in the form of Crash.
	Excuse       string
	FoundNothing bool // as in [Outcome]
	Elapsed      time.Duration

	// Interrupted marks a crash by a signal that someone else may have sent.
	Interrupted bool

	exit string // how a program ended, if not with status 0

	// These, if set, are read in place of the model and the Answer.
	plainModel  *model.Model
	plainAnswer string
}

// Solve gives m to the solver. It returns an error only if ctx ends or the
// solver cannot be started.
func (t *Target) Solve(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error) {
	run, err := t.solveInTurn(ctx, m, timeout)
	if err = cmp.Or(context.Cause(ctx), err); err != nil || run.Hung || run.Crash != "" {
		return run, err
	}
	failure := highsFailure(run.Log)
	answer := strings.NewReader(cmp.Or(run.plainAnswer, run.Answer, failure))
	run.Excuse = cmp.Or(run.Excuse, generalise(failure))
	file, err := solution.Read(answer, "answer", solution.ReadOptions{Log: run.Log})
	if err == nil {
		run.Solution, err = file.Parse(cmp.Or(run.plainModel, m))
	}
	if located, ok := errors.AsType[*files.Error](err); ok {
		err = located.Err // the line varies from one model to the next
	}
	// Some solvers put their status in the exit code, so a stated status outranks that.
	statesNothing := err != nil || run.Solution.Status == solution.Unstated
	switch {
	case run.exit != "" && statesNothing:
		run.Solution, run.Crash = nil, crashCause(run.exit, run.Log)
	case err != nil:
		run.Crash = "unreadable answer: " + generalise(err.Error())
	}
	return run, nil
}

func (t *Target) solveInTurn(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error) {
	if t.Serial {
		t.turn.Lock()
		defer t.turn.Unlock()
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	began := time.Now()
	run, err := t.solve(ctx, m, timeout)
	if err == nil {
		run.Elapsed = time.Since(began)
	}
	return run, err
}

// ModelText returns m as a file of the given format.
func ModelText(m *model.Model, format modelfile.Format) (string, error) {
	var text strings.Builder
	err := modelfile.Write(&text, m, format, nil)
	return text.String(), err
}

// crashCause names a crash by the line of the log that tells most, or else by how the process ended.
func crashCause(exit, log string) string {
	for _, mark := range []string{"panic: ", "fatal error: ", "Assertion", "Error: ", "Exception"} {
		for line := range strings.Lines(log) {
			if strings.Contains(line, mark) {
				return generalise(line)
			}
		}
	}
	return exit
}

// generalise replaces the numbers in a message by N, so that one fault has one message.
func generalise(message string) string {
	const maxLength = 160 // enough to tell faults apart, and still a line in a table
	words := strings.Fields(strings.ToValidUTF8(message, "?"))
	for k, word := range words {
		if first := strings.IndexFunc(word, unicode.IsDigit); first >= 0 {
			tail := word[len(strings.TrimRight(word, `.,:;)]"'`)):]
			words[k] = strings.TrimRight(word[:first], "-") + "N" + tail
		}
	}
	general := []rune(strings.Join(words, " "))
	return string(general[:min(len(general), maxLength)])
}
