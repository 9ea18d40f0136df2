package lu

import "math"

// searchLimit is how many rows and columns Markowitz's search looks at once it has a pivot.
const searchLimit = 4

// search returns a stable pivot that promises little fill, or none.
func (k *kernel) search(threshold, singular float64) (row, position int32) {
	row, position = none, none
	best, searched := math.MaxInt, 0
	for count := 1; count <= max(k.liveRows, k.liveColumns); count++ {
		for p := k.byColumnCount.First(count); p != none; p = k.byColumnCount.Next(p) {
			if k.longColumns[p].places != nil {
				k.findLargest(p)
			}
			least := max(threshold*k.largest[p], singular)
			for _, e := range k.column(p) {
				fill := (count - 1) * int(k.rows[e.index].count()-1)
				if fill < best && math.Abs(e.value) >= least {
					row, position, best = e.index, p, fill
				}
			}
			searched++
			if row != none && (searched >= searchLimit || best <= (count-1)*(count-1)) {
				return row, position
			}
		}
		for next := k.byRowCount.First(count); next != none; {
			i := next
			next = k.byRowCount.Next(i)
			for _, p := range k.row(i) {
				fill := (count - 1) * int(k.columns[p].count()-1)
				if fill >= best {
					continue
				}
				size := math.Abs(k.valueAt(i, p))
				if size >= threshold*k.largest[p] && size >= singular {
					row, position, best = i, p, fill
				}
			}
			if row == none { // a row without a stable pivot stays out of the search until it changes
				k.byRowCount.Remove(i)
				k.byRowCount.Insert(i, 0)
			}
			searched++
			if row != none && (searched >= searchLimit || best <= count*(count-1)) {
				return row, position
			}
		}
	}
	return row, position
}

// find returns the place of an index that line is known to hold.
func find(line []entry, index int32) int {
	t := 0
	for line[t].index != index {
		t++
	}
	return t
}

// discardVanished empties the columns of which only noise is left. The search
// would otherwise try them again before every pivot.
func (k *kernel) discardVanished() {
	for _, p := range k.vanished {
		k.byColumnCount.Remove(p)
		for _, e := range k.column(p) {
			k.removeFromRow(e.index, p)
			k.byRowCount.Remove(e.index)
			k.listRow(e.index)
		}
		k.nonzeros -= int(k.columns[p].count())
		k.columns[p].end = k.columns[p].start
		k.liveColumns--
	}
	k.vanished = k.vanished[:0]
}

// listRow puts a row in the bucket of its count, unless it has run empty.
func (k *kernel) listRow(i int32) {
	if count := k.rows[i].count(); count > 0 {
		k.byRowCount.Insert(i, count)
	} else {
		k.liveRows--
	}
}
