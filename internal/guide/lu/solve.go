package lu

import (
	"math"
	"math/bits"

	"github.com/uso-exact/uso/internal/guide"
)

// denseSolveShare is the expected share of non-zeros from which a solve visits
// every slot, and so saves marking them.
const denseSolveShare = 0.2

// A level is a magnitude, in a form that compares faster than floats do.
type level uint64

func levelOf(x float64) level { return level(math.Float64bits(x) << 1) }

// below reports whether the level is below the magnitude of x.
func (l level) below(x float64) bool { return l < levelOf(x) }

// Solve replaces v, indexed by row, with B⁻¹v, indexed by position.
func (f *Factors) Solve(v *Vector) { f.solve(v, false) }

// SolveForUpdate is Solve for the column that the next Update brings in.
func (f *Factors) SolveForUpdate(v *Vector) { f.solve(v, true) }

func (f *Factors) solve(v *Vector, keepSpike bool) {
	noise, dense := f.load(v, f.slotOfRow)
	if dense {
		f.applyLDense(noise)
	} else {
		f.applyL(noise)
	}
	f.applyEtas(noise)
	if keepSpike {
		f.spike = f.gather(f.spike, noise, dense)
	}
	if dense {
		f.finishDense(v, &f.uColumns, f.inverse, f.positionOfSlot, noise)
	} else {
		f.finish(v, &f.uColumns, f.inverse, f.positionOfSlot, noise)
	}
	f.reportSolveWork(len(f.etas.entries) + 3*len(f.retired))
}

// reportSolveWork tells the meter of the solve that has just ended.
func (f *Factors) reportSolveWork(onEtas int) {
	f.meter(f.solveWork + onEtas + 3*len(f.marks))
	f.solveWork = 0
}

// SolveTransposed replaces v, indexed by position, with B⁻ᵀv, indexed by row.
func (f *Factors) SolveTransposed(v *Vector) {
	unit := -1
	if len(v.Index) == 1 && v.Value[v.Index[0]] == 1 {
		unit = int(v.Index[0])
	}
	noise, dense := f.load(v, f.slotOfPosition)
	f.applyUTransposed(noise, dense)
	f.unitPosition = unit
	f.applyEtasTransposed(noise)
	if dense {
		f.finishDense(v, &f.lRows, nil, f.rowOfSlot, noise)
	} else {
		f.finish(v, &f.lRows, nil, f.rowOfSlot, noise)
	}
	f.reportSolveWork(2 * len(f.retired))
}

func mark(marks []uint64, slot int32) { marks[slot>>6] |= 1 << (slot & 63) }

// load moves v into the work vector. It returns the size below which results
// are dropped, and whether the solution is likely to be dense.
func (f *Factors) load(v *Vector, slotOf []int32) (noise level, dense bool) {
	x, marks, largest := f.work, f.marks, 0.0
	for _, i := range v.Index {
		value := v.Value[i]
		if value == 0 {
			continue
		}
		v.Value[i], x[slotOf[i]] = 0, value
		mark(marks, slotOf[i])
		if size := math.Abs(value); size > largest {
			largest = size
		}
	}
	dense = v.density > denseSolveShare || float64(len(v.Index)) > denseSolveShare*float64(f.n)
	return levelOf(dropTolerance * min(largest, 1)), dense
}

func (f *Factors) subtractLine(factor float64, line []entry) {
	x := f.work
	f.solveWork += 8 + len(line)
	for _, e := range line {
		x[e.index] -= factor * e.value
	}
}

func (f *Factors) subtractAndMark(factor float64, line []entry) {
	x, marks := f.work, f.marks
	f.solveWork += 12 + 2*len(line)
	for _, e := range line {
		x[e.index] -= factor * e.value
		mark(marks, e.index)
	}
}

