package campaign

import (
	"slices"

	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/model"
)

func rowCount(m *model.Model) int    { return len(m.Rows) }
func columnCount(m *model.Model) int { return len(m.Columns) }

// removeRuns tries to delete halves of the rows or columns, then quarters, and so on.
func (s *shrinker) removeRuns(count func(*model.Model) int, remove func(m *model.Model, from, to int)) {
	for length := count(s.best.Model) / 2; length > 0; length /= 2 {
		for to := count(s.best.Model); to > 0; to = min(to-length, count(s.best.Model)) {
			s.try(func(m *model.Model) bool {
				remove(m, max(to-length, 0), to)
				return true
			})
		}
	}
}

// fixColumns removes columns at their values in the proved answer, not at
// zero, so that the model stays feasible.
func (s *shrinker) fixColumns(m *model.Model, from, to int) {
	x := s.best.Certificate.Constant().X
	for j := from; j < to; j++ {
		for _, e := range m.Columns[j].Entries {
			row, part := &m.Rows[e.Row], e.Value.Mul(x.At(j))
			row.Lower.Value, row.Upper.Value = row.Lower.Value.Sub(part), row.Upper.Value.Sub(part)
		}
	}
	generate.RemoveColumns(m, from, to)
}

// removePairs tries to delete a row with one of its columns, which keeps a
// basis square where deleting either alone does not. It stops at a success.
func (s *shrinker) removePairs() {
	for j, column := range s.best.Model.Columns {
		for _, e := range column.Entries {
			if s.try(func(m *model.Model) bool {
				generate.RemoveColumns(m, j, j+1)
				generate.RemoveRows(m, e.Row, e.Row+1)
				return !e.Value.IsZero()
			}) {
				return
			}
		}
	}
}

// removeEmpty deletes the columns and rows that a change has left without
// entries, such as the slack of a deleted row. Standard form allows neither.
func removeEmpty(m *model.Model) {
	used := make([]bool, len(m.Rows))
	for j := len(m.Columns) - 1; j >= 0; j-- {
		column := &m.Columns[j]
		column.Entries = slices.DeleteFunc(column.Entries, func(e model.Entry) bool { return e.Value.IsZero() })
		for _, e := range column.Entries {
			used[e.Row] = true
		}
		if len(column.Entries) == 0 {
			generate.RemoveColumns(m, j, j+1)
		}
	}
	for i, isUsed := range slices.Backward(used) {
		if !isUsed {
			generate.RemoveRows(m, i, i+1)
		}
	}
}
