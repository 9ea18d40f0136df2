package lu

import (
	"math"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const unpivoted = -1

// Factor factors the basis whose position p holds column basic[p] of a. If the
// basis is singular, it factors the one with the returned replacements instead.
func (f *Factors) Factor(a *sparse.Matrix[float64], basic []int32) (dependent []Dependency) {
	f.eliminate(a, basic)
	dependent = f.replaceDependent()
	f.renumber()
	f.factorWork += float64(40*f.n + 12*(len(f.uRows.entries)+len(f.lColumns.entries)))
	f.reportFactorWork()
	return dependent
}

// eliminate takes all the pivots that it can.
func (f *Factors) eliminate(a *sparse.Matrix[float64], basic []int32) {
	f.reset()
	f.copyByRow(a, basic)
	f.pivotColumnSingletons(a, basic)
	f.firstL = len(f.inverse)
	f.pivotRowSingletons(a, basic)
	if len(f.inverse) < f.n {
		f.kernel.load(f, a, basic)
		f.kernel.eliminate(f)
	}
}

func (f *Factors) reportFactorWork() {
	f.meter(int(f.factorWork - f.reportedWork))
	f.reportedWork = f.factorWork
}

// interrupted is asked now and then: a large kernel can take seconds.
func (f *Factors) interrupted() bool {
	f.reportFactorWork()
	return f.ctx.Err() != nil
}

func (f *Factors) reset() {
	for i := range f.n {
		f.slotOfRow[i], f.slotOfPosition[i] = unpivoted, unpivoted
	}
	f.positionOfSlot, f.inverse, f.retired = f.positionOfSlot[:0], f.inverse[:0], f.retired[:0]
	f.lColumns.reset()
	f.uRows.reset()
	f.etas.reset()
	f.unitPosition = -1
	f.factorWork, f.reportedWork, f.updateWork, f.spikeWork = 0, 0, 0, 0
	f.work = zeroed(f.work, f.n)
	f.marks = zeroed(f.marks, f.n/64+1)
}

// pivot opens the next slot. The entries appended to L and U since the last
// one are its column and row, still indexed by row and by position.
func (f *Factors) pivot(row, position int32, value float64) {
	slot := int32(len(f.inverse))
	f.slotOfRow[row], f.slotOfPosition[position] = slot, slot
	f.rowOfSlot[slot] = row
	f.positionOfSlot = append(f.positionOfSlot, position)
	f.inverse = append(f.inverse, 1/value)
	f.lColumns.endLine()
	f.uRows.endLine()
}

func (f *Factors) copyByRow(a *sparse.Matrix[float64], basic []int32) {
	lines := zeroed(f.byRow.lines, f.n)
	for _, j := range basic {
		for _, i := range a.Index[a.Start[j]:a.Start[j+1]] {
			lines[i].end++
		}
	}
	entries := resized(f.byRow.entries, int(layOut(lines)))
	for p, j := range basic {
		rows, values := a.Column(int(j))
		f.count[p] = int32(len(rows))
		for t, i := range rows {
			l := &lines[i]
			entries[l.end] = entry{index: int32(p), value: values[t]}
			l.end++
		}
	}
	f.byRow = triangle{lines, entries}
	f.uRows.entries = reserved(f.uRows.entries, len(entries))
}

func (f *Factors) pivotColumnSingletons(a *sparse.Matrix[float64], basic []int32) {
	queue, count := f.queue[:0], f.count
	for p, c := range count {
		if c == 1 {
			queue = append(queue, int32(p))
		}
	}
	for head := 0; head < len(queue); head++ {
		p := queue[head]
		if count[p] != 1 {
			continue
		}
		t := a.Start[basic[p]]
		for f.slotOfRow[a.Index[t]] != unpivoted {
			t++
		}
		if !(math.Abs(a.Value[t]) > f.singular) {
			continue
		}
		u := f.uRows.entries
		for _, e := range f.byRow.line(a.Index[t]) {
			if e.index == p {
				continue
			}
			u = append(u, e)
			if count[e.index]--; count[e.index] == 1 {
				queue = append(queue, e.index)
			}
		}
		f.uRows.entries = u
		f.pivot(a.Index[t], p, a.Value[t])
	}
}

// pivotRowSingletons leaves in f.count the number of entries that remain in each row.
func (f *Factors) pivotRowSingletons(a *sparse.Matrix[float64], basic []int32) {
	queue, count := f.queue[:0], f.count
	for i, l := range f.byRow.lines {
		count[i] = l.end - l.start
		if count[i] == 1 && f.slotOfRow[i] == unpivoted {
			queue = append(queue, int32(i))
		}
	}
	for head := 0; head < len(queue); head++ {
		row := queue[head]
		if count[row] != 1 {
			continue
		}
		line := f.byRow.line(row)
		for f.slotOfPosition[line[0].index] != unpivoted {
			line = line[1:]
		}
		p, value := line[0].index, line[0].value
		if !(math.Abs(value) > f.singular) {
			continue
		}
		rows, values := a.Column(int(basic[p]))
		l, inverse := reserved(f.lColumns.entries, len(rows)), 1/value
		for t, i := range rows {
			if i == row || f.slotOfRow[i] != unpivoted {
				continue
			}
			l = append(l, entry{index: i, value: values[t] * inverse})
			if count[i]--; count[i] == 1 {
				queue = append(queue, i)
			}
		}
		f.lColumns.entries = l
		f.pivot(row, p, value)
	}
}

// replaceDependent pairs the positions and rows that elimination left over.
func (f *Factors) replaceDependent() (dependent []Dependency) {
	if len(f.inverse) == f.n {
		return nil
	}
	kept := f.uRows.entries[:0]
	for k := range f.uRows.lines {
		start := len(kept)
		for _, e := range f.uRows.line(int32(k)) {
			if f.slotOfPosition[e.index] != unpivoted {
				kept = append(kept, e)
			}
		}
		f.uRows.lines[k] = span{int32(start), int32(len(kept))}
	}
	f.uRows.entries = kept
	row := 0
	for p, slot := range f.slotOfPosition {
		if slot != unpivoted {
			continue
		}
		for f.slotOfRow[row] != unpivoted {
			row++
		}
		dependent = append(dependent, Dependency{Position: p, Row: row})
		f.pivot(int32(row), int32(p), 1)
	}
	return dependent
}

// renumber indexes L and U by slot and makes their second copies.
func (f *Factors) renumber() {
	for k := int32(f.firstL); int(k) < f.n; k++ {
		line := f.lColumns.line(k)
		for t, e := range line {
			line[t].index, line[t].line = f.slotOfRow[e.index], k
		}
	}
	for t, e := range f.uRows.entries {
		f.uRows.entries[t].index = f.slotOfPosition[e.index]
	}
	f.lRows.transposeOf(&f.lColumns)
	f.uColumns.transposeOf(&f.uRows)
	for t, e := range f.uColumns.entries {
		f.uColumns.entries[t].value *= f.inverse[e.line]
	}
	f.uRowLimit = f.uRowLimit[:f.n]
	for k, l := range f.uRows.lines {
		f.uRowLimit[k] = l.end
	}
}
