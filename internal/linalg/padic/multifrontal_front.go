package padic

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

// A front is the lower triangle of a dense symmetric matrix. Its rows are, in
// this order, those done with, the candidates for pivots, the delayed ones,
// and those that still wait for entries from other supernodes.
type front struct {
	rows   []int32 // their positions in the analysis
	height int     // the number of rows, rounded up to whole lanes
	values []uint64

	done, candidatesEnd, delayedEnd int
}

func roundUp(n int) int   { return roundDown(n + simd.Lanes - 1) }
func roundDown(n int) int { return n &^ (simd.Lanes - 1) }

// column returns column j, to be indexed by row. The kernels work on whole
// lanes, so it has room from row roundDown(j) on. Above that lie other columns.
func (f *front) column(j int) []uint64 {
	start := f.columnStart(j)
	return f.values[start : start+f.height]
}

func (f *front) columnStart(j int) int {
	top := roundDown(j)
	unstored := top*(top-simd.Lanes)/2 + (j-top+1)*top // above columns 0 to j
	return j*f.height - unstored
}

// at returns the entry in row i and column j of either triangle.
func (f *front) at(i, j int) *uint64 { return &f.values[f.columnStart(min(i, j))+max(i, j)] }

// swap exchanges two rows and their columns.
func (f *front) swap(i, j int) {
	f.rows[i], f.rows[j] = f.rows[j], f.rows[i]
	for k := f.done; k < len(f.rows); k++ {
		if k != i && k != j {
			exchange(f.at(k, i), f.at(k, j))
		}
	}
	exchange(f.at(i, i), f.at(j, j))
}

func exchange(a, b *uint64) { *a, *b = *b, *a }

// assemble returns the front of supernode s, and lets go of those of its children.
func (e *frontWorker) assemble(ctx context.Context, s int32) (*front, error) {
	node := e.nodes[s]
	children, _ := e.children.Column(int(s))
	e.thinDelayed(ctx, node, children)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	f := &front{rows: slices.Clone(node.Rows[:node.Width])}
	for _, c := range children {
		child := e.fronts[c]
		f.rows = append(f.rows, child.rows[child.done:child.delayedEnd]...)
	}
	f.candidatesEnd, f.delayedEnd = len(f.rows), len(f.rows)
	f.rows = append(f.rows, node.Rows[node.Width:]...)
	f.height = roundUp(len(f.rows))
	entries := f.columnStart(len(f.rows)-1) + f.height
	if err := machine.Reserve(ctx, 8*float64(entries)); err != nil {
		return nil, err
	}
	f.values = make([]uint64, entries)
	for i, row := range f.rows {
		e.place[row] = i
	}

	for j := range node.Width {
		position, column := int32(node.First+j), f.column(j)
		index, values := e.matrix.Column(int(e.Order[position]))
		for k, v := range index {
			if e.Position[v] >= position {
				column[e.place[e.Position[v]]] = values[k]
			}
		}
	}
	for _, c := range children {
		e.addRemainder(f, e.fronts[c])
		e.fronts[c] = nil
	}
	return f, nil
}

// addRemainder adds to f what its child has not eliminated.
func (e *frontWorker) addRemainder(f, child *front) {
	places := e.places[:0]
	for _, row := range child.rows[child.done:] {
		places = append(places, e.place[row])
	}
	e.places = places
	for k, place := range places {
		j := child.done + k
		source := child.column(j)[j:]
		if j < child.delayedEnd {
			// A delayed row has changed its order with the parent's own.
			for i, row := range places[k:] {
				entry := f.at(row, place)
				*entry = e.field.Add(*entry, source[i])
			}
			continue
		}
		target := f.column(place)
		for i, row := range places[k:] {
			target[row] = e.field.Add(target[row], source[i])
		}
	}
}

// thinDelayed keeps a front within twice its planned order, however singular the matrix.
//
// The columns that the children have delayed are complete, and zero outside the
// supernode's rows. So if there are more of them than it has rows, some depend on
// the others. Those would never get a pivot, and are done with here. It stops if the context ends.
func (e *frontWorker) thinDelayed(ctx context.Context, node sparse.Supernode, children []int32) {
	delayed := 0
	for _, c := range children {
		delayed += e.fronts[c].delayedEnd - e.fronts[c].done
	}
	if delayed <= len(node.Rows) {
		return
	}
	for i, row := range node.Rows {
		e.place[row] = i
	}
	var kept []echelonColumn
	column := make([]uint64, len(node.Rows))
	for _, c := range children {
		child := e.fronts[c]
		for j := child.done; j < child.delayedEnd && ctx.Err() == nil; j++ {
			for i := child.delayedEnd; i < len(child.rows); i++ {
				column[e.place[child.rows[i]]] = child.column(j)[i]
			}
			e.reduce(column, kept)
			lead := slices.IndexFunc(column, isNonZero)
			if lead < 0 {
				child.swap(child.done, j)
				child.done++
				continue
			}
			kept = append(kept, echelonColumn{lead, e.field.Inverse(column[lead]), column})
			column = make([]uint64, len(node.Rows))
		}
	}
}

// An echelonColumn begins at its lead, and is zero at the leads of those before it.
type echelonColumn struct {
	lead    int
	inverse uint64 // of the value there
	values  []uint64
}

// reduce makes a column zero at each lead, by subtracting multiples of the others.
func (e *frontWorker) reduce(column []uint64, others []echelonColumn) {
	for _, other := range others {
		if column[other.lead] == 0 {
			continue
		}
		multiple := e.field.Mul(column[other.lead], other.inverse)
		for i := other.lead; i < len(column); i++ {
			column[i] = e.field.Sub(column[i], e.field.Mul(multiple, other.values[i]))
		}
	}
}
