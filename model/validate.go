package model

import (
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
	"unicode/utf8"
)

// ErrInvalid is wrapped by the errors of [Model.Validate].
var ErrInvalid = errors.New("invalid model")

// Validate reports the first rule of [Model] that m breaks.
func (m *Model) Validate() error {
	if m == nil {
		return fmt.Errorf("%w: nil", ErrInvalid)
	}
	err := cmp.Or(
		checkNames("column", len(m.Columns), func(j int) string { return m.Columns[j].Name }),
		checkNames("row", len(m.Rows), func(i int) string { return m.Rows[i].Name }),
		m.checkEntries(),
		m.checkQuadratic(),
	)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	return nil
}

// checkNames keeps only the names' hashes, in an open table. Every solve and every
// check validates its model, and a map of the names would take a tenth of a quick one.
func checkNames(kind string, count int, nameOf func(int) string) error {
	seed, hashes := maphash.MakeSeed(), make([]uint32, 2*count)
	for k := range count {
		name := nameOf(k)
		switch {
		case name == "":
			return fmt.Errorf("%s %d has no name", kind, k)
		case !utf8.ValidString(name):
			return fmt.Errorf("the %s name %q is not UTF-8", kind, name)
		}
		hash := maphash.String(seed, name)
		at, tag := int(hash>>32*uint64(len(hashes))>>32), uint32(hash)|1
		for hashes[at] != 0 && hashes[at] != tag {
			at = (at + 1) % len(hashes)
		}
		for earlier := 0; hashes[at] == tag && earlier < k; earlier++ {
			if nameOf(earlier) == name {
				return fmt.Errorf("two %ss are named %q", kind, name)
			}
		}
		hashes[at] = tag
	}
	return nil
}

func (m *Model) checkEntries() error {
	lastColumn := make([]int, len(m.Rows))
	for j := range m.Columns {
		column := &m.Columns[j]
		for _, e := range column.Entries {
			if e.Row < 0 || e.Row >= len(m.Rows) {
				return fmt.Errorf("column %q has an entry in row %d of %d", column.Name, e.Row, len(m.Rows))
			}
			if lastColumn[e.Row] == j+1 {
				return fmt.Errorf("column %q has two entries in row %q", column.Name, m.Rows[e.Row].Name)
			}
			lastColumn[e.Row] = j + 1
		}
	}
	return nil
}

// checkQuadratic groups the entries by their lower index, which on a large Q is
// many times quicker than a map of the pairs.
func (m *Model) checkQuadratic() error {
	if len(m.Quadratic) == 0 {
		return nil
	}
	n := len(m.Columns)
	next := make([]int, n+2)
	for k := range m.Quadratic {
		q := &m.Quadratic[k]
		if min(q.I, q.J) < 0 || max(q.I, q.J) >= n {
			return fmt.Errorf("the quadratic entry (%d, %d) is outside the %d columns", q.I, q.J, n)
		}
		next[min(q.I, q.J)+2]++
	}
	for j := 2; j < len(next); j++ {
		next[j] += next[j-1]
	}
	highs := make([]int32, len(m.Quadratic))
	for k := range m.Quadratic {
		q := &m.Quadratic[k]
		place := &next[min(q.I, q.J)+1]
		highs[*place] = int32(max(q.I, q.J))
		*place++
	}
	lastLow := make([]int, n)
	for low := range n {
		for _, high := range highs[next[low]:next[low+1]] {
			if lastLow[high] == low+1 {
				return fmt.Errorf("the quadratic entry of %q and %q is given twice",
					m.Columns[low].Name, m.Columns[high].Name)
			}
			lastLow[high] = low + 1
		}
	}
	return nil
}
