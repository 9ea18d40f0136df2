package padic

import (
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// A sweep is the panels of some supernodes, one after the other.
type sweep struct {
	panels []panel
	rows   []int32
	values []uint64

	// A subtree works on private copies of the entries above it.
	shared []sharedEntry
}

// A panel P stands for I - P. Its columns are entries first to first+width-1.
type panel struct{ first, width, height int32 }

type sharedEntry struct{ place, private int32 }

// storeBlock appends the block's columns of L to the sweep.
func (e *frontWorker) storeBlock() {
	for from := 0; from < e.depth; from += simd.MaxTransposedWidth {
		e.storeColumns(from, min(from+simd.MaxTransposedWidth, e.depth))
	}
}

// storeColumns appends the panels of the block's columns from to to-1. If N is
// those columns below the diagonal, and I + T the triangle in their own rows,
// then P(I + T) = N.
func (e *frontWorker) storeColumns(from, to int) {
	f, width := e.front, to-from
	first := f.done - e.depth + from
	var triangle [simd.MaxTransposedWidth][simd.MaxTransposedWidth]uint64 // T by columns
	for k := range width {
		for i := k + 1; i < width; i++ {
			triangle[k][i] = *e.block.At(first+i, from+k)
		}
	}
	// Rows go in from the last up. A tall panel is cut in parts, and the part
	// that changes the columns' own entries must come after those that read them.
	e.sweep.startPanel(f.rows[first], width)
	var buffer [simd.MaxTransposedWidth]uint64
	row := buffer[:width]
	for i := len(f.rows) - 1; i > first; i-- {
		for k := width - 1; k >= 0; k-- {
			row[k] = e.field.Sub(*e.block.At(i, from+k), e.field.Dot(row[k+1:], triangle[k][k+1:]))
		}
		if slices.ContainsFunc(row, isNonZero) {
			e.sweep.addRow(f.rows[i], row, i < first+width)
		}
	}
	e.sweep.endPanel()
}

func (s *sweep) startPanel(first int32, width int) {
	s.panels = append(s.panels, panel{first: first, width: int32(width)})
}

func (s *sweep) addRow(row int32, values []uint64, isOwn bool) {
	const longest = simd.MaxTransposedRows - simd.MaxTransposedWidth // leaves room for the own rows
	p := &s.panels[len(s.panels)-1]
	if p.height >= longest && !isOwn {
		s.startPanel(p.first, len(values))
		p = &s.panels[len(s.panels)-1]
	}
	lane := int(p.height) % simd.Lanes
	if lane == 0 {
		s.rows = append(s.rows, sparse.None, sparse.None, sparse.None, sparse.None)
		s.values = append(s.values, make([]uint64, simd.Lanes*len(values))...)
	}
	s.rows[len(s.rows)-simd.Lanes+lane] = row
	tile := s.values[len(s.values)-simd.Lanes*len(values):]
	for k, v := range values {
		tile[k*simd.Lanes+lane] = v
	}
	p.height++
}

func (s *sweep) endPanel() {
	last := len(s.panels) - 1
	s.panels[last].height = int32(roundUp(int(s.panels[last].height)))
	if s.panels[last].height == 0 {
		s.panels = s.panels[:last]
	}
}

// renumber replaces positions by places in a vector. The rows that are not the
// sweep's own get private places, from free on, and it returns the end of those.
// Padding and dependent rows have no place, and are zero.
func (s *sweep) renumber(place []int32, free int, isOwn func(row int32) bool) int {
	const cacheLine = 8 // between the private places of two processors
	zero, next := int32(free+cacheLine), int32(free+cacheLine+1)
	private := make([]int32, len(place))
	for k, row := range s.rows {
		switch {
		case row == sparse.None || place[row] == sparse.None:
			s.rows[k] = zero
		case isOwn(row):
			s.rows[k] = place[row]
		case private[row] == 0:
			s.shared = append(s.shared, sharedEntry{place[row], next})
			s.rows[k], private[row] = next, next
			next++
		default:
			s.rows[k] = private[row]
		}
	}
	for k := range s.panels {
		s.panels[k].first = place[s.panels[k].first]
	}
	return int(next)
}

// forward multiplies x by the sweep's part of L⁻¹.
func (s *sweep) forward(field *field, x []uint64) {
	rows, values := s.rows, s.values
	for _, p := range s.panels {
		a := simd.Panel{Rows: rows[:p.height], Values: values, Width: int(p.width)}
		field.SubtractProduct(x, &a, x[p.first:p.first+p.width])
		rows, values = rows[p.height:], values[p.height*p.width:]
	}
}

// backward multiplies x by the transpose of that.
func (s *sweep) backward(field *field, x []uint64) {
	rowsStart, valuesStart := len(s.rows), len(s.values)
	for _, p := range slices.Backward(s.panels) {
		rowsStart, valuesStart = rowsStart-int(p.height), valuesStart-int(p.height*p.width)
		a := simd.Panel{Rows: s.rows[rowsStart:][:p.height], Values: s.values[valuesStart:], Width: int(p.width)}
		field.SubtractTransposed(x[p.first:p.first+p.width], &a, x)
	}
}

func (s *sweep) addShared(field *field, x []uint64) {
	for _, entry := range s.shared {
		x[entry.place] = field.Add(x[entry.place], x[entry.private])
	}
}

func (s *sweep) copyShared(x []uint64) {
	for _, entry := range s.shared {
		x[entry.private] = x[entry.place]
	}
}
