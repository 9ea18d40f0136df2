package files

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/rational"
)

// bannerWords counts the words of the first line, which no line of fixed length exceeds.
const bannerWords = 5

// A market is a Matrix Market file being read.
type market struct {
	*matrixReader
	line                int
	coordinate, pattern bool
	symmetric, skew     bool
	rows                [][]rational.Number
	given               []bool // coordinate files: the entries seen, by rows
	i, j                int    // array files: the next entry
	remaining           int
}

func (r *matrixReader) matrixMarket(text string) (*Matrix, error) {
	m := &market{matrixReader: r}
	started := false
	for line := range strings.Lines(text) {
		m.line++
		var err error
		switch line = strings.TrimSpace(line); {
		case line == "":
		case !started:
			started, err = true, m.readBanner(line)
		case line[0] == '%':
		case m.rows == nil:
			err = m.readSize(firstFields(line))
		case m.coordinate:
			err = m.readCoordinates(firstFields(line))
		default:
			err = m.readValues(line)
		}
		if err != nil {
			return nil, err
		}
	}
	if m.rows == nil {
		return nil, r.errorf(m.line, "the file ends before the line with the size")
	}
	if m.remaining > 0 {
		return nil, r.errorf(m.line, "the file ends with %d of its entries missing", m.remaining)
	}
	return &Matrix{Rows: m.rows}, nil
}

// firstFields returns enough fields to see whether a line has the right number.
func firstFields(line string) (fields []string) {
	for field := range strings.FieldsSeq(line) {
		if fields = append(fields, field); len(fields) > bannerWords {
			break
		}
	}
	return fields
}

func (m *market) readBanner(line string) error {
	words := firstFields(strings.ToLower(line))
	if len(words) != bannerWords || strings.TrimLeft(words[0], "%") != "matrixmarket" {
		return m.errorf(m.line, "expected a line like %q", "%%MatrixMarket matrix coordinate real general")
	}
	for k, known := range [][]string{
		{"matrix"}, {"array", "coordinate"}, {"real", "double", "integer", "unsigned-integer", "pattern"}, {"general", "symmetric", "skew-symmetric"},
	} {
		if !slices.Contains(known, words[k+1]) {
			return m.errorf(m.line, "%s is not supported; expected %s", Quote(words[k+1]), strings.Join(known, " or "))
		}
	}
	m.coordinate, m.pattern = words[2] == "coordinate", words[3] == "pattern"
	m.symmetric, m.skew = words[4] != "general", words[4] == "skew-symmetric"
	return nil
}

func (m *market) readSize(fields []string) error {
	want, what := 2, "rows and columns"
	if m.coordinate {
		want, what = 3, "rows, columns and entries"
	}
	var size []int
	for _, field := range fields {
		if count, err := strconv.Atoi(field); err == nil && count >= 0 {
			size = append(size, count)
		}
	}
	switch {
	case len(fields) != want || len(size) != want:
		return m.errorf(m.line, "expected the numbers of %s", what)
	case size[0] != size[1]:
		return m.errorf(m.line, "the matrix is not square: it has %d rows and %d columns", size[0], size[1])
	case size[0] == 0:
		return m.errorf(m.line, "the matrix has no rows")
	case size[0] > maxMatrixSize:
		return m.tooLarge(m.line)
	}
	n := size[0]
	m.rows, m.remaining = make([][]rational.Number, n), n*n
	for i := range m.rows {
		m.rows[i] = make([]rational.Number, n) // row by row, so that a memory limit can stop it
	}
	switch {
	case m.coordinate:
		m.given, m.remaining = make([]bool, n*n), size[2]
	case m.skew:
		m.i, m.remaining = 1, n*(n-1)/2
	case m.symmetric:
		m.remaining = n * (n + 1) / 2
	}
	return nil
}

func (m *market) readCoordinates(fields []string) error {
	if m.pattern && len(fields) == 2 {
		fields = append(fields, "1")
	}
	if len(fields) != 3 {
		return m.errorf(m.line, "expected a row, a column and a value")
	}
	n := len(m.rows)
	i, rowErr := strconv.Atoi(fields[0])
	j, columnErr := strconv.Atoi(fields[1])
	if rowErr != nil || columnErr != nil || min(i, j) < 1 || max(i, j) > n {
		return m.errorf(m.line, "row %s, column %s: not within 1 to %d", Quote(fields[0]), Quote(fields[1]), n)
	}
	i, j = i-1, j-1
	if m.given[i*n+j] || m.symmetric && m.given[j*n+i] {
		return m.badCell(m.line, i, j, fields[2], errors.New("the entry is given twice"))
	}
	m.given[i*n+j] = true
	return m.set(i, j, fields[2])
}

// readValues goes down the columns, from the diagonal if only one triangle is stored.
func (m *market) readValues(line string) error {
	for field := range strings.FieldsSeq(line) {
		if err := m.set(m.i, m.j, field); err != nil {
			return err
		}
		if m.i++; m.i < len(m.rows) {
			continue
		}
		m.i, m.j = 0, m.j+1
		if m.skew {
			m.i = m.j + 1
		} else if m.symmetric {
			m.i = m.j
		}
	}
	return nil
}

func (m *market) set(i, j int, text string) error {
	if m.remaining--; m.remaining < 0 {
		return m.errorf(m.line, "there are more entries than the line with the size says")
	}
	value, err := rational.Parse(text)
	if err == nil {
		err = m.count(value, text)
	}
	if err == nil && m.skew && i == j && !value.IsZero() {
		err = errors.New("the diagonal of a skew-symmetric matrix must be 0")
	}
	if err != nil {
		return m.badCell(m.line, i, j, text, err)
	}
	if m.rows[i][j] = value; m.skew {
		m.rows[j][i] = value.Neg()
	} else if m.symmetric {
		m.rows[j][i] = value
	}
	return nil
}
