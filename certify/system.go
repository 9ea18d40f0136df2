package certify

import (
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A system is a model, as a minimisation, with the matrix M stored by rows.
type system struct {
	model   *model.Model
	columns int // entries below this are columns, and the rest are rows
	size    int

	// The non-zeros of row k of M are those at columns, cells[start[2k]:start[2k+1]],
	// and those at rows, cells[start[2k+1]:start[2k+2]].
	cells []cell
	start []int
}

// A cell is one non-zero of a row of M. It points into the model, because
// copies of the numbers would double the memory of a large one.
type cell struct {
	number  *rational.Number
	at      int32
	negated bool
}

func (c cell) value() rational.Number {
	if c.negated {
		return c.number.Neg()
	}
	return *c.number
}

func newSystem(m *model.Model) *system { return systemFor(m, func(int) bool { return true }) }

// systemFor leaves out the cells of A at the entries that play no part, as they are zero in z.
func systemFor(m *model.Model, playsPart func(k int) bool) *system {
	s := &system{model: m, columns: len(m.Columns), size: len(m.Columns) + len(m.Rows)}
	kept := make([]bool, s.size)
	for k := range kept {
		kept[k] = playsPart(k)
	}

	// A counting sort. next[part+1] starts as the beginning of that part, and
	// ends, when the part is filled, as the beginning of the one after it.
	next := make([]int, 2*s.size+2)
	s.eachCell(kept, func(part int, _ cell) { next[part+2]++ })
	for p := 2; p < len(next); p++ {
		next[p] += next[p-1]
	}
	s.cells = make([]cell, next[len(next)-1])
	s.eachCell(kept, func(part int, c cell) {
		s.cells[next[part+1]] = c
		next[part+1]++
	})
	s.start = next
	return s
}

// eachCell visits the non-zeros of M, each with its index in start.
func (s *system) eachCell(kept []bool, visit func(part int, c cell)) {
	m := s.model
	for p := range m.Quadratic {
		q := &m.Quadratic[p]
		if q.Value.IsZero() {
			continue
		}
		visit(2*q.I, cell{number: &q.Value, at: int32(q.J), negated: m.Maximize})
		if q.I != q.J {
			visit(2*q.J, cell{number: &q.Value, at: int32(q.I), negated: m.Maximize})
		}
	}
	for j := range m.Columns {
		for p := range m.Columns[j].Entries {
			a := &m.Columns[j].Entries[p]
			if a.Value.IsZero() {
				continue
			}
			k := s.columns + a.Row
			if kept[k] {
				visit(2*j+1, cell{number: &a.Value, at: int32(k), negated: true})
			}
			if kept[j] {
				visit(2*k, cell{number: &a.Value, at: int32(j)})
			}
		}
	}
}

// row returns row k of M.
func (s *system) row(k int) []cell { return s.cells[s.start[2*k]:s.start[2*k+2]] }

// atColumns returns the start of row k of M: a row of Q or of A.
func (s *system) atColumns(k int) []cell { return s.cells[s.start[2*k]:s.start[2*k+1]] }

func (s *system) isRow(k int) bool { return k >= s.columns }

func (s *system) bounds(k int) *model.Bounds { return placeOf(s.model, k).bounds(s.model) }

// cost returns entry k of (c, 0).
func (s *system) cost(k int) rational.Number {
	switch {
	case s.isRow(k):
		return rational.Number{}
	case s.model.Maximize:
		return s.model.Columns[k].Cost.Neg()
	}
	return s.model.Columns[k].Cost
}

func (s *system) reject(k int, format string, args ...any) *Rejection {
	return rejectAt(s.model, placeOf(s.model, k), format, args...)
}

// A side is the lower or the upper bound of an entry.
type side struct {
	model.Bound
	bit  model.Sides
	name string

	// inward is the sign of value - bound inside the bounds, and of a
	// multiplier that holds the value at this side.
	inward int
}

func sidesOf(b *model.Bounds) [2]side {
	return [2]side{{b.Lower, model.LowerSide, "lower", +1}, {b.Upper, model.UpperSide, "upper", -1}}
}
