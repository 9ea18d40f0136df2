package ops

import (
	"cmp"
	"context"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/solution"
)

// A SolveRequest asks for a model's answer or, with Repair, for that of the repaired model.
type SolveRequest struct {
	Request
	Options uso.Options // but for Progress and Answered, which are the Request's

	// StartFile, if not nil, holds a certificate, basis or solution that replaces Options.Start.
	StartFile *Input

	// Measure goes on to the level Shortest if the model is infeasible by so little
	// that rounding may be the cause. [Solution.Miss] is then exact.
	Measure bool

	// Prepare, if not nil, sees the model before any time is spent on it. It may
	// refuse it, or set the options that depend on it.
	Prepare func(*model.Model, *uso.Options) error
}

// A Solution is what came of solving a model.
type Solution struct {
	Subject
	Result  *uso.Result   // nil if nothing was proved
	Elapsed time.Duration // of solving and proving, without reading
}

// Solve proves the answer of a model.
func Solve(ctx context.Context, r SolveRequest) (*Solution, error) {
	s := new(Solution)
	return run(ctx, r.Request, s, &s.Subject, func(document *modelfile.Document) error {
		options, err := r.options(ctx, document)
		if err != nil {
			return err
		}
		began := time.Now()
		if r.Repair != nil {
			s.Result, err = r.repair(ctx, document, &s.Subject, options)
		} else {
			_, options.SeekBound = ctx.Deadline()
			s.Result, err = r.search(ctx, document.Model, options)
		}
		if _, isSmall := s.Miss(); r.Measure && err == nil && isSmall && s.Result.Proved == certify.Answer {
			options.Prove, options.Start = certify.Shortest, s.Result.Basis
			var measured *uso.Result
			measured, err = r.search(ctx, s.Model, options)
			s.Result = cmp.Or(measured, s.Result)
		}
		s.Elapsed = time.Since(began)
		if err != nil {
			return err
		}
		return r.confirm(ctx, document, s.Result)
	})
}

func (r SolveRequest) options(ctx context.Context, document *modelfile.Document) (uso.Options, error) {
	options := r.Options
	if r.Prepare != nil {
		if err := r.Prepare(document.Model, &options); err != nil {
			return options, err
		}
	}
	if r.StartFile == nil {
		return options, nil
	}
	file, err := r.readAnswer(ctx, *r.StartFile, solution.ReadOptions{})
	if err == nil {
		options.Start, err = machine.Await(r.watched(ctx), func() (*uso.Basis, error) { return file.Start(document) })
	}
	return options, err
}

func (r Request) search(ctx context.Context, m *model.Model, options uso.Options) (*uso.Result, error) {
	result, err := machine.Supervise(r.watched(ctx), func(keep func(*uso.Result)) (*uso.Result, error) {
		options.Progress = r.Progress
		options.Answered = func(answer *uso.Result) {
			keep(answer)
			if r.Answered != nil {
				r.Answered(answer)
			}
		}
		return uso.Solve(ctx, m, options)
	})
	return result, blameSearch(err)
}
