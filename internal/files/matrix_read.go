// MERGED: Package matrixfile reads a square matrix of exact numbers from CSV, TSV,
// whitespace-separated text or Matrix Market, recognised by content.

package files

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/uso-exact/uso/rational"
)

// matrixMaxSize bounds the rows and columns. The exact projection of a matrix that large can fill gigabytes.
const matrixMaxSize = 3000

// The six bytes of 1e5000 make a number of two kilobytes. So the bits that numbers
// have beyond those of their text and of any float64 are limited, for all together.
const (
	maxExpansionMiB = 4
	bitsOfFloat64   = 1100
	bitsPerDigit    = 7 // a decimal's digit counts in the numerator and the denominator
)

// An expansion counts those bits.
type expansion int

func (e *expansion) add(x rational.Number, text string) error {
	if _, _, isSmall := x.Int64s(); isSmall {
		return nil
	}
	var z big.Int
	*e += expansion(max(x.Num(&z).BitLen()+x.Den(&z).BitLen()-bitsOfFloat64-bitsPerDigit*len(text), 0))
	if *e > maxExpansionMiB<<23 {
		return fmt.Errorf("the long numbers together are %w of %d MiB", ErrLimit, maxExpansionMiB)
	}
	return nil
}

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

// ReadMatrix returns the matrix in r. Its errors are of type [*textfile.Error].
func ReadMatrix(r io.Reader, name string, opts MatrixOptions) (*Matrix, error) {
	text, err := ReadText(r, name, opts.Warn)
	if err != nil {
		return nil, err
	}
	return source{name, opts}.parse(text)
}

// ReadMatrixFile is [Read] for the file at path.
func ReadMatrixFile(path string, opts MatrixOptions) (*Matrix, error) {
	text, err := ReadTextFile(path, opts.Warn)
	if err != nil {
		return nil, err
	}
	return source{Name(path), opts}.parse(text)
}

type source struct {
	name string
	MatrixOptions
}

func (s source) parse(text string) (*Matrix, error) {
	// Even a damaged banner counts, since a coordinate file can pass for a table of three columns.
	const bannerSearch = 4096
	if strings.Contains(strings.ToLower(text[:min(len(text), bannerSearch)]), "%matrixmarket") {
		return s.matrixMarket(text)
	}
	t, err := s.split(text)
	if err != nil {
		return nil, err
	}
	m, err := s.takeLabels(t)
	if err != nil {
		return nil, err
	}
	m.Rows, err = s.numbers(t)
	return m, err
}

func (s source) errorf(line int, format string, args ...any) error {
	return &Error{File: s.name, Line: line, Err: fmt.Errorf(format, args...)}
}

func (s source) warnf(line int, format string, args ...any) {
	if s.Warn != nil {
		s.Warn(s.errorf(line, format, args...).Error())
	}
}

func (s source) tooLarge(line int) error {
	return s.errorf(line, "%w of %d rows and columns", ErrLimit, matrixMaxSize)
}

// badCell names the cell in row i and column j of the matrix, counted from 0.
func (s source) badCell(line, i, j int, text string, cause error) error {
	if text == "" {
		cause = errors.New("the cell is empty")
	} else if errors.Is(cause, rational.ErrSyntax) {
		cause = fmt.Errorf("%s is not a number", Quote(text))
	}
	return s.errorf(line, "row %d, column %d: %w", i+1, j+1, cause)
}

// zeros allocates row by row, so that a memory limit can stop it.
func zeros(n int) [][]rational.Number {
	rows := make([][]rational.Number, n)
	for i := range rows {
		rows[i] = make([]rational.Number, n)
	}
	return rows
}
