package padic

import (
	"context"
	"math"
	"slices"
)

// An equation is dense, and gets an index, if it is longer than denseLength and
// than denseRatio times the mean, so that searching it would dominate a pivot.
// It must also hold one in denseShare of all unknowns, which bounds the memory
// of the indices.
const denseLength, denseRatio, denseShare = 200, 20, 256

// Dense loops take over once a pivot makes more than smallFill updates, one entry
// in filledShare of the active matrix is not zero, and the pivot changes one in
// changedShare. A dense update costs at most a tenth of a sparse one, and the
// matrix only gets fuller from there.
const smallFill, filledShare, changedShare = 64, 5, 60

// An activeMatrix is the part of an elimination in which pivots cause fill.
type activeMatrix struct {
	*elimination
	holders  [][]int32 // by unknown: equations that hold it, or did before they were retired
	rows     buckets   // active equations by their number of active unknowns
	columns  buckets   // active unknowns by their number of active equations
	nonzeros int
	cost     int // of the pivots so far, counted in rough nanoseconds

	place  []int32 // by unknown: 1 + its place in the pivot equation, or 0
	seen   []int32 // by place in the pivot equation: the last equation found to hold it
	change []int32 // by place in the pivot equation: the holders that it has gained

	// One pivot can cancel an unknown in thousands of equations, so they leave its holders together.
	cancelled   [][]int32 // by place in the pivot equation: the holders that it has lost
	isCancelled []bool    // by equation; all false between two uses

	// Nearly every pivot changes a dense equation, so searching it would take
	// quadratic time. This is place for each of those, and nil for the others.
	densePlace [][]int32
}

func (e *elimination) isComplete() bool { return len(e.pivots) == cap(e.pivots) }

// finish eliminates the unused lines.
func (e *elimination) finish(ctx context.Context) error {
	if e.isComplete() {
		return ctx.Err()
	}
	_, err := newActiveMatrix(e).eliminate(ctx, math.MaxInt)
	return err
}

// eliminate pivots by Markowitz's rule, and reports whether it came to the end.
// It stops once its cost in all is set to pass the limit.
func (e *activeMatrix) eliminate(ctx context.Context, limit int) (bool, error) {
	const pivotCost, updateCost = 300, 40 // nanoseconds
	for e.rows.size > 0 && e.columns.size > 0 {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		equation, unknown, fill := e.choosePivot()
		area, left := e.rows.size*e.columns.size, min(e.rows.size, e.columns.size)
		if fill > smallFill && filledShare*e.nonzeros > area && changedShare*fill > area {
			if e.cost+area*left/3 > limit {
				return false, nil
			}
			return true, e.finishDense(ctx)
		}
		// Later pivots are seldom cheaper.
		cost := pivotCost + updateCost*fill
		if e.cost+cost*left > limit {
			return false, nil
		}
		e.pivotOn(equation, unknown)
		e.cost += cost
	}
	return true, nil
}

func newActiveMatrix(elimination *elimination) *activeMatrix {
	m, n := len(elimination.used[equations]), len(elimination.used[unknowns])
	e := &activeMatrix{
		elimination: elimination, rows: newBuckets(m, n), columns: newBuckets(n, m), holders: make([][]int32, n),
		place: make([]int32, n), seen: make([]int32, n), change: make([]int32, n), densePlace: make([][]int32, m),
		isCancelled: make([]bool, m),
	}
	for i := range int32(m) {
		if e.used[equations][i] {
			continue
		}
		e.keepActivePart(i)
		index := e.upper[i].index
		e.rows.set(i, len(index))
		e.nonzeros += len(index)
		for _, j := range index {
			e.holders[j] = append(e.holders[j], i)
		}
	}
	for j, holders := range e.holders {
		e.columns.set(int32(j), len(holders))
	}
	return e
}

// indexIfDense gives equation i its densePlace once it is dense, from the start or by fill.
func (e *activeMatrix) indexIfDense(i int32) {
	index, n := e.upper[i].index, len(e.holders)
	if len(index) <= denseLength || e.densePlace[i] != nil ||
		len(index) <= max(denseRatio*e.nonzeros/max(e.rows.size, 1), n/denseShare) {
		return
	}
	e.densePlace[i] = make([]int32, n)
	for t, j := range index {
		e.densePlace[i][j] = int32(t + 1)
	}
}

// choosePivot searches the few sparsest lines for the entry with the least
// Markowitz count, which it returns as fill.
func (e *activeMatrix) choosePivot() (equation, unknown int32, fill int) {
	const enoughLines = 4 // after Zlatev: a longer search seldom finds a better pivot
	fill = -1
	consider := func(i, j int32) {
		cost := int(e.rows.count[i]-1) * int(e.columns.count[j]-1)
		if fill < 0 || cost < fill {
			equation, unknown, fill = i, j, cost
		}
	}
	for count, lines := 1, 0; ; count++ {
		done := func() bool { return fill >= 0 && (lines >= enoughLines || fill <= (count-1)*(count-1)) }
		for j := e.columns.First(count); j >= 0 && !done(); j = e.columns.Next(j) {
			for _, i := range e.activeHolders(j) {
				consider(i, j)
			}
			lines++
		}
		for i := e.rows.First(count); i >= 0 && !done(); i = e.rows.Next(i) {
			for _, j := range e.upper[i].index {
				consider(i, j)
			}
			lines++
		}
		if done() {
			return equation, unknown, fill
		}
	}
}

