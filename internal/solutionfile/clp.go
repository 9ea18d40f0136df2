package solutionfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const clpHeader = " - objective value"

// A clpEntry is one line "index name value dual" of a row or a column.
type clpEntry struct {
	line, index       int
	name, value, dual string
}

// readCLP reads what the command "solution" of CLP and CBC writes.
func readCLP(r *reader) error {
	r.begin(style{
		format: "CLP/CBC", precision: precision{digits: 8, floor: tenTo(-8)},
		rows: []numbering{{prefix: "cons"}}, splitsColumns: true,
	})
	var entries []clpEntry
	err := r.eachLine(func(line string) error {
		if r.status == Unstated {
			return r.readCLPHeader(line)
		}
		index, rest := cutField(strings.TrimPrefix(line, "**")) // the mark of a violated bound
		number, err := strconv.Atoi(index)
		name, fields, ok := cutFields(rest, 2)
		if err != nil || !ok {
			return unexpected(line)
		}
		entries = append(entries, clpEntry{r.line, number, name, fields[0], fields[1]})
		return nil
	})
	if err != nil {
		return err
	}
	r.x.open()
	r.restoreCLPNames(entries)
	rowCount := r.countCLPRows(entries)
	for k, entry := range entries {
		r.line = entry.line
		if k < rowCount {
			err = cmp.Or(r.duals.set(entry.name, entry.dual), r.activities.set(entry.name, entry.value))
		} else {
			err = cmp.Or(r.x.set(entry.name, entry.value), r.reducedCosts.set(entry.name, entry.dual))
		}
		if err != nil {
			return err
		}
	}
	r.keepPartialDuals() // a row is left out for its zero value, whatever its dual
	return nil
}

func (r *reader) readCLPHeader(line string) error {
	status, objective, _ := strings.Cut(line, clpHeader)
	r.status = statusOf(status)
	switch r.status {
	case Optimal:
		return r.setObjective(objective)
	case Unbounded: // its word for the status that its manual calls dual infeasible
		r.status = DualInfeasible
	}
	return nil
}

// restoreCLPNames undoes CLP's renaming. If its LP reader dislikes one column's
// name it calls them all x0, x1 and so on, and a model without names has C0000000.
func (r *reader) restoreCLPNames(entries []clpEntry) {
	isRenamed := func(e clpEntry) bool { return e.name == "x"+strconv.Itoa(e.index) }
	isStranger := func(e clpEntry) bool { return isRenamed(e) && !r.columns.has(e.name) }
	keptItsName := func(e clpEntry) bool { return !isRenamed(e) && r.columns.has(e.name) }
	allRenamed := slices.ContainsFunc(entries, isStranger) && !slices.ContainsFunc(entries, keptItsName)
	for k, e := range entries {
		hasNoName := hasPrefix(e.name, "C0", "R0") && !r.columns.has(e.name) && !r.rows.has(e.name)
		switch {
		case e.index < 0:
		case allRenamed && isRenamed(e), hasNoName && e.name == fmt.Sprintf("C%07d", e.index):
			entries[k].name = cmp.Or(r.statedColumnName(e.index), e.name)
		case hasNoName && e.name == fmt.Sprintf("R%07d", e.index) && e.index < len(r.rows.own):
			entries[k].name = r.rows.own[e.index]
		}
	}
}

// statedColumnName returns the name of the column that the solver saw at a position, or "".
func (r *reader) statedColumnName(position int) string {
	if columns := cmp.Or(r.options.Stated, r.model).Columns; position < len(columns) {
		return columns[position].Name
	}
	return ""
}

// countCLPRows returns how many entries are rows. If there are any they come
// first, and nothing but the index, which starts again, marks their end.
func (r *reader) countCLPRows(entries []clpEntry) int {
	count := 0
	for count < len(entries) && r.rows.has(entries[count].name) {
		if count > 0 && entries[count].index <= entries[count-1].index {
			return count
		}
		count++
	}
	if count > 0 && count < len(entries) && entries[count].index <= entries[count-1].index {
		return count
	}
	// The index only rises, so a name that could be either is a column's.
	for count > 0 && r.columns.has(entries[count-1].name) {
		count--
	}
	return count
}
