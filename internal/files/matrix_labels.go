package files

import (
	"slices"
	"strconv"
	"strings"
)

// takeLabels moves the header and the row labels from t, and checks that a square is left.
func (s source) takeLabels(t *table) (*Matrix, error) {
	if len(t.rows) == 0 {
		return nil, s.errorf(0, "there is no matrix in the file")
	}
	header, labelled := s.Labels == Header || s.Labels == Both, s.Labels == RowLabels || s.Labels == Both
	if s.Labels == Auto || s.Labels == "" {
		header, labelled = s.guessLabels(t)
	}
	m, top := &Matrix{}, t.rows[0]
	if header {
		if t.rows = t.rows[1:]; len(t.rows) == 0 {
			return nil, s.errorf(top.line, "there are no numbers below the header")
		}
	}
	if labelled {
		m.RowLabels = t.firstColumn()
		for i := range t.rows {
			t.rows[i].cells = t.rows[i].cells[1:]
		}
	}
	// With a column of totals beside it, a row of totals leaves the table square.
	if last := len(t.rows) - 1; labelled && last > 0 && isTotal(m.RowLabels[last]) {
		return nil, s.errorf(t.rows[last].line, "the row %s may hold totals; delete it and any column of totals, "+
			"or rename it if it is part of the matrix", Quote(m.RowLabels[last]))
	}
	if err := s.checkSquare(t, header, labelled); err != nil {
		return nil, err
	}
	if n := len(t.rows); header {
		if labelled && len(top.cells) == n+1 {
			top.cells = top.cells[1:]
		}
		if m.ColumnLabels = top.cells; len(top.cells) != n {
			return nil, s.errorf(top.line, "the header has %d cells, but the matrix has %d columns", len(top.cells), n)
		}
	}
	return m, nil
}

// guessLabels takes text for labels. It takes numbers for labels only on good
// evidence, since otherwise a bad cell or a stray row would silently cost the matrix a line.
func (s source) guessLabels(t *table) (header, labelled bool) {
	top, body := t.rows[0].cells, &table{rows: t.rows[1:]}
	n := len(body.rows)
	if n == 0 {
		return isText(top), len(top) == 2 && isText(top[:1])
	}
	side, width, corner := body.firstColumn(), body.width(), top[0]
	framed := width == n+1 // a square is left without the first row and column
	noCorner := framed && (corner == "" || len(top) == n)
	switch {
	case isText(top):
		return true, isText(side) || noCorner || framed && isCount(side)
	case isText(side):
		return noCorner, noCorner || !isValue(corner)
	case framed && len(top) == width && !isValue(corner):
		counted := isCount(top[1:]) && isCount(side)
		repeated := corner == "" && n > 2 && slices.Equal(top[1:], side) && !hasNonInteger(side)
		if counted { // as pandas writes a frame without names
			return true, true
		}
		if repeated {
			s.warnf(t.rows[0].line, "taking the first row and the first column for labels")
			return true, true
		}
	case width == n && len(top) == n && n > 2 && corner == "0" && isCount(top) && hasNonInteger(body.rows[0].cells):
		s.warnf(t.rows[0].line, "taking the first row for a header")
		return true, false
	}
	return false, false
}

// isTotal knows the labels that spreadsheets, pandas and R give to the margins of a table.
func isTotal(label string) bool {
	return slices.Contains([]string{"total", "totals", "grand total", "sum", "all"}, strings.ToLower(strings.TrimSuffix(label, ":")))
}

func (t *table) firstColumn() []string {
	cells := make([]string, len(t.rows))
	for i, r := range t.rows {
		cells[i] = r.cells[0]
	}
	return cells
}

// isText reports whether the cells have no number, and something other than blanks and failed values.
func isText(cells []string) bool {
	return !slices.ContainsFunc(cells, isNumber) && slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !isValue(cell) })
}

// isCount reports whether the cells read 0, 1, ... or 1, 2, ....
func isCount(cells []string) bool {
	if len(cells) < 2 {
		return false
	}
	first := slices.Index([]string{"0", "1"}, cells[0])
	for k, cell := range cells {
		if first < 0 || cell != strconv.Itoa(first+k) {
			return false
		}
	}
	return true
}

func hasNonInteger(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return strings.ContainsAny(cell, ".,/") })
}

func (s source) checkSquare(t *table, header, labelled bool) error {
	n, width := len(t.rows), t.width()
	if slices.ContainsFunc(t.rows, func(r row) bool { return len(r.cells) == n }) {
		width = n
	}
	for i, r := range t.rows {
		if len(r.cells) < width {
			return s.errorf(r.line, "row %d, column %d: the cell is missing; other rows have %d columns", i+1, len(r.cells)+1, width)
		}
		if len(r.cells) > width {
			return s.errorf(r.line, "row %d, column %d: one cell too many; other rows have %d columns", i+1, width+1, width)
		}
	}
	hint := ""
	if n == width+1 && !header || width == n+1 && !labelled {
		hint = " (if the first row or column holds labels, say so with --labels)"
	}
	switch {
	case n > width:
		return s.errorf(t.rows[width].line, "row %d: the matrix is not square: it has %d rows and %d columns%s", width+1, n, width, hint)
	case n < width:
		return s.errorf(t.rows[0].line, "row 1, column %d: the matrix is not square: it has %d rows and %d columns%s", n+1, n, width, hint)
	case n > matrixMaxSize:
		return s.tooLarge(t.rows[0].line)
	}
	return nil
}
