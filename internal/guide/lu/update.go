package lu

import "math"

const (
	// updateTolerance is how far, relatively, two computations of a pivot may differ.
	updateTolerance = 1e-7

	// maxUpdates bounds the rounding errors that updates gather. A large basis
	// is allowed more, since each touches a small part of it.
	// It gets one more for every rowsPerUpdate rows.
	maxUpdates, rowsPerUpdate = 400, 64

	// Fresh factors cost more than their own work, since the caller then recomputes
	// its point: refactorShare times as much, and refactorWork besides.
	refactorShare, refactorWork = 1.5, 2000
)

// Update replaces the column at a position by the one last given to
// SolveForUpdate, whose solution had the value pivot there. If it reports
// false, the factors have lost accuracy and Factor must be called next.
func (f *Factors) Update(position int, pivot float64) (stable bool) {
	old, slot := f.slotOfPosition[position], int32(len(f.inverse))
	diagonal := f.addEta(position)
	expected := pivot / f.inverse[old]
	f.retire(old)

	f.slotOfPosition[position] = slot
	f.positionOfSlot = append(f.positionOfSlot, int32(position))
	f.inverse = append(f.inverse, 1/diagonal)
	f.work = append(f.work, 0)
	if len(f.work)>>6 == len(f.marks) {
		f.marks = append(f.marks, 0)
	}
	f.uRows.lines, f.uRowLimit = append(f.uRows.lines, span{}), append(f.uRowLimit, 0)
	f.addSpike(old, slot)

	f.meter(15*len(f.spike) + 5*len(f.unitRow))
	// The cost model: an iteration has three solves, and the denser a spike, the more of them meet it.
	f.spikeWork += float64(len(f.spike)) * min(1, 0.1+4*float64(len(f.spike))/float64(f.n))
	f.updateWork = 3 * (f.spikeWork + float64(len(f.etas.entries)+6*len(f.retired)))
	return diagonal != 0 && math.Abs(diagonal-expected) <= updateTolerance*math.Abs(expected)
}

// Stale reports whether factoring afresh would now be cheaper than going on.
// The cost of a solve grows about linearly with the updates, so the cost per
// update is least when the total of that growth has reached that of factoring.
func (f *Factors) Stale() bool {
	updates := len(f.retired)
	return updates >= maxUpdates+f.n/rowsPerUpdate || f.updateWork*float64(updates)/2 > refactorShare*f.factorWork+refactorWork
}

// addEta records the combination of rows of U that clears the position's row
// but for its diagonal, and returns what it makes of the spike.
func (f *Factors) addEta(position int) (diagonal float64) {
	x, old := f.work, f.slotOfPosition[position]
	if f.unitPosition != position {
		x[old] = 1
		mark(f.marks, old)
		f.applyUTransposed(levelOf(dropTolerance), false)
		clear(f.marks)
	}
	f.unitPosition = -1
	scale := 1 / f.inverse[old]
	etas := reserved(f.etas.entries, len(f.unitRow))
	for _, e := range f.unitRow {
		x[e.index] = scale * e.value
		if e.index != old {
			etas = append(etas, entry{index: e.index, value: scale * e.value})
		}
	}
	f.etas.entries, f.retired = etas, append(f.retired, old)
	f.etas.endLine()
	diagonal = dot(x, f.spike)
	for _, e := range f.unitRow {
		x[e.index] = 0
	}
	return diagonal
}

// retire takes a slot's row and column out of U.
func (f *Factors) retire(slot int32) {
	for _, e := range f.uColumns.line(slot) {
		f.uRows.remove(e.index, slot)
	}
	for _, e := range f.uRows.line(slot) {
		f.uColumns.remove(e.index, slot)
	}
	f.uColumns.lines[slot], f.uRows.lines[slot] = span{}, span{}
}

func (t *triangle) remove(k, index int32) {
	line := t.line(k)
	line[find(line, index)] = line[len(line)-1]
	line[len(line)-1].value = 0 // a sweep still passes over it
	t.lines[k].end--
}

// addSpike makes the spike, without the retired slot's element, the last column of U.
func (f *Factors) addSpike(old, slot int32) {
	column, start := reserved(f.uColumns.entries, len(f.spike)), len(f.uColumns.entries)
	for _, e := range f.spike {
		if e.index == old {
			continue
		}
		column = append(column, entry{e.index, slot, e.value * f.inverse[slot]})
		row := &f.uRows.lines[e.index]
		if row.end == f.uRowLimit[e.index] {
			s := segment{row.start, row.end, row.end}
			f.uRows.entries = makeRoom(f.uRows.entries, &s, 1)
			*row, f.uRowLimit[e.index] = span{s.start, s.end}, s.limit
		}
		f.uRows.entries[row.end] = entry{index: slot, value: e.value}
		row.end++
	}
	f.uColumns.entries = column
	f.uColumns.lines = append(f.uColumns.lines, span{int32(start), int32(len(column))})
}
