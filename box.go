package uso

import (
	"context"
	"errors"
	"fmt"

	"github.com/uso-exact/uso/internal/boxqp"
)

// pivotBox proves the answer by parametric pivoting if the method asks for
// that, or is Auto and expects it to be quickest. Otherwise it does nothing.
func (s *solver) pivotBox(ctx context.Context) error {
	options := boxqp.Options{Exact: s.Method == PPPAExact}
	isForced := s.Method == PPPA || s.Method == PPPAExact
	if isForced {
		options.Depth = max(s.Depth, 1)
	} else if s.Method != Auto || !boxqp.Promising(s.model) {
		return nil
	}
	s.Progress("pivoting")
	solution, err := boxqp.Solve(ctx, s.model, options)
	switch isOutside := errors.Is(err, boxqp.ErrOutsideClass); {
	case isOutside && isForced:
		return fmt.Errorf("%w %s: %w", ErrMethod, s.Method, err)
	case isOutside:
		return nil
	case err != nil:
		return err
	case !isForced:
		s.Method = PPPA
	}
	s.pivots = solution.Pivots
	return s.accept(ctx, solution.Certificate)
}
