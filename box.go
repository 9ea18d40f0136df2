package uso

import (
	"context"
	"errors"
	"fmt"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/solver/boxqp"
)

// wantsPivoting reports whether the method is parametric pivoting, or is Auto
// and expects that to be quickest.
func (s *solver) wantsPivoting() bool {
	return s.Method == PPPA || s.Method == PPPAExact || s.Method == Auto && s.guide == nil && boxqp.Promising(s.model)
}

// pivotBox proves convexity and, unless Auto finds the model outside the class,
// the answer. Pivoting keeps only one processor busy, so the two run side by side.
func (s *solver) pivotBox(ctx context.Context) error {
	const entryCost = 50 // nanoseconds for each entry of Q, to tell whether a second goroutine pays
	options := boxqp.Options{Exact: s.Method == PPPAExact, Tentative: s.Method == Auto}
	if s.Method != Auto {
		options.Depth = max(s.Depth, 1)
	}
	pivoting, stop := context.WithCancel(ctx)
	defer stop()
	var solution *boxqp.Solution
	err := machine.BothAtOnce(entryCost*len(s.model.Quadratic), func() error {
		if err := s.proveConvexity(ctx); err != nil {
			stop()
			return err
		}
		s.Progress("pivoting")
		return nil
	}, func() (err error) {
		solution, err = boxqp.Solve(pivoting, s.model, options)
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
