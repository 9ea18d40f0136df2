package worker

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A matrix has its values at the places (I, J), or row by row if those are absent.
type matrix struct {
	Values array `json:"values"`
	I      array `json:"i"`
	J      array `json:"j"`
}

// triplets are a matrix with the place of each value.
type triplets struct {
	rows   int
	i, j   []int32
	values []rational.Number
}

// fillColumns enters blocks that lie one below the other. Values that share a place are added.
func fillColumns(columns []model.Column, blocks []triplets) {
	// A cursor is small, so that entries in any order are placed without a miss of the cache.
	type cursor struct{ start, end, lastRow int }
	cursors, total := make([]cursor, len(columns)), 0
	for _, t := range blocks {
		for _, j := range t.j {
			cursors[j].end++
		}
	}
	for j, c := range cursors {
		cursors[j] = cursor{total, total, -1}
		total += c.end
	}
	entries, firstRow := make([]model.Entry, total), 0
	for _, t := range blocks {
		// Taken in the order of their rows, entries that share a place meet at the end of their column.
		for _, k := range orderOf(t.i, t.rows) {
			c, row, value := &cursors[t.j[k]], firstRow+int(t.i[k]), t.values[k]
			if c.lastRow == row {
				c.end--
				c.lastRow, value = -1, value.Add(entries[c.end].Value)
			}
			if !value.IsZero() {
				entries[c.end], c.lastRow = model.Entry{Row: row, Value: value}, row
				c.end++
			}
		}
		firstRow += t.rows
	}
	for j, c := range cursors {
		columns[j].Entries = entries[c.start:c.end:c.end]
	}
}

// orderOf returns the positions of the keys, which are below limit, sorted by key.
func orderOf(keys []int32, limit int) []int32 {
	return sparse.Collect(len(keys), limit, func(add func(int, int, struct{})) {
		for k, key := range keys {
			add(k, int(key), struct{}{})
		}
	}).Index
}

func (d decoder) triplets(a matrix, rows, columns int) (t triplets, err error) {
	t.rows = rows
	if t.values, err = d.numbers(a.Values); err != nil {
		return t, fmt.Errorf("values: %w", err)
	}
	if a.I.isAbsent() && a.J.isAbsent() {
		if len(t.values) != rows*columns {
			return t, fmt.Errorf("%d values for a dense %d×%d matrix", len(t.values), rows, columns)
		}
		t.i, t.j = make([]int32, len(t.values)), make([]int32, len(t.values))
		for k := range t.values {
			t.i[k], t.j[k] = int32(k/columns), int32(k%columns)
		}
		return t, nil
	}
	var iErr, jErr error
	t.i, iErr = d.indices(a.I, rows)
	t.j, jErr = d.indices(a.J, columns)
	if err := cmp.Or(within("i", iErr), within("j", jErr)); err != nil {
		return t, err
	}
	if len(t.i) != len(t.values) || len(t.j) != len(t.values) {
		return t, errors.New("i, j and values differ in length")
	}
	return t, nil
}
