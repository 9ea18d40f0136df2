package files

import (
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/rational"
)

// A market is a Matrix Market file being read. The file has a banner, a line with
// the size, and then the entries: with their coordinates, or column by column.
type market struct {
	*matrixReader
	coordinate, pattern bool
	symmetric, skew     bool // only the lower triangle is stored
	rows                [][]rational.Number
	given               []bool // coordinate files: the entries seen, by rows
	i, j                int    // array files: the next entry
	remaining           int
}

func (r *matrixReader) matrixMarket(text string) *Matrix {
	m := &market{matrixReader: r}
	started := false
	for line := range strings.Lines(text) {
		m.Line++
		switch line = strings.TrimSpace(line); {
		case line == "":
		case !started:
			started = true
			m.readBanner(strings.Fields(strings.ToLower(line)))
		case line[0] == '%':
		case m.rows == nil:
			m.readSize(strings.Fields(line))
		case m.coordinate:
			m.readCoordinates(strings.Fields(line))
		default:
			m.readValues(line)
		}
	}
	if m.rows == nil {
		m.Fail("the file ends before the line with the size")
	}
	if m.remaining > 0 {
		m.Fail("the file ends with %d of its entries missing", m.remaining)
	}
	return &Matrix{Rows: m.rows}
}

func (m *market) readBanner(words []string) {
	choices := [][]string{
		{"matrix"}, {"array", "coordinate"}, {"real", "double", "integer", "unsigned-integer", "pattern"}, {"general", "symmetric", "skew-symmetric"},
	}
	if len(words) != 1+len(choices) || strings.TrimLeft(words[0], "%") != "matrixmarket" {
		m.Fail("expected a line like %q", "%%MatrixMarket matrix coordinate real general")
	}
	for k, word := range words[1:] {
		if !slices.Contains(choices[k], word) {
			m.Fail("%s is not supported; expected %s", Quote(word), strings.Join(choices[k], " or "))
		}
	}
	m.coordinate, m.pattern = words[2] == "coordinate", words[3] == "pattern"
	m.symmetric, m.skew = words[4] != "general", words[4] == "skew-symmetric"
}

func (m *market) readSize(fields []string) {
	want, what := 2, "rows and columns"
	if m.coordinate {
		want, what = 3, "rows, columns and entries"
	}
	var size []int
	for _, field := range fields {
		count, err := strconv.Atoi(field)
		if size = append(size, count); err != nil || count < 0 || len(fields) != want {
			m.Fail("expected the numbers of %s", what)
		}
	}
	n := size[0]
	if n != size[1] {
		m.Fail("the matrix is not square: it has %d rows and %d columns", n, size[1])
	}
	if n == 0 {
		m.Fail("the matrix has no rows")
	}
	m.checkSize(n, maxMatrixSize)
	for range n {
		m.rows = append(m.rows, make([]rational.Number, n)) // row by row, so that a memory limit can stop it
	}
	switch {
	case m.coordinate:
		m.given, m.remaining = make([]bool, n*n), size[2]
	case m.skew:
		m.i, m.remaining = 1, n*(n-1)/2
	case m.symmetric:
		m.remaining = n * (n + 1) / 2
	default:
		m.remaining = n * n
	}
}

func (m *market) readCoordinates(fields []string) {
	if m.pattern && len(fields) == 2 {
		fields = append(fields, "1")
	}
	if len(fields) != 3 {
		m.Fail("expected a row, a column and a value")
	}
	n := len(m.rows)
	i, rowErr := strconv.Atoi(fields[0])
	j, columnErr := strconv.Atoi(fields[1])
	if rowErr != nil || columnErr != nil || min(i, j) < 1 || max(i, j) > n {
		m.Fail("row %s, column %s: not within 1 to %d", Quote(fields[0]), Quote(fields[1]), n)
	}
	i, j = i-1, j-1
	if m.given[i*n+j] || m.symmetric && m.given[j*n+i] {
		m.failAt(i, j, "the entry is given twice")
	}
	m.given[i*n+j] = true
	m.set(i, j, fields[2])
}

// readValues goes down the columns, from the diagonal if only one triangle is stored.
func (m *market) readValues(line string) {
	for field := range strings.FieldsSeq(line) {
		m.set(m.i, m.j, field)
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
}

func (m *market) set(i, j int, text string) {
	if m.remaining--; m.remaining < 0 {
		m.Fail("there are more entries than the line with the size says")
	}
	value, err := rational.Parse(text)
	m.checkCell(i, j, text, value, err)
	if m.skew && i == j && !value.IsZero() {
		m.failAt(i, j, "the diagonal of a skew-symmetric matrix must be 0")
	}
	if m.rows[i][j] = value; m.skew {
		m.rows[j][i] = value.Neg()
	} else if m.symmetric {
		m.rows[j][i] = value
	}
}
