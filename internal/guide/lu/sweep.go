package lu

import "github.com/uso-exact/uso/internal/guide"

// shortLine is the mean length of line up to which a dense solve sweeps all entries.
const shortLine = 10

func (f *Factors) applyLDense(noise level) {
	x, lines, entries := f.work, f.lColumns.lines, f.lColumns.entries
	if f.lColumns.hasShortLines() {
		sweepForwards(x, entries)
		f.solveWork += len(entries)
		return
	}
	for k := f.firstL; k < len(lines); k++ {
		if value := x[k]; noise.below(value) {
			f.subtractLine(value, entries[lines[k].start:lines[k].end])
		}
	}
}

// finishDense is finish without the marks.
func (f *Factors) finishDense(v *Vector, t *triangle, inverse []float64, indexOf []int32, noise level) {
	x := f.work
	if t.hasShortLines() {
		sweepBackwards(x, t.entries)
		f.solveWork += len(t.entries)
	} else {
		for k := len(t.lines) - 1; k >= 0; k-- {
			if value := x[k]; noise.below(value) {
				f.subtractLine(value, t.line(int32(k)))
			}
		}
	}
	f.queue = resized(f.queue, len(x))
	slots, size := f.queue, 0
	for k, value := range x {
		slots[size] = int32(k)
		size += guide.Count(noise.below(value))
	}
	index := resized(v.Index, size)
	for t, k := range slots[:size] {
		value := x[k]
		if inverse != nil {
			value *= inverse[k]
		}
		v.Value[indexOf[k]], index[t] = value, indexOf[k]
	}
	f.solveWork += 2*len(x) + 4*size
	clear(x)
	clear(f.marks)
	v.setSolution(index)
}

// hasShortLines reports whether one loop over all entries, needed or not, beats
// a loop for each line, whose end the processor mispredicts.
func (t *triangle) hasShortLines() bool { return len(t.entries) < shortLine*len(t.lines) }

func sweepForwards(x []float64, entries []entry) {
	for _, e := range entries {
		x[e.index] -= x[e.line] * e.value
	}
}

func sweepBackwards(x []float64, entries []entry) {
	for t := len(entries) - 1; t >= 0; t-- {
		e := &entries[t]
		x[e.index] -= x[e.line] * e.value
	}
}
