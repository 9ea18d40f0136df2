package uso

import (
	"context"
	"errors"
	"fmt"

	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/strategy"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/solver/boxqp"
	"github.com/uso-exact/uso/internal/solver/levels"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/seesaw"
	"github.com/uso-exact/uso/series"
)

func (s *solver) checkMethod() error {
	switch s.Method {
	case Auto, ActiveSet, InteriorPoint, PPPA, PPPAExact, Seesaw, LeastIndex:
		return nil
	case Simplex:
		if s.model.IsLinear() {
			return nil
		}
		return fmt.Errorf("%w %s: the objective is quadratic", ErrMethod, s.Method)
	}
	return fmt.Errorf("%w %q: there is none of that name", ErrMethod, s.Method)
}

// withConvexity finds the witness of convexity, unless that is done, and runs work beside it.
// So the work may meet a Q that is not convex. It is then stopped, and the refusal is the error.
func (s *solver) withConvexity(ctx context.Context, work func(context.Context) error) error {
	if s.isConvex || s.model.IsLinear() {
		return work(ctx)
	}
	const entryCost = 200 // nanoseconds for each entry of Q off the diagonal, to tell whether a second goroutine pays
	cost := 0
	for _, q := range s.model.Quadratic {
		cost += entryCost * guide.Count(q.I != q.J)
	}
	s.Progress("proving convexity")
	working, stop := context.WithCancel(ctx)
	defer stop()
	return machine.BothAtOnce(cost, func() (err error) {
		s.convexity, err = convexity.Prove(ctx, s.model)
		if s.isConvex = err == nil; !s.isConvex {
			stop()
		}
		if refusal, ok := errors.AsType[*convexity.Error](err); ok {
			return &NonConvexError{Direction: refusal.Direction, message: refusal.Error()}
		}
		return err
	}, func() error { return work(working) })
}

func (s *solver) proveConvexity(ctx context.Context) error {
	return s.withConvexity(ctx, func(context.Context) error { return nil })
}

// chosenMethod returns the method, with Auto replaced by its choice.
func (s *solver) chosenMethod() Method {
	switch {
	case s.Method != Auto:
		return s.Method
	case s.model.IsLinear():
		return Simplex
	case len(s.model.Columns)+len(s.model.Rows) <= strategy.PivotingSize:
		return ActiveSet
	}
	return InteriorPoint
}

func (s *solver) chosenGuide() optimum.Guide {
	if s.guide != nil {
		return s.guide
	}
	g := strategy.Guide{From: s.Start.states(s.model)}
	switch s.Method {
	case Simplex:
		g.First = strategy.Simplex
	case ActiveSet:
		g.First = strategy.ActiveSet
	case InteriorPoint:
		g.First = strategy.InteriorPoint
	}
	g.Used = func(used strategy.Method) {
		s.Method = [...]Method{
			strategy.Simplex: Simplex, strategy.ActiveSet: ActiveSet, strategy.InteriorPoint: InteriorPoint,
		}[used]
	}
	return g
}

// walk searches the cube itself.
func (s *solver) walk(ctx context.Context, method Method) error {
	s.Progress("searching the cube for its sink")
	rule := seesaw.LeastIndex
	if method == Seesaw {
		rule = seesaw.Improved
	}
	c, evaluations, err := levels.SearchCube(ctx, s.model, rule)
	s.evaluations = evaluations
	switch {
	case errors.Is(err, series.ErrTooLarge) && method == s.Method:
		return fmt.Errorf("%w %s: %w", ErrMethod, method, err)
	case errors.Is(err, series.ErrTooLarge):
		return fmt.Errorf("the floating-point guides failed, and the cube cannot be searched instead: %w", err)
	case err != nil:
		return err
	}
	if s.proved == nil {
		s.Method = method
	}
	return s.accept(ctx, c)
}

// wantsPivoting reports whether the method is parametric pivoting, or is Auto
// and expects that to be quickest.
func (s *solver) wantsPivoting() bool {
	return s.Method == PPPA || s.Method == PPPAExact || s.Method == Auto && s.guide == nil && boxqp.Promising(s.model)
}

// pivotBox proves convexity and, unless Auto finds the model outside the class, the answer.
func (s *solver) pivotBox(ctx context.Context) error {
	options := boxqp.Options{Exact: s.Method == PPPAExact, Tentative: s.Method == Auto}
	if s.Method != Auto {
		options.Depth = max(s.Depth, 1)
	}
	var solution *boxqp.Solution
	err := s.withConvexity(ctx, func(ctx context.Context) (err error) {
		s.Progress("pivoting")
		solution, err = boxqp.Solve(ctx, s.model, options)
		return err
	})
	isOutside := errors.Is(err, boxqp.ErrOutsideClass)
	switch {
	case isOutside && s.Method == Auto:
		fallback.Note(ctx, fallback.OutsidePivotingClass)
		return nil
	case isOutside:
		return fmt.Errorf("%w %s: %w", ErrMethod, s.Method, err)
	case err != nil:
		return err
	case s.Method == Auto:
		s.Method = PPPA
	}
	s.pivots = solution.Pivots
	return s.accept(ctx, solution.Certificate)
}
