package modelfile

import (
	"cmp"
	"fmt"
	"io"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// Options say how to read a model. The zero value reads exactly, refuses
// integer variables and discards warnings.
type Options struct {
	// Relax reads integer variables as continuous ones.
	Relax bool
	// Float64 rounds each number to the nearest float64, which gives the model
	// that a floating-point solver sees in the same file.
	Float64 bool
	// Warn, if not nil, hears where another program might read another model.
	Warn func(message string)
	// Dialect reads MPS and LP files by the conventions of one solver. Without
	// it, a file that names its writer is read by that writer's.
	Dialect Dialect
	// Solver names the program whose answer to the file is being judged. Unless
	// Dialect is set, its conventions settle what the file leaves in doubt. What
	// the file states, such as its sense or its writer, is read as by default.
	Solver Dialect
	// KeepIntegers accepts integer variables, and lists them in
	// [Document.Integers]. The model itself is still the relaxation.
	KeepIntegers bool
	// Symmetrize replaces an entry of Q and its mirror image by their mean
	// where the file would else be refused. [Document.Averaged] lists them.
	Symmetrize bool
}

// ReadFile is [Read] for the file at path. The path "-" is standard input.
func ReadFile(path string, opts Options) (*model.Model, error) {
	return modelOf(ReadDocumentFile(path, opts))
}

// Read returns the valid model in r, recognising its format, compression and
// encoding by content. Errors and warnings read "name:line: cause". The error
// for a feature such as cones or integer variables matches
// [errors.ErrUnsupported].
func Read(r io.Reader, name string, opts Options) (*model.Model, error) {
	return modelOf(ReadDocument(r, name, opts))
}

func modelOf(d *Document, err error) (*model.Model, error) {
	if err != nil {
		return nil, err
	}
	return d.Model, nil
}

// ReadDocumentFile is [ReadDocument] for the file at path, or standard input if that is "-".
func ReadDocumentFile(path string, opts Options) (*Document, error) {
	text, err := files.TextReader{Warn: opts.Warn, Opening: opts.checkOpening}.ReadFile(path)
	if err != nil {
		return nil, nameForeignFormat(err, files.Name(path), "")
	}
	return parse(text, files.Name(path), opts)
}

// ReadDocument is [Read], and returns also what the file says beyond the model.
func ReadDocument(r io.Reader, name string, opts Options) (*Document, error) {
	name = cmp.Or(name, "model")
	text, err := files.TextReader{Warn: opts.Warn, Opening: opts.checkOpening}.Read(r, name)
	if err != nil {
		return nil, nameForeignFormat(err, name, "")
	}
	return parse(text, name, opts)
}

// checkOpening refuses a long text by its first lines if no model begins so.
func (o Options) checkOpening(text string) error {
	text = withPlainBlanks(text)
	if _, err := parserFor(o.source(""), text); err != nil && trimStart(text) != "" {
		return nameForeignFormat(err, "", text)
	}
	return nil
}

func (o Options) source(name string) *syntax.Source {
	return &syntax.Source{
		Cursor: files.Cursor{Name: name}, Readers: syntax.AllDialects,
		Dialect: syntax.DialectNamed(string(o.Dialect)), Solver: syntax.DialectNamed(string(o.Solver)),
		Relax: o.Relax, KeepIntegers: o.KeepIntegers, Float64: o.Float64, Symmetrize: o.Symmetrize,
	}
}

func parse(text, name string, opts Options) (*Document, error) {
	for _, d := range [...]Dialect{opts.Dialect, opts.Solver} {
		if d != "" && syntax.DialectNamed(string(d)) == 0 {
			return nil, fmt.Errorf("unknown dialect %.40q; choose %v", d, syntax.AllDialects)
		}
	}
	file, text := opts.source(name), withPlainBlanks(text)
	file.Writer = syntax.WriterOf(text)
	var m *model.Model
	read, err := parserFor(file, text)
	if err == nil {
		m, err = read(file, text)
	}
	if err != nil {
		return nil, nameForeignFormat(err, name, text)
	}
	if opts.Warn != nil {
		for _, message := range file.Warnings() {
			opts.Warn(message)
		}
	}
	d := newDocument(file, m)
	for _, rival := range file.Rivals() {
		other := opts
		other.Solver, other.Warn = Dialect(rival.Dialect.String()), nil
		read := func() (*model.Model, error) { return modelOf(parse(text, name, other)) }
		d.Rivals = append(d.Rivals, Rival{other.Solver, rival.Doubt, read})
	}
	return d, nil
}
