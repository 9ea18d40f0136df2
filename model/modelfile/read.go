package modelfile

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/lp"
	"github.com/uso-exact/uso/model/modelfile/internal/mps"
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
	read, err := parserFor(file, text)
	if err == nil {
		err = read(file, text)
	}
	if err != nil {
		return nil, nameForeignFormat(err, name, text)
	}
	if opts.Warn != nil {
		for _, message := range file.Warnings() {
			opts.Warn(message)
		}
	}
	copyNames(file.Model)
	d := newDocument(file)
	for dialect, doubt := range file.Rivals {
		other := opts
		other.Solver, other.Warn = Dialect(dialect.String()), nil
		read := func() (*model.Model, error) { return modelOf(parse(text, name, other)) }
		d.Rivals = append(d.Rivals, Rival{other.Solver, doubt, read})
	}
	return d, nil
}

// copyNames moves the names out of the file's text, which is far longer and can then be freed.
func copyNames(m *model.Model) {
	const blockSize = 16 << 10
	var block strings.Builder
	move := func(name *string) {
		if block.Cap()-block.Len() < len(*name) {
			block.Reset()
			block.Grow(min(blockSize, 8*(len(m.Columns)+len(m.Rows))))
		}
		block.WriteString(*name)
		*name = block.String()[block.Len()-len(*name):]
	}
	move(&m.Name)
	move(&m.ObjectiveName)
	for j := range m.Columns {
		move(&m.Columns[j].Name)
	}
	for i := range m.Rows {
		move(&m.Rows[i].Name)
	}
}

// noBreakSpace stands for blanks in text copied from web pages.
const noBreakSpace = "\u00a0"

// withPlainBlanks leaves JSON alone, since its names may hold any character.
func withPlainBlanks(text string) string {
	if isJSON(text) {
		return text
	}
	return strings.ReplaceAll(text, noBreakSpace, " ")
}

func trimStart(text string) string {
	return strings.TrimLeftFunc(text, func(r rune) bool { return r <= ' ' })
}

// A parser reads one format into file.Model.
type parser func(file *syntax.Source, text string) error

func isJSON(text string) bool { return strings.HasPrefix(trimStart(text), "{") }

// parserFor chooses by the first word of a text, and fails if no
// model begins so. No two formats share an opening or a comment mark.
func parserFor(file *syntax.Source, text string) (parser, error) {
	start := trimStart(text)
	if start == "" {
		return nil, file.Errorf("the file is empty")
	}
	word, rest := start, ""
	if end := strings.IndexAny(start, " \t\n:\\"); end > 0 {
		word, rest = start[:end], strings.TrimLeft(start[end:], " \t")
	}
	switch {
	case isJSON(text):
		return readJSON, nil
	case start[0] == '*' || mps.IsKeyword(word):
		return mps.Read, nil
	case start[0] == '/', lp.IsSense(word) && strings.HasPrefix(rest, ":"):
		return lp.ReadLPSolve, nil
	case start[0] == '\\' || lp.IsSense(word) || strings.EqualFold(word, "Problem"):
		return lp.Read, nil
	case file.IsFor(syntax.LPSolve): // whose objective needs no opening word
		return lp.ReadLPSolve, nil
	}
	file.Line = 1 + strings.Count(text[:len(text)-len(start)], "\n")
	advice := ""
	if line, _, _ := strings.Cut(start, "\n"); strings.HasSuffix(strings.TrimSpace(line), ";") {
		advice = "; an lp_solve file without min: or max: needs --dialect lp_solve"
	} else if strings.HasPrefix(start, "```") {
		advice = "; remove the Markdown fence around the model"
	}
	const openings = "NAME or ROWS (MPS), Minimize or Maximize (LP) or { (JSON)"
	return nil, file.Errorf("not a model: expected %s, found %s%s", openings, files.Quote(word), advice)
}
