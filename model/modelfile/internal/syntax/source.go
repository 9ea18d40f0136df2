// MERGED: Package source holds what the readers of all model formats share: the
// position in the file, errors, warnings, the dialect and the reading of numbers.

package syntax

import (
	"errors"
	"fmt"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Source is one attempt at reading a model. A reader that tries two layouts
// works on copies, so that a failed attempt leaves no warnings behind.
type Source struct {
	Name         string
	Relax        bool // drop integrality
	KeepIntegers bool // list the integer columns instead
	Float64      bool // round every number to the nearest float64
	Symmetrize   bool // average the two triangles of Q
	Dialect      Set  // the one to follow in everything, or none
	Writer       Set  // the solver that the file names as its writer, or none
	Solver       Set  // the one whose answer is judged, or none
	Readers      Set  // those that read this format; none for lp_solve's own
	Line         int  // the line that messages are about

	// What the file says beyond its model, as in modelfile.Document.
	Stated         *model.Model
	Integers       map[string]bool
	UnnamedRows    []int
	RepeatedRows   map[string][]int
	SplitColumns   []string
	ReadAsInfinite []LargeNumber
	Averaged       []Asymmetry

	warnings, departures notes
	largeBits            int // see count
}

// A LargeNumber is a bound as its file spells it.
type LargeNumber struct {
	Line int
	Text string
}

// An Asymmetry is an entry of Q that differs from its mirror image.
type Asymmetry struct {
	First, Second string
	Value, Mirror rational.Number
}

// Errorf returns an error at the current line.
func (f *Source) Errorf(format string, args ...any) error {
	return &files.Error{File: f.Name, Line: f.Line, Err: fmt.Errorf(format, args...)}
}

// Unsupported returns the error for a feature outside LP and convex QP.
func (f *Source) Unsupported(feature string) error { return f.Refuse(feature + " are not supported") }

// Refuse returns an error that matches [errors.ErrUnsupported].
func (f *Source) Refuse(message string) error { return f.Errorf("%w", unsupportedError(message)) }

type unsupportedError string

func (e unsupportedError) Error() string { return string(e) }
func (e unsupportedError) Unwrap() error { return errors.ErrUnsupported }

// Integer reports that the named column is integer: an error unless Relax or KeepIntegers is set.
func (f *Source) Integer(column string) error {
	if f.KeepIntegers {
		if f.Integers == nil {
			f.Integers = map[string]bool{}
		}
		f.Integers[column] = true
		return nil
	}
	if !f.Relax {
		return f.Errorf("%s is an integer variable: %w", files.Quote(column),
			unsupportedError("only continuous models are solved; --relax drops integrality"))
	}
	f.Warn("the integer variable %s is read as continuous", column)
	return nil
}
