// A matrix comes as a table, which matrix_table.go cuts into cells and
// matrix_labels.go and matrix_cells.go interpret, or as a Matrix Market file.

package files

import (
	"errors"
	"strings"

	"github.com/uso-exact/uso/rational"
)

// maxMatrixSize bounds the rows and columns. The exact projection of a matrix that large can fill gigabytes.
const maxMatrixSize = 3000

// A Matrix is square. Its labels are nil where the file has none.
type Matrix struct {
	Rows                    [][]rational.Number
	RowLabels, ColumnLabels []string
}

// Labels says which of a table's first row and first column are not data.
type Labels string

// The choices of Labels.
const (
	Auto      Labels = "auto" // decide from the content; "" means the same
	NoLabels  Labels = "none"
	Header    Labels = "header"
	RowLabels Labels = "rows"
	Both      Labels = "both"
)

// MatrixOptions adjust the reading.
type MatrixOptions struct {
	Labels Labels
	Warn   func(message string) // hears of each guess; may be nil
}

// ReadMatrixFile returns the square matrix in the file at path. Its errors are of type [*Error].
func ReadMatrixFile(path string, opts MatrixOptions) (*Matrix, error) {
	text, err := ReadTextFile(path, opts.Warn)
	if err != nil {
		return nil, err
	}
	return ParseMatrix(text, Name(path), opts)
}

// ParseMatrix is [ReadMatrixFile] for the text of the named file.
func ParseMatrix(text, name string, opts MatrixOptions) (m *Matrix, err error) {
	r := &matrixReader{Cursor: Cursor{Name: name}, MatrixOptions: opts}
	// Even a banner below some comments counts, since a coordinate file can pass for a table of three columns.
	const bannerSearch = 4096
	if strings.Contains(strings.ToLower(text[:min(len(text), bannerSearch)]), "%matrixmarket") {
		err = Try(func() { m = r.matrixMarket(text) })
	} else {
		err = Try(func() { m = r.table(text) })
	}
	return m, err
}

type matrixReader struct {
	MatrixOptions
	Cursor
	long LongNumbers
}

func (r *matrixReader) warn(message string) {
	if r.Warn != nil {
		r.Warn(r.Errorf("%s", message).Error())
	}
}

// checkSize refuses a count of rows or columns beyond the limit.
func (r *matrixReader) checkSize(count, limit int) {
	if count > limit {
		r.Fail("%w of %d rows and columns", ErrLimit, maxMatrixSize)
	}
}

// checkCell takes the outcome of parsing the cell in row i and column j, counted from 0.
func (r *matrixReader) checkCell(i, j int, text string, x rational.Number, err error) {
	// The bits of any float64, and those that the text itself pays for, do not count as long.
	const bitsOfFloat64 = 1100
	const bitsPerDigit = 7 // a decimal's digit counts in the numerator and the denominator
	switch {
	case err == nil:
		err = r.long.Add(x, bitsOfFloat64+bitsPerDigit*len(text))
	case text == "":
		r.failAt(i, j, "the cell is empty")
	case errors.Is(err, rational.ErrSyntax):
		r.failAt(i, j, "%s is not a number", Quote(text))
	}
	if err != nil {
		r.failAt(i, j, "%w", err)
	}
}

func (r *matrixReader) failAt(i, j int, format string, args ...any) {
	r.Fail("row %d, column %d: "+format, append([]any{i + 1, j + 1}, args...)...)
}
