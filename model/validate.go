package model

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

// ErrInvalid is wrapped by the errors of [Model.Validate].
var ErrInvalid = errors.New("invalid model")

// Validate reports the first rule of [Model] that m breaks.
func (m *Model) Validate() error {
	if m == nil {
		return fmt.Errorf("%w: nil", ErrInvalid)
	}
	err := checkNames("column", len(m.Columns), func(j int) string { return m.Columns[j].Name })
	if err == nil {
		err = checkNames("row", len(m.Rows), func(i int) string { return m.Rows[i].Name })
	}
	if err == nil {
		err = m.checkEntries()
	}
	if err == nil {
		err = m.checkQuadratic()
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	return nil
}

func checkNames(kind string, count int, nameOf func(int) string) error {
	seen := make(map[string]struct{}, count)
	for k := range count {
		name := nameOf(k)
		seen[name] = struct{}{}
		switch {
		case name == "":
			return fmt.Errorf("%s %d has no name", kind, k)
		case !utf8.ValidString(name):
			return fmt.Errorf("the %s name %q is not UTF-8", kind, name)
		case len(seen) == k:
			return fmt.Errorf("two %ss are named %q", kind, name)
		}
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

func (m *Model) checkQuadratic() error {
	seen := make(map[[2]int]struct{}, len(m.Quadratic))
	for k, q := range m.Quadratic {
		low, high := min(q.I, q.J), max(q.I, q.J)
		if low < 0 || high >= len(m.Columns) {
			return fmt.Errorf("the quadratic entry (%d, %d) is outside the %d columns", q.I, q.J, len(m.Columns))
		}
		seen[[2]int{low, high}] = struct{}{}
		if len(seen) == k {
			return fmt.Errorf("the quadratic entry of %q and %q is given twice", m.Columns[low].Name, m.Columns[high].Name)
		}
	}
	return nil
}
