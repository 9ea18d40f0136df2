package lu

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const (
	none = -1

	// denseShare is the share of non-zeros at which dense elimination takes over.
	denseShare = 0.4

	// From largeKernel rows on, dense products are so much quicker that half that share is enough.
	// Up to smallKernel rows, setting them up costs more than they save.
	smallKernel, largeKernel = 8, 400

	// The context is looked at once in pollInterval pivots.
	pollInterval = 16
)

// A segment is a span with room to grow up to limit.
type segment struct{ start, end, limit int32 }

// kernel is what remains of the basis after its singletons: values by column,
// and the pattern by row.
type kernel struct {
	columns, rows         []segment
	entries               []entry
	pattern               []int32
	largest               []float64 // of each column
	byColumnCount         sparse.Buckets
	byRowCount            sparse.Buckets
	liveRows, liveColumns int     // those that have entries
	vanished              []int32 // columns of which only noise is left
	nonzeros              int

	place   []int32 // by row: 1 + its place in the pivot column, or 0
	visited []int32 // by place in the pivot column: the last column that had that row

	longColumns, longRows []longLine
	longLength            int // from which a line is long

	dense denseKernel
}

func (k *kernel) column(p int32) []entry { return k.entries[k.columns[p].start:k.columns[p].end] }
func (k *kernel) row(i int32) []int32    { return k.pattern[k.rows[i].start:k.rows[i].end] }
func (s segment) count() int32           { return s.end - s.start }

func (k *kernel) load(f *Factors, a *sparse.Matrix[float64], basic []int32) {
	n := f.n
	size := n - len(f.inverse)
	k.liveRows, k.liveColumns, k.vanished = size, size, k.vanished[:0]
	k.columns, k.rows, k.largest = resized(k.columns, n), resized(k.rows, n), resized(k.largest, n)
	k.place, k.visited = zeroed(k.place, n), resized(k.visited, size)
	k.longColumns, k.longRows = zeroed(k.longColumns, n), zeroed(k.longRows, n)
	k.longLength = max(longLength, n/longShare)
	k.byColumnCount.Reset(n, size)
	k.byRowCount.Reset(n, size)
	next := int32(0)
	k.nonzeros = 0
	for i, slot := range f.slotOfRow {
		if slot == unpivoted {
			count := f.count[i]
			k.rows[i] = segment{next, next, next + 2*count}
			if count > 0 {
				k.byRowCount.Insert(int32(i), count)
			} else {
				k.liveRows--
			}
			next += 2 * count
			k.nonzeros += int(count)
		}
	}
	k.pattern, k.entries = resized(k.pattern, int(next)), resized(k.entries, int(next))
	next = 0
	for p, slot := range f.slotOfPosition {
		if slot != unpivoted {
			continue
		}
		start, largest := next, 0.0
		rows, values := a.Column(int(basic[p]))
		for t, i := range rows {
			if f.slotOfRow[i] == unpivoted {
				k.entries[next] = entry{index: i, value: values[t]}
				next++
				k.pattern[k.rows[i].end] = int32(p)
				k.rows[i].end++
				if size := math.Abs(values[t]); size > largest {
					largest = size
				}
			}
		}
		k.columns[p], k.largest[p] = segment{start, next, 2*next - start}, largest
		k.byColumnCount.Insert(int32(p), next-start)
		next = k.columns[p].limit
		if !(largest >= f.singular) {
			k.vanished = append(k.vanished, int32(p))
		}
	}
}

func (k *kernel) isDense() bool {
	share := float64(k.nonzeros) / (float64(k.liveRows) * float64(k.liveColumns))
	return k.liveRows > smallKernel && share > denseShare || k.liveRows > largeKernel && share > denseShare/2
}

// eliminate pivots until the kernel is empty or only noise is left.
func (k *kernel) eliminate(f *Factors) {
	f.factorWork += float64(150*k.liveRows + 20*k.nonzeros)
	for len(f.inverse)%pollInterval != 0 || !f.interrupted() {
		k.discardVanished()
		if k.isDense() {
			k.dense.load(f, k)
			k.dense.eliminate(f)
			return
		}
		row, position := k.search(f.threshold, f.singular)
		if row == none {
			return
		}
		k.pivot(f, row, position)
	}
}

