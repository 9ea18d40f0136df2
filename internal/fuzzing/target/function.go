package target

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
)

// Function returns the target that calls solve. An error from solve means that it gave up.
func Function(solve func(context.Context, *Problem) (Answer, error)) *Target {
	f := function(func(ctx context.Context, m *model.Model) *Run { return outcomeOf(solve(ctx, NewProblem(m))).run(m) })
	return &Target{Name: "function", Needs: Needs{Dense: true}, Unkillable: true, solve: f.solve}
}

// Remote returns the target of a solver that another process runs and times,
// one model after the other. An error from ask ends the campaign.
func Remote(needs Needs, ask func(ctx context.Context, m *model.Model, timeout time.Duration) (Outcome, error)) *Target {
	solve := func(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error) {
		outcome, err := ask(ctx, m, timeout)
		// The client's names may be any text, which a solution file could not hold.
		plain := modelmath.Clone(m)
		generate.Rename(plain)
		run := outcome.run(m)
		run.plainModel, run.plainAnswer = plain, outcome.run(plain).Answer
		return run, err
	}
	return &Target{Name: "remote", Needs: needs, Serial: true, solve: solve}
}

// A function is a solver in this process.
type function func(context.Context, *model.Model) *Run

// solve calls f in a goroutine of its own, which it abandons at the time limit.
func (f function) solve(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	done := make(chan *Run, 1)
	go func() {
		run := &Run{Crash: "the solver ended its goroutine"}
		defer func() {
			if cause := recover(); cause != nil {
				message := fmt.Sprint("panic: ", cause)
				run = &Run{Crash: generalise(message), Log: message + "\n\n" + string(debug.Stack())}
			}
			done <- run
		}()
		run = f(ctx, m)
	}()
	select {
	case run := <-done:
		if ctx.Err() == nil {
			return run, nil
		}
	case <-ctx.Done():
	}
	return &Run{Hung: true}, nil
}
