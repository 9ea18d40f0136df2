package lu

import (
	"math"
	"slices"
)

const (
	// A line is long if it has longLength entries, and one in longShare of all
	// that it could have. The second keeps its table in proportion to it.
	longLength, longShare = 1000, 128

	// Making that table takes about as long as tableSearches searches of the line.
	tableSearches = 40

	// lookUpWork is the meter's count for a change through a table.
	lookUpWork = 20
)

// A longLine is a row or column of the kernel that may deserve a table of its entries.
//
// A dense line of a sparse kernel is changed by nearly every pivot, in a few
// places. Searching it each time would make the factorisation quadratic.
type longLine struct {
	searches int
	places   []int32 // by index: where the line has that entry, if it has it
}

// isDueForTable counts a search, and reports whether the caller is to fill in the table, of n places.
func (l *longLine) isDueForTable(n int) bool {
	l.searches++
	if l.searches <= tableSearches {
		return false
	}
	l.searches, l.places = 0, resized(l.places, n)
	return true
}

// isLongColumn reports whether column p is to be changed through its table, by a
// pivot with so many multipliers. If not, the table is dropped.
func (k *kernel) isLongColumn(p int32, multipliers int) bool {
	line, column := &k.longColumns[p], k.column(p)
	switch {
	case len(column) < max(k.longLength, tableSearches*multipliers):
		line.places = nil
	case line.places == nil && line.isDueForTable(len(k.rows)):
		for t, e := range column {
			line.places[e.index] = int32(t)
		}
	}
	return line.places != nil
}

// updateLongColumn is updateColumn through the table. The largest entry is not
// looked for, so from here on k.largest[p] is only a bound on it.
func (k *kernel) updateLongColumn(p, row int32, multipliers []entry) float64 {
	places, s := k.longColumns[p].places, &k.columns[p]
	remove := func(i int32) {
		last := k.entries[s.end-1]
		k.entries[s.start+places[i]], places[last.index] = last, places[i]
		s.end--
	}
	factor := k.entries[s.start+places[row]].value
	remove(row)
	for _, multiplier := range multipliers {
		i, change := multiplier.index, factor*multiplier.value
		if places[i] >= s.count() || k.entries[s.start+places[i]].index != i {
			k.entries = makeRoom(k.entries, s, 1)
			k.entries[s.end], places[i] = entry{index: i}, s.count()
			s.end++
			k.addToRow(i, p)
		}
		e := &k.entries[s.start+places[i]]
		e.value -= change
		k.largest[p] = max(k.largest[p], math.Abs(e.value))
		if math.Abs(e.value) <= dropTolerance*math.Abs(change) {
			k.removeFromRow(i, p)
			remove(i)
		}
	}
	return factor
}

// valueAt returns the entry that column p is known to have in row i.
func (k *kernel) valueAt(i, p int32) float64 {
	column := k.column(p)
	if places := k.longColumns[p].places; places != nil {
		return column[places[i]].value
	}
	return column[find(column, i)].value
}

// findLargest makes k.largest[p] exact again.
func (k *kernel) findLargest(p int32) {
	k.largest[p] = 0
	for _, e := range k.column(p) {
		k.largest[p] = max(k.largest[p], math.Abs(e.value))
	}
}

// removeFromLongRow looks the position up in the row's table. That is not kept up
// while the row is short, so it is only a hint, and is renewed when it has often failed.
func (k *kernel) removeFromLongRow(i, position int32) {
	line, row := &k.longRows[i], k.row(i)
	t := int32(0)
	if line.places != nil {
		t = line.places[position]
	}
	if int(t) >= len(row) || row[t] != position {
		if line.isDueForTable(len(k.columns)) {
			for t, p := range row {
				line.places[p] = int32(t)
			}
		}
		t = int32(slices.Index(row, position))
	}
	row[t] = row[len(row)-1]
	if line.places != nil {
		line.places[row[t]] = t
	}
	k.rows[i].end--
}
