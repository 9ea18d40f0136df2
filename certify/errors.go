package certify

import (
	"errors"
	"fmt"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// ErrMalformed is wrapped by the errors for a file that is not a certificate,
// and for a [Certificate] whose fields do not have the shapes they must.
var ErrMalformed = errors.New("malformed certificate")

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrMalformed, fmt.Sprintf(format, args...))
}

// A Rejection says why a well-formed certificate does not prove its claim.
type Rejection struct {
	Column, Row string // the name of the one at fault, if there is one
	Reason      string // the condition that fails

	// Direction, if it has any entries, is a d with dᵀQd < 0, or > 0 for a maximisation.
	Direction rational.Vector
}

func (r *Rejection) Error() string {
	switch {
	case r.Column != "":
		return fmt.Sprintf("column %q: %s", r.Column, r.Reason)
	case r.Row != "":
		return fmt.Sprintf("row %q: %s", r.Row, r.Reason)
	}
	return r.Reason
}

func reject(format string, args ...any) *Rejection {
	return &Rejection{Reason: fmt.Sprintf(format, args...)}
}

func rejectAt(m *model.Model, p Place, format string, args ...any) *Rejection {
	r := reject(format, args...)
	if p.IsRow {
		r.Row = p.Name(m)
	} else {
		r.Column = p.Name(m)
	}
	return r
}