func (f *Factors) applyL(noise level) {
	x, marks := f.work, f.marks
	for w := f.firstL >> 6; w <= f.n>>6; w++ {
		for rest := marks[w]; rest != 0; {
			bit := bits.TrailingZeros64(rest)
			k := int32(w<<6 + bit)
			if value := x[k]; noise.below(value) {
				f.subtractAndMark(value, f.lColumns.line(k))
			}
			rest = marks[w] & (^uint64(1) << (bit & 63))
		}
	}
}

func (f *Factors) applyEtas(noise level) {
	x := f.work
	for t, old := range f.retired {
		sum := x[old] + dot(x, f.etas.line(int32(t)))
		x[old] = 0
		if noise.below(sum) {
			x[f.n+t] = sum
			mark(f.marks, int32(f.n+t))
		}
	}
}

func dot(x []float64, line []entry) float64 {
	var even, odd float64
	t := 1
	for ; t < len(line); t += 2 {
		even += line[t-1].value * x[line[t-1].index]
		odd += line[t].value * x[line[t].index]
	}
	if t == len(line) {
		even += line[t-1].value * x[line[t-1].index]
	}
	return even + odd
}

func (f *Factors) applyEtasTransposed(noise level) {
	x := f.work
	for t := len(f.retired) - 1; t >= 0; t-- {
		value := x[f.n+t]
		x[f.n+t] = 0
		if noise.below(value) {
			x[f.retired[t]] = value
			mark(f.marks, f.retired[t])
			f.subtractAndMark(-value, f.etas.line(int32(t)))
		}
	}
}

// gather lists the non-zeros of the work vector, in the array of list.
func (f *Factors) gather(list []entry, noise level, dense bool) []entry {
	x := f.work
	list = resized(list, len(x))
	size := 0
	if dense {
		for k, value := range x {
			list[size] = entry{index: int32(k), value: value}
			size += guide.Count(noise.below(value))
		}
		return list[:size]
	}
	for w, rest := range f.marks {
		for ; rest != 0; rest &= rest - 1 {
			k := w<<6 + bits.TrailingZeros64(rest)
			list[size] = entry{index: int32(k), value: x[k]}
			size += guide.Count(noise.below(x[k]))
		}
	}
	return list[:size]
}

// applyUTransposed also lists its result in f.unitRow.
func (f *Factors) applyUTransposed(noise level, dense bool) {
	x, marks := f.work, f.marks
	list := resized(f.unitRow, len(x))[:0]
	if dense {
		for k, value := range x {
			if noise.below(value) {
				value *= f.inverse[k]
				x[k], list = value, append(list, entry{index: int32(k), value: value})
				f.subtractLine(value, f.uRows.line(int32(k)))
			} else {
				x[k] = 0
			}
		}
		f.unitRow = list
		return
	}
	for w := range marks {
		for rest := marks[w]; rest != 0; {
			bit := bits.TrailingZeros64(rest)
			k := int32(w<<6 + bit)
			if value := x[k]; noise.below(value) {
				value *= f.inverse[k]
				x[k], list = value, append(list, entry{index: k, value: value})
				f.subtractAndMark(value, f.uRows.line(k))
			} else {
				x[k] = 0
			}
			rest = marks[w] & (^uint64(1) << (bit & 63))
		}
	}
	f.unitRow = list
}

// finish substitutes backwards through t, whose diagonal has the given inverse
// or is 1, and moves the result from the work vector to v.
func (f *Factors) finish(v *Vector, t *triangle, inverse []float64, indexOf []int32, noise level) {
	x, marks, index := f.work, f.marks, v.Index[:0]
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			bit := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << (bit & 63)
			k := int32(w<<6 + bit)
			value := x[k]
			x[k] = 0
			if !noise.below(value) {
				continue
			}
			f.subtractAndMark(value, t.line(k))
			if inverse != nil {
				value *= inverse[k]
			}
			v.Value[indexOf[k]], index = value, append(index, indexOf[k])
		}
	}
	v.setSolution(index)
}

func (v *Vector) setSolution(index []int32) {
	const memory = 8 // about how many solves the running mean spans
	v.Index = index
	v.density += (float64(len(index))/float64(len(v.Value)+1) - v.density) / memory
}
