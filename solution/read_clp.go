package solution

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const clpHeading = " - objective value"

// A clpEntry is one line "index name value dual" of a row or a column.
type clpEntry struct {
	line, index       int
	name, value, dual string
}

// readCLP reads what the command "solution" of CLP and CBC writes.
func readCLP(r *reader) {
	r.style = style{
		format: clpFormat, digits: 8, floor: tenTo(-8), rowNames: []numbering{{prefix: "cons"}}, splitsColumns: true,
	}
	var entries []clpEntry
	r.eachLine(func(line string) {
		if r.status == Unstated {
			status, objective, _ := strings.Cut(line, clpHeading)
			r.status = rayStatusOf(status)
			if r.status == Optimal {
				r.setObjective(objective)
			}
			return
		}
		number, rest := cutFirst(strings.TrimPrefix(line, "**")) // the mark of a violated bound
		index, err := strconv.Atoi(number)
		name, value, dual := cutLastTwo(rest)
		if err != nil || name == "" {
			r.unexpected(line)
		}
		entries = append(entries, clpEntry{r.Line, index, name, value, dual})
	})
	r.x.open()
	r.restoreCLPNames(entries)
	rowCount := r.countCLPRows(entries)
	for k, entry := range entries {
		r.Line = entry.line
		if k < rowCount {
			r.duals.set(entry.name, entry.dual)
			r.activities.set(entry.name, entry.value)
		} else {
			r.x.set(entry.name, entry.value)
			r.reducedCosts.set(entry.name, entry.dual)
		}
	}
	r.duals.isDetail = r.duals.isPartial() // a row is left out for its zero value, whatever its dual
}

// restoreCLPNames undoes CLP's renaming. If its LP reader dislikes one column's
// name it calls them all x0, x1 and so on, and a model without names has C0000000.
func (r *reader) restoreCLPNames(entries []clpEntry) {
	isRenamed := func(e clpEntry) bool { return e.name == "x"+strconv.Itoa(e.index) }
	isStranger := func(e clpEntry) bool { return isRenamed(e) && !r.columns.has(e.name) }
	keptItsName := func(e clpEntry) bool { return !isRenamed(e) && r.columns.has(e.name) }
	allRenamed := slices.ContainsFunc(entries, isStranger) && !slices.ContainsFunc(entries, keptItsName)
	columns := r.statedColumns()
	for k, e := range entries {
		hasNoName := hasPrefix(e.name, "C0", "R0") && !r.columns.has(e.name) && !r.rows.has(e.name)
		isColumn := allRenamed && isRenamed(e) || hasNoName && e.name == fmt.Sprintf("C%07d", e.index)
		switch {
		case e.index < 0:
		case isColumn && e.index < len(columns):
			entries[k].name = columns[e.index].Name
		case hasNoName && e.name == fmt.Sprintf("R%07d", e.index) && e.index < len(r.rows.own):
			entries[k].name = r.rows.own[e.index]
		}
	}
}

// countCLPRows returns how many entries are rows. If there are any they come
// first, and nothing but the index, which starts again, marks their end.
func (r *reader) countCLPRows(entries []clpEntry) int {
	count := 0
	for count < len(entries) && r.rows.has(entries[count].name) {
		count++
		if count < len(entries) && entries[count].index <= entries[count-1].index {
			return count
		}
	}
	// The index only rises, so a name that could be either is a column's.
	for count > 0 && r.columns.has(entries[count-1].name) {
		count--
	}
	return count
}
