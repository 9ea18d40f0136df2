package padic

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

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
