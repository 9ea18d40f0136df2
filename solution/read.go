package solution

import (
	"errors"
	"io"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/solutionfile"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// ReadOptions adjust reading. The zero value is right for most files.
type ReadOptions struct {
	// Digits is the number of significant digits to which decimals were
	// rounded. Zero means as many as the format is known to print.
	Digits int
	// Warn, if not nil, hears of assumptions that reading had to make.
	Warn func(message string)
	// Log is the text that the solver printed. The files of glpsol and SoPlex
	// may hold no status, which is then taken from here.
	Log string
	// Holds says what the values are that the file does not label, as in a
	// bare vector. The zero value is the point.
	Holds Vector
}

// A Vector names one of the vectors of a [Solution].
type Vector string

// The vectors.
const (
	Point  Vector = "x"
	Duals  Vector = "duals"
	Ray    Vector = "ray"
	Farkas Vector = "farkas"
)

// A File is the text of a solution. Reading it comes before [File.Parse], since
// the solver that wrote it decides how its model is best read.
type File struct {
	name, text string
	options    ReadOptions
}

// Read reads all of r, which may be compressed and in any encoding that a model
// file may have. Messages call it name.
func Read(r io.Reader, name string, options ReadOptions) (*File, error) {
	text, err := files.ReadText(r, name, options.Warn)
	if err != nil {
		return nil, err
	}
	return &File{name, text, options}, nil
}

// ReadFile is [Read] for the file at path. The path "-" is standard input.
func ReadFile(path string, options ReadOptions) (*File, error) {
	text, err := files.ReadTextFile(path, options.Warn)
	if err != nil {
		return nil, err
	}
	return &File{files.Name(path), text, options}, nil
}

// Dialect returns the dialect of the solver that wrote the file, or "" if the file does not show it.
func (f *File) Dialect() modelfile.Dialect { return modelfile.Dialect(solutionfile.Writer(f.text)) }

// Parse returns the file's answer to m. It recognises the format by content and
// matches every name against m. Errors read "name:line: cause".
func (f *File) Parse(m *model.Model) (*Solution, error) {
	return f.ParseDocument(&modelfile.Document{Model: m})
}

// ParseDocument is [File.Parse] for a solver that read the document's file. It
// thus knows where that solver saw stand-in columns and had to invent names.
func (f *File) ParseDocument(d *modelfile.Document) (*Solution, error) {
	if d == nil || d.Model == nil {
		return nil, errors.New("the model is nil")
	}
	read, err := solutionfile.Parse(f.text, f.name, d.Model, solutionfile.Options{
		Digits: f.options.Digits, Warn: f.options.Warn, Log: f.options.Log, Holds: string(f.options.Holds),
		Stated: d.Stated, UnnamedRows: d.UnnamedRows,
		RepeatedRows: d.RepeatedRows, Integers: d.Integers, HasSplitColumns: len(d.SplitColumns) > 0,
	})
	if err != nil {
		return nil, err
	}
	s := &Solution{
		Format: read.Format, Status: Status(read.Status), Objective: (*Value)(read.Objective),
		X: valuesOf(read.X), Duals: valuesOf(read.Duals), Ray: valuesOf(read.Ray), Farkas: valuesOf(read.Farkas),
		flaws: read.Flaws, fewestDigits: read.FewestDigits, mostDigits: read.MostDigits,
	}
	for _, detail := range read.Details {
		s.Details = append(s.Details, Detail{detail.Place, DetailKind(detail.Kind), Value(detail.Value)})
	}
	return s, nil
}

func valuesOf(read []solutionfile.Value) []Value {
	if read == nil {
		return nil
	}
	values := make([]Value, len(read))
	for k := range read {
		values[k] = Value(read[k])
	}
	return values
}
