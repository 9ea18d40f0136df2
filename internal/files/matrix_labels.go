package files

import (
	"slices"
	"strconv"
	"strings"
)

// takeLabels returns a matrix with the header and the row labels of t, and the square of cells that is left.
func (r *matrixReader) takeLabels(t table) (*Matrix, table) {
	m, top := &Matrix{}, t[0]
	r.Line = top.Line
	header, labelled := r.Labels == Header || r.Labels == Both, r.Labels == RowLabels || r.Labels == Both
	if r.Labels == Auto || r.Labels == "" {
		header, labelled = r.guessLabels(t)
	}
	if header {
		if t, m.ColumnLabels = t[1:], top.Cells; len(t) == 0 {
			r.Fail("there are no numbers below the header")
		}
	}
	n := len(t)
	if labelled {
		m.RowLabels = t.firstColumn()
		t.dropFirstColumn()
		if len(m.ColumnLabels) == n+1 {
			m.ColumnLabels = m.ColumnLabels[1:]
		}
		// With a column of totals beside it, a row of totals leaves the table square.
		if r.Line = t[n-1].Line; n > 1 && isTotal(m.RowLabels[n-1]) {
			r.Fail("the row %s may hold totals; delete it and any column of totals, "+
				"or rename it if it is part of the matrix", Quote(m.RowLabels[n-1]))
		}
	}
	r.checkSquare(t, header, labelled)
	if r.Line = top.Line; header && len(m.ColumnLabels) != n {
		r.Fail("the header has %d cells, but the matrix has %d columns", len(m.ColumnLabels), n)
	}
	return m, t
}

// guessLabels takes text for labels. It takes numbers for labels only on good
// evidence, since otherwise a bad cell or a stray row would silently cost the matrix a line.
func (r *matrixReader) guessLabels(t table) (header, labelled bool) {
	top, body := t[0].Cells, t[1:]
	n := len(body)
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
			r.warn("taking the first row and the first column for labels")
			return true, true
		}
	case width == n && len(top) == n && n > 2 && corner == "0" && isCount(top) && hasNonInteger(body[0].Cells):
		r.warn("taking the first row for a header")
		return true, false
	}
	return false, false
}

// isTotal knows the labels that spreadsheets, pandas and R give to the margins of a table.
func isTotal(label string) bool {
	return slices.Contains([]string{"total", "totals", "grand total", "sum", "all"}, strings.ToLower(strings.TrimSuffix(label, ":")))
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

func (r *matrixReader) checkSquare(t table, header, labelled bool) {
	n, width := len(t), t.width()
	if slices.ContainsFunc(t, func(row Record) bool { return len(row.Cells) == n }) {
		width = n
	}
	for i, row := range t {
		if r.Line = row.Line; len(row.Cells) < width {
			r.failAt(i, len(row.Cells), "the cell is missing; other rows have %d columns", width)
		} else if len(row.Cells) > width {
			r.failAt(i, width, "one cell too many; other rows have %d columns", width)
		}
	}
	hint := ""
	if n == width+1 && !header || width == n+1 && !labelled {
		hint = " (if the first row or column holds labels, say so with --labels)"
	}
	const notSquare = "the matrix is not square: it has %d rows and %d columns%s"
	if n > width {
		r.Line = t[width].Line
		r.Fail("row %d: "+notSquare, width+1, n, width, hint)
	}
	if r.Line = t[0].Line; n < width {
		r.failAt(0, n, notSquare, n, width, hint)
	}
	r.checkSize(n, maxMatrixSize)
}
