// Package target runs the solvers under test: as programs, as workers that
// stay alive between models, or as Go functions.
package target

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/solution"
)

// A Target is a solver under test.
type Target struct {
	Name  string
	Needs Needs

	// Unkillable says that a solve which hangs goes on using a core for good.
	Unkillable bool

	timeout    time.Duration // for small models, if not the usual one
	newBackend func() backend
	files      []string
}

// Files lists the files that make up the solver, as far as they are known: its
// program, and those that its command names. It is nil for one in this process.
func (t *Target) Files() []string { return t.files }

// DefaultTimeout returns a time that only a stalled solve reaches.
func (t *Target) DefaultTimeout(smallModels bool) time.Duration {
	if !smallModels {
		return time.Minute
	}
	return cmp.Or(t.timeout, 5*time.Second)
}

// A backend is one way to reach a solver. Its errors are ours, not the solver's.
type backend interface {
	solve(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error)
	close()
}

// A Run is what a solver did with one model.
type Run struct {
	Answer string // the text of its solution
	Log    string // whatever else it printed

	// Exactly one of these is set.
	Solution *solution.Solution
	Crash    string // the cause, without what varies from one model to the next
	Hung     bool

	// Interrupted marks a crash by a signal that someone else may have sent.
	Interrupted bool

	exit string // how a program ended, if not with status 0
}

// A Session solves one model at a time. Close it to release its process and files.
type Session struct {
	target  *Target
	backend backend
}

// Open returns a new session. Sessions of one target may run concurrently.
func (t *Target) Open() *Session { return &Session{t, t.newBackend()} }

// Close ends the session.
func (s *Session) Close() { s.backend.close() }

// Solve gives m to the solver. It returns an error only if ctx ends or the
// solver cannot be started.
func (s *Session) Solve(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error) {
	run, err := s.backend.solve(ctx, m, timeout)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil || run.Hung || run.Crash != "" {
		return run, err
	}
	run.Solution, err = run.parse(m)
	// Some solvers put their status in the exit code, so a stated status outranks that.
	statesNothing := err != nil || run.Solution.Status == solution.Unstated
	switch {
	case run.exit != "" && statesNothing:
		run.Solution, run.Crash = nil, crashCause(run.exit, run.Log)
	case err != nil:
		run.Crash = "unreadable answer: " + generalise(unlocated(err).Error())
	}
	return run, nil
}

func (r *Run) parse(m *model.Model) (*solution.Solution, error) {
	answer := r.Answer
	if answer == "" {
		answer = highsFailure(r.Log)
	}
	file, err := solution.Read(strings.NewReader(answer), "answer", solution.ReadOptions{Log: r.Log})
	if err != nil {
		return nil, err
	}
	return file.Parse(m)
}

func unlocated(err error) error {
	if located, ok := errors.AsType[*files.Error](err); ok {
		return located.Err
	}
	return err
}

func modelText(m *model.Model, format modelfile.Format) (string, error) {
	var text strings.Builder
	err := modelfile.Write(&text, m, format, nil)
	return text.String(), err
}