func (e *activeMatrix) activeHolders(unknown int32) []int32 {
	if len(e.holders[unknown]) > int(e.columns.count[unknown]) {
		e.holders[unknown] = slices.DeleteFunc(e.holders[unknown], func(i int32) bool { return e.rows.count[i] == 0 })
	}
	return e.holders[unknown]
}

func (e *activeMatrix) pivotOn(equation, unknown int32) {
	row := &e.upper[equation]
	inverse := e.Inverse(e.remove(equation, e.find(equation, unknown)))
	e.pivots = append(e.pivots, pivot{equation, unknown, inverse})
	targets := e.activeHolders(unknown)
	e.rows.set(equation, 0)
	e.columns.set(unknown, 0)
	e.nonzeros -= len(row.index) + len(targets)
	for k, j := range row.index {
		e.place[j], e.seen[k], e.change[k] = int32(k+1), -1, 0
	}
	for len(e.cancelled) < len(row.index) {
		e.cancelled = append(e.cancelled, nil)
	}
	for _, i := range targets {
		if i == equation {
			continue
		}
		e.indexIfDense(i)
		multiple := e.Mul(e.remove(i, e.find(i, unknown)), inverse)
		e.lower[i].add(equation, multiple)
		if e.densePlace[i] == nil {
			e.subtract(i, multiple, row)
		} else {
			e.subtractFromDense(i, multiple, row)
		}
		e.rows.set(i, len(e.upper[i].index))
	}
	// The pivot equation's unknowns move between buckets once, at the end.
	for k, j := range row.index {
		e.place[j] = 0
		if len(e.cancelled[k]) > 0 {
			e.dropCancelled(k, j)
		}
		e.nonzeros += int(e.change[k])
		e.columns.set(j, int(e.columns.count[j]+e.change[k]-1))
	}
	e.holders[unknown], e.densePlace[equation] = nil, nil
}

// subtract takes a multiple of the pivot equation from equation i.
func (e *activeMatrix) subtract(i int32, multiple uint64, row *modRow) {
	target, field, place := &e.upper[i], e.field, e.place
	matched := 0
	for t := len(target.index) - 1; t >= 0 && matched < len(row.index); t-- {
		k := place[target.index[t]] - 1
		if k < 0 {
			continue
		}
		matched++
		e.seen[k] = i
		target.value[t] = field.Sub(target.value[t], field.Mul(multiple, row.value[k]))
		if target.value[t] == 0 {
			e.cancel(i, t)
		}
	}
	if matched == len(row.index) {
		return
	}
	for k, j := range row.index {
		if e.seen[k] != i {
			target.add(j, field.Neg(field.Mul(multiple, row.value[k])))
			e.holders[j] = append(e.holders[j], i)
			e.change[k]++
		}
	}
}

func (e *activeMatrix) subtractFromDense(i int32, multiple uint64, row *modRow) {
	target, place := &e.upper[i], e.densePlace[i]
	for k, j := range row.index {
		if place[j] == 0 {
			target.add(j, 0)
			place[j] = int32(len(target.index))
			e.holders[j] = append(e.holders[j], i)
			e.change[k]++
		}
		t := int(place[j] - 1)
		target.value[t] = e.Sub(target.value[t], e.Mul(multiple, row.value[k]))
		if target.value[t] == 0 {
			e.cancel(i, t)
		}
	}
}

// cancel deletes entry t of equation i, which the pivot equation has made zero.
func (e *activeMatrix) cancel(i int32, t int) {
	k := e.place[e.upper[i].index[t]] - 1
	e.remove(i, t)
	e.cancelled[k] = append(e.cancelled[k], i)
	e.change[k]--
}

// dropCancelled takes the equations that have lost unknown j, at place k of the pivot equation, off its holders.
func (e *activeMatrix) dropCancelled(k int, j int32) {
	for _, i := range e.cancelled[k] {
		e.isCancelled[i] = true
	}
	e.holders[j] = slices.DeleteFunc(e.holders[j], func(i int32) bool { return e.isCancelled[i] })
	for _, i := range e.cancelled[k] {
		e.isCancelled[i] = false
	}
	e.cancelled[k] = e.cancelled[k][:0]
}

// find returns the place of an unknown in equation i.
func (e *activeMatrix) find(i, unknown int32) int {
	if e.densePlace[i] != nil {
		return int(e.densePlace[i][unknown] - 1)
	}
	return slices.Index(e.upper[i].index, unknown)
}

// remove deletes entry t of equation i, moving the last one there, and returns its value.
func (e *activeMatrix) remove(i int32, t int) uint64 {
	r := &e.upper[i]
	value, last := r.value[t], len(r.index)-1
	if e.densePlace[i] != nil {
		e.densePlace[i][r.index[last]] = int32(t + 1)
		e.densePlace[i][r.index[t]] = 0
	}
	r.index[t], r.value[t] = r.index[last], r.value[last]
	r.index, r.value = r.index[:last], r.value[:last]
	return value
}