func (k *kernel) pivot(f *Factors, row, position int32) {
	k.byColumnCount.Remove(position)
	k.byRowCount.Remove(row)
	column := k.column(position)
	value := column[find(column, row)].value
	start, inverse := len(f.lColumns.entries), 1/value
	l := reserved(f.lColumns.entries, len(column))
	for _, e := range column {
		k.removeFromRow(e.index, position)
		if e.index != row {
			k.visited[len(l)-start] = none
			l = append(l, entry{index: e.index, value: e.value * inverse})
			k.place[e.index] = int32(len(l) - start)
			k.byRowCount.Remove(e.index)
		}
	}
	f.lColumns.entries = l
	multipliers := l[start:]
	k.nonzeros -= len(column)
	u := reserved(f.uRows.entries, len(k.row(row)))
	for _, p := range k.row(row) {
		before := k.columns[p].count()
		if k.isLongColumn(p, len(multipliers)) {
			u = append(u, entry{index: p, value: k.updateLongColumn(p, row, multipliers)})
			f.factorWork += float64(lookUpWork * (1 + len(multipliers)))
		} else {
			u = append(u, entry{index: p, value: k.updateColumn(p, row, multipliers)})
			f.factorWork += float64(20 + 4*(int(before)+len(multipliers)))
		}
		if after := k.columns[p].count(); after != before {
			k.byColumnCount.Remove(p)
			k.byColumnCount.Insert(p, after)
			k.nonzeros += int(after - before)
		}
		if !(k.largest[p] >= f.singular) {
			k.vanished = append(k.vanished, p)
		}
	}
	f.uRows.entries = u
	for _, e := range multipliers {
		k.place[e.index] = 0
		k.listRow(e.index)
	}
	k.liveRows--
	k.liveColumns--
	f.pivot(row, position, value)
}

// updateColumn takes the pivot row's entry out of column p, subtracts that
// multiple of the pivot column, and returns the entry.
func (k *kernel) updateColumn(p, row int32, multipliers []entry) float64 {
	column := k.column(p)
	t, last := find(column, row), len(column)-1
	factor := column[t].value
	column[t], column = column[last], column[:last]
	place, visited := k.place, k.visited
	missing, largest := len(multipliers), 0.0
	for t := 0; t < len(column); t++ {
		e := &column[t]
		if at := place[e.index]; at != 0 {
			visited[at-1] = p
			missing--
			change := factor * multipliers[at-1].value
			if e.value -= change; math.Abs(e.value) <= dropTolerance*math.Abs(change) {
				k.removeFromRow(e.index, p)
				last := len(column) - 1
				*e, column = column[last], column[:last]
				t--
				continue
			}
		}
		if size := math.Abs(e.value); size > largest {
			largest = size
		}
	}
	s := &k.columns[p]
	s.end = s.start + int32(len(column))
	if missing > 0 {
		k.entries = makeRoom(k.entries, s, int32(missing))
		for at, e := range multipliers {
			if visited[at] == p {
				continue
			}
			fill := -factor * e.value
			k.entries[s.end] = entry{index: e.index, value: fill}
			s.end++
			if size := math.Abs(fill); size > largest {
				largest = size
			}
			k.addToRow(e.index, p)
		}
	}
	k.largest[p] = largest
	return factor
}

func (k *kernel) addToRow(i, position int32) {
	r := &k.rows[i]
	if r.end == r.limit {
		k.pattern = makeRoom(k.pattern, r, 1)
	}
	if places := k.longRows[i].places; places != nil {
		places[position] = r.count()
	}
	k.pattern[r.end] = position
	r.end++
}

func (k *kernel) removeFromRow(i, position int32) {
	row := k.row(i)
	if len(row) >= k.longLength {
		k.removeFromLongRow(i, position)
		return
	}
	row[slices.Index(row, position)] = row[len(row)-1]
	k.rows[i].end--
}

// makeRoom moves s to the end of the store if it cannot take more elements where it is.
func makeRoom[T any](store []T, s *segment, more int32) []T {
	if s.end+more <= s.limit {
		return store
	}
	start, count := int32(len(store)), s.count()
	room := int(2*(count+more) + 2) // doubling keeps the moves few
	store = reserved(store, room)[:len(store)+room]
	copy(store[start:], store[s.start:s.end])
	*s = segment{start, start + count, int32(len(store))}
	return store
}
