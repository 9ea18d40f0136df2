package syntax

import (
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Source is one attempt at reading a model. A reader that tries two layouts
// works on copies, so that a failed attempt leaves no warnings behind.
type Source struct {
	files.Cursor
	Relax        bool // drop integrality
	KeepIntegers bool // list the integer columns instead
	Float64      bool // round every number to the nearest float64
	Symmetrize   bool // average the two triangles of Q
	Dialect      Set  // the one to follow in everything, or none
	Writer       Set  // the solver that the file names as its writer, or none
	Solver       Set  // the one whose answer is judged, or none
	Readers      Set  // those that read this format; none for lp_solve's own

	// What the file says beyond its model, as in modelfile.Document.
	Stated         *model.Model
	Integers       map[string]bool
	UnnamedRows    []int
	RepeatedRows   map[string][]int
	SplitColumns   []string
	ReadAsInfinite []LargeNumber
	Averaged       []Asymmetry

	warnings, departures notes
	long                 files.LongNumbers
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

// Unsupported is [files.Cursor.Fail] for a feature outside LP and convex QP.
func (f *Source) Unsupported(feature string) {
	f.Fail("%w are not supported", files.Unsupported(feature))
}

// Integer reports that the named column is integer: an error unless Relax or KeepIntegers is set.
func (f *Source) Integer(column string) {
	switch {
	case f.KeepIntegers:
		if f.Integers == nil { // made late, so that the copies of f do not share it
			f.Integers = map[string]bool{}
		}
		f.Integers[column] = true
	case f.Relax:
		f.Warn("the integer variable %s is read as continuous", column)
	default:
		f.Fail("%s is an integer variable: %w", files.Quote(column),
			files.Unsupported("only continuous models are solved; --relax drops integrality"))
	}
}
