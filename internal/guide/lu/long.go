package lu

import (
	"math"
	"slices"
)

const (
	// From longLength entries on, a search of a line takes longer than a look-up in a map.
	longLength = 1000

	// Making that map takes as long as mapSearches searches.
	mapSearches = 40

	// lookUpWork is the meter's count for a change through a map.
	lookUpWork = 60
)

// A longLine is a row or column of the kernel that may deserve a map of its entries.
//
// A dense line of a sparse kernel is changed by nearly every pivot, in a few
// places. Searching it each time would make the factorisation quadratic.
type longLine struct {
	searches int
	places   map[int32]int32 // of its entries, by their indices
}

// isWorthMapping counts a search, and reports whether the line has a map, perhaps an empty one.
func (l *longLine) isWorthMapping(length int) bool {
	l.searches++
	if l.places == nil && l.searches > mapSearches {
		l.places = make(map[int32]int32, length)
	}
	return l.places != nil
}

// isLongColumn reports whether column p is to be changed through its map, by a
// pivot with so many multipliers. If not, the map is dropped.
func (k *kernel) isLongColumn(p int32, multipliers int) bool {
	line, column := &k.longColumns[p], k.column(p)
	if len(column) < max(longLength, mapSearches*multipliers) {
		if line.searches > 0 {
			*line = longLine{}
		}
		return false
	}
	if !line.isWorthMapping(len(column)) {
		return false
	}
	for t := len(line.places); t < len(column); t++ {
		line.places[column[t].index] = int32(t)
	}
	return true
}

// updateLongColumn is updateColumn through the map. The largest entry is not
// looked for, so from here on k.largest[p] is only a bound on it.
func (k *kernel) updateLongColumn(p, row int32, multipliers []entry) float64 {
	places, s := k.longColumns[p].places, &k.columns[p]
	remove := func(i int32) {
		t, last := places[i], k.entries[s.end-1]
		k.entries[s.start+t], places[last.index] = last, t
		delete(places, i)
		s.end--
	}
	factor := k.entries[s.start+places[row]].value
	remove(row)
	for _, multiplier := range multipliers {
		i, change := multiplier.index, factor*multiplier.value
		t, isThere := places[i]
		if !isThere {
			k.entries = makeRoom(k.entries, s, 1)
			t = s.count()
			k.entries[s.end], places[i] = entry{index: i}, t
			s.end++
			k.addToRow(i, p)
		}
		e := &k.entries[s.start+t]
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

// removeFromLongRow looks the position up in the row's map. Rows change in other
// ways too, so the map is only a hint, and is renewed when it has often failed.
func (k *kernel) removeFromLongRow(i, position int32) {
	line, row := &k.longRows[i], k.row(i)
	t := line.places[position]
	if int(t) >= len(row) || row[t] != position {
		if line.isWorthMapping(len(row)) && line.searches > mapSearches {
			line.searches = 0
			for t, p := range row {
				line.places[p] = int32(t)
			}
		}
		t = int32(slices.Index(row, position))
	}
	last := row[len(row)-1]
	row[t] = last
	if line.places != nil {
		line.places[last] = t
	}
	k.rows[i].end--
}
