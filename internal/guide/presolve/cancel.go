package presolve

import (
	"context"
	"slices"
)

// shortestCancelled is the length of the shortest equation worth subtracting from other rows.
const shortestCancelled = 6

// cancelEquations subtracts each equation from the rows that contain a multiple
// of it, which makes them shorter and often lets other reductions remove them.
//
// The way back keeps every state and mends the equation's multiplier. That is
// an optimal basis unless the equation is basic, when a few pivots are left to do.
func (r *reducer) cancelEquations(ctx context.Context) {
	outdated := make([]bool, len(r.lines)) // rows that still hold cancelled elements
	var containing []element
	for i := r.n; int(i) < len(r.lines) && r.active() && ctx.Err() == nil; i++ {
		if r.removed[i] || outdated[i] || r.length[i] < shortestCancelled || !r.isEquation(i) {
			continue
		}
		containing = r.rowsContaining(i, containing[:0])
		if len(containing) > 0 {
			r.cancel(i, containing, outdated)
		}
	}
	r.rebuildRows(outdated)
}

// rowsContaining lists the other rows that contain a multiple of row i, each with its factor.
func (r *reducer) rowsContaining(i int32, rows []element) []element {
	line := r.line(i)
	// Each such row is in every column of row i, so the shortest has the fewest to try.
	first := slices.MinFunc(line, func(a, b element) int { return int(r.length[a.entry] - r.length[b.entry]) })
	for _, e := range r.line(first.entry) {
		if e.entry != i && r.length[e.entry] >= r.length[i] {
			rows = append(rows, element{e.entry, e.value / first.value})
		}
	}
	// Neighbouring columns are often alike, so the last one sorts out the most.
	for t := len(line) - 1; t >= 0 && len(rows) > 0; t-- {
		column := r.line(line[t].entry)
		r.scatter(column)
		rows = slices.DeleteFunc(rows, func(row element) bool {
			at := r.place[row.entry]
			return at == 0 || !nearlyEqual(row.value*line[t].value, column[at-1].value)
		})
		r.unscatter(column)
	}
	return rows
}

// cancel subtracts equation i from the rows that contain it, in the columns' lines only.
func (r *reducer) cancel(i int32, containing []element, outdated []bool) {
	r.subtracted[i] = true
	for _, row := range containing {
		r.steps.push(step{kind: cancelledEquation, row: i, partner: row})
		r.shiftRow(row.entry, row.value*r.lower[i])
		r.length[row.entry] -= r.length[i]
		r.place[row.entry], outdated[row.entry] = 1, true
		r.touch(row.entry)
	}
	for _, e := range r.line(i) {
		j := e.entry
		r.lines[j] = slices.DeleteFunc(r.line(j), func(e element) bool { return r.place[e.entry] != 0 })
		r.length[j] = int32(len(r.lines[j]))
		r.touch(j)
	}
	r.unscatter(containing)
}

func (r *reducer) rebuildRows(outdated []bool) {
	if !slices.Contains(outdated, true) {
		return
	}
	for i, stale := range outdated {
		if stale {
			r.lines[i] = r.lines[i][:0]
		}
	}
	for j := range r.n {
		if r.removed[j] {
			continue
		}
		for _, e := range r.line(j) {
			if outdated[e.entry] {
				r.lines[e.entry] = append(r.lines[e.entry], element{j, e.value})
			}
		}
	}
}
