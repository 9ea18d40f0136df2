package modelfile

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/lp"
	"github.com/uso-exact/uso/model/modelfile/internal/mps"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// A Format is a file format that [Write] produces.
type Format string

// The writable formats.
const (
	MPS  Format = "mps"  // free-form MPS, with QUADOBJ for a quadratic objective
	LP   Format = "lp"   // CPLEX LP
	JSON Format = "json" // the JSON model, which holds any name
)

// Write writes m so that [Read] returns the same model, apart from zero
// entries, the order of entries within a column, and names that the format
// cannot hold. It calls warn, unless that is nil, if it maps names or has to
// write what some solvers misread: a fraction, or a maximisation in MPS. It
// does not change m, and writes nothing if m is invalid.
func Write(w io.Writer, m *model.Model, format Format, warn func(message string)) error {
	if err := m.Validate(); err != nil {
		return err
	}
	var held bytes.Buffer // so that a refused number leaves nothing written
	target := w
	if syntax.MayBeRefused(m) {
		target = &held
	}
	const bufferSize = 64 << 10
	file := syntax.Output{Writer: bufio.NewWriterSize(target, bufferSize)}
	switch format {
	case MPS:
		mps.Write(&file, m)
	case LP:
		lp.Write(&file, m)
	case JSON:
		writeJSON(&file, m)
	default:
		return fmt.Errorf("unknown model format %q; choose %s, %s or %s", format, MPS, LP, JSON)
	}
	if err := cmp.Or(file.Err, file.Flush()); err != nil {
		return err
	}
	if file.Fractions > 0 && format != JSON {
		file.Warnf("fractions p/q, which most other solvers refuse or misread, are needed to keep %d of the numbers exact",
			file.Fractions)
	}
	if warn != nil {
		for _, message := range file.Warnings {
			warn(message)
		}
	}
	_, err := held.WriteTo(w)
	return err
}

// AsWritten returns the valid model m as other solvers see it in the file that
// [Write] produces. Its rows and first columns are those of m, in order, with
// names that the format can hold. Any further columns are the stand-ins ~r_N
// and ~constant. The result shares memory with m.
func AsWritten(m *model.Model, format Format) *model.Model {
	switch format {
	case MPS:
		return mps.Restate(new(syntax.Output), m).Model()
	case LP:
		return lp.Restate(new(syntax.Output), m).Model()
	default:
		return m
	}
}
