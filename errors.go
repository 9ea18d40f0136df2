package uso

import (
	"cmp"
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

	message string
}

func (e *NonConvexError) Error() string { return cmp.Or(e.message, "the objective is not convex") }
