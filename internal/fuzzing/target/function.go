package target

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"github.com/uso-exact/uso/model"
)

// A function is a solver in this process. It returns the text of a solution file.
type function func(context.Context, *model.Model) (string, error)

// Function returns the target that calls solve. An error from solve means that
// it gave up. If serial, calls overlap only with those that have hung.
func Function(needs Needs, serial bool, solve func(context.Context, *Dense) (Answer, error)) *Target {
	needs.Dense = true
	f := function(func(ctx context.Context, m *model.Model) (string, error) {
		answer, err := solve(ctx, NewDense(m))
		return answer.text(m, err)
	})
	var shared backend = f
	if serial {
		shared = &serialised{backend: f}
	}
	return &Target{Name: "function", Needs: needs, Unkillable: true, newBackend: func() backend { return shared }}
}

// serialised makes sessions take turns. The wait does not count against a solve's time.
type serialised struct {
	backend
	turn sync.Mutex
}

func (s *serialised) solve(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error) {
	s.turn.Lock()
	defer s.turn.Unlock()
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return s.backend.solve(ctx, m, timeout)
}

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
		if answer, err := f(ctx, m); err != nil {
			run = &Run{Crash: generalise(err.Error()), Log: err.Error()}
		} else {
			run = &Run{Answer: answer}
		}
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

func (function) close() {}
