// A matrix comes as a table, which matrix_table.go cuts into cells and
// matrix_labels.go and matrix_cells.go interpret, or as a Matrix Market file.

package files

import (
	"errors"
	"fmt"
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
func ParseMatrix(text, name string, opts MatrixOptions) (*Matrix, error) {
	r := &matrixReader{name: name, MatrixOptions: opts}
	// Even a banner below some comments counts, since a coordinate file can pass for a table of three columns.
	const bannerSearch = 4096
	if strings.Contains(strings.ToLower(text[:min(len(text), bannerSearch)]), "%matrixmarket") {
		return r.matrixMarket(text)
	}
	t, separator, err := r.split(text)
	if err != nil {
		return nil, err
	}
	m, t, err := r.takeLabels(t)
	if err != nil {
		return nil, err
	}
	m.Rows, err = r.numbers(t, separator)
	return m, err
}

type matrixReader struct {
	MatrixOptions
	name string
	long LongNumbers
}

func (r *matrixReader) errorf(line int, format string, args ...any) error {
	return &Error{File: r.name, Line: line, Err: fmt.Errorf(format, args...)}
}

func (r *matrixReader) warn(line int, message string) {
	if r.Warn != nil {
		r.Warn(r.errorf(line, "%s", message).Error())
	}
}

func (r *matrixReader) tooLarge(line int) error {
	return r.errorf(line, "%w of %d rows and columns", ErrLimit, maxMatrixSize)
}

// count holds x to the limit on long numbers. The bits of any float64 and those of its own text are free.
func (r *matrixReader) count(x rational.Number, text string) error {
	const bitsOfFloat64 = 1100
	const bitsPerDigit = 7 // a decimal's digit counts in the numerator and the denominator
	return r.long.Add(x, bitsOfFloat64+bitsPerDigit*len(text))
}

// badCell names the cell in row i and column j of the matrix, counted from 0.
func (r *matrixReader) badCell(line, i, j int, text string, cause error) error {
	if text == "" {
		cause = errors.New("the cell is empty")
	} else if errors.Is(cause, rational.ErrSyntax) {
		cause = fmt.Errorf("%s is not a number", Quote(text))
	}
	return r.errorf(line, "row %d, column %d: %w", i+1, j+1, cause)
}
