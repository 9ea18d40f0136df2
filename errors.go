package uso

import (
	"errors"

	"github.com/uso-exact/uso/rational"
)

// ErrMethod is wrapped by the error for a method that is unknown or does not
// apply to the model.
var ErrMethod = errors.New("cannot use the method")

// A NonConvexError refuses an objective that is not convex, or not concave if
// it is maximised.
type NonConvexError struct {
	// Direction is a d with dᵀQd < 0, or > 0 for a maximisation.
	Direction rational.Vector

	maximize bool
}

func (e *NonConvexError) Error() string {
	if e.maximize {
		return "the objective is maximised but is not concave"
	}
	return "the objective is not convex"
}
