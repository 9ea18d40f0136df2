package syntax

import (
	"fmt"
	"slices"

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

	// The model so far, from [Source.Start] on.
	Model                 *model.Model
	ColumnIndex, RowIndex *files.NameIndex
	pairs                 map[[2]int32]int // by unordered pair of columns, the position in Model.Quadratic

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
	First, Second string          // the columns
	Value, Mirror rational.Number // Q[First][Second] and Q[Second][First], as the file has them
}

// Start begins an empty model, with room for the given numbers of rows and columns.
func (f *Source) Start(rows, columns int) {
	f.Model = &model.Model{Rows: slices.Grow([]model.Row(nil), rows), Columns: slices.Grow([]model.Column(nil), columns)}
	f.RowIndex, f.ColumnIndex, f.pairs = files.NewNameIndex(rows), files.NewNameIndex(columns), map[[2]int32]int{}
}

// Column returns the index of the named column. Its first mention appends it, with the bounds x ≥ 0.
func (f *Source) Column(name string) (j int, isNew bool) {
	if j, isNew = f.ColumnIndex.Add(name, len(f.Model.Columns)); isNew {
		f.Model.Columns = append(f.Model.Columns, model.Column{Name: name, Bounds: model.AtLeast(rational.Number{})})
	}
	return j, isNew
}

// Quadratic appends q, unless its pair of columns has an entry in either order. It returns the pair's position.
func (f *Source) Quadratic(q model.QuadraticEntry) (k int, isNew bool) {
	pair := [2]int32{int32(min(q.I, q.J)), int32(max(q.I, q.J))}
	k, known := f.pairs[pair]
	if !known {
		k = len(f.Model.Quadratic)
		f.pairs[pair], f.Model.Quadratic = k, append(f.Model.Quadratic, q)
	}
	return k, !known
}

// DropZerosOfQ removes the entries of Q that are zero. No more may be added after it.
func (f *Source) DropZerosOfQ() {
	f.Model.Quadratic = slices.DeleteFunc(f.Model.Quadratic, func(q model.QuadraticEntry) bool { return q.Value.IsZero() })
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

// A note is the first message of one kind, and how many more there were.
type note struct {
	format, effect string // together they are the kind
	text           string
	line, more     int
	rivals         Set // see [Source.Doubt]
}

type notes []note

// add records a message, or counts it if its kind is there already. Only then is it spelt.
func (n *notes) add(line int, format, effect string, spell func() string) *note {
	k := slices.IndexFunc(*n, func(old note) bool { return old.format == format && old.effect == effect })
	if k >= 0 {
		(*n)[k].more++
		return &(*n)[k]
	}
	*n = append(*n, note{format: format, effect: effect, text: spell(), line: line})
	return &(*n)[len(*n)-1]
}

func (n notes) messages(file string) []string {
	slices.SortStableFunc(n, func(a, b note) int { return a.line - b.line })
	var messages []string
	for _, note := range n {
		message := fmt.Sprintf("%s:%d: %s", file, note.line, note.text)
		if note.more > 0 {
			message += fmt.Sprintf(" (and %d more like it)", note.more)
		}
		messages = append(messages, message)
	}
	return messages
}

// fill puts one of the names, quoted, for each %s in format.
func fill(format string, names []string) string {
	quoted := make([]any, len(names))
	for k, name := range names {
		quoted[k] = files.Quote(name)
	}
	return fmt.Sprintf(format, quoted...)
}

// Warn records a warning at the current line. Each %s in format takes one of
// the names, quoted. Later warnings with the same format are only counted.
func (f *Source) Warn(format string, names ...string) {
	f.warnings.add(f.Line, format, "", func() string { return fill(format, names) })
}

// Warnings returns one message for each kind of warning, in the file's order.
func (f *Source) Warnings() []string { return f.warnings.messages(f.Name) }

// Departures is Warnings for the places where the dialect is not the default.
func (f *Source) Departures() []string { return f.departures.messages(f.Name) }
