package padic

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/machine"
)

// stripHeight is the number of rows of a block of L that stay in the cache
// while they update every column.
const stripHeight = 128

// A frontWorker assembles and eliminates the fronts that fall to one processor.
//
// It eliminates a front in blocks of pivots. Within a block it brings only the
// next candidate up to date. A full block then updates all other columns at once.
type frontWorker struct {
	*factoriser
	sweep *sweep

	place, places []int // in the front being assembled: by position, and of a child's rows

	front  *front
	pivots []frontalPivot // of the front
	depth  int            // the pivots in the block, which end at front.done
	block  simd.Panel     // their columns of L
	scaled []uint64       // the same of LD, row after row

	identity       []int32
	first, partner []uint64 // up-to-date columns
}

func newFrontWorker(f *factoriser, nodes []int32) *frontWorker {
	entries := 0
	for _, s := range nodes {
		entries += sweepCost(f.nodes[s])
	}
	panels := &sweep{values: make([]uint64, 0, entries)}
	return &frontWorker{factoriser: f, sweep: panels, place: make([]int, len(f.Order))}
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// eliminate takes every pivot that the front offers, and appends its panels to the sweep.
func (e *frontWorker) eliminate(ctx context.Context, f *front) error {
	for len(e.identity) < f.height {
		e.identity = append(e.identity, int32(len(e.identity)))
	}
	width := min(f.candidatesEnd, simd.MaxDepth)
	e.front, e.pivots = f, e.pivots[:0]
	e.block = simd.Panel{Rows: e.identity[:f.height], Values: resized(e.block.Values, f.height*width), Width: width}
	e.scaled = resized(e.scaled, f.height*width)
	e.first, e.partner = resized(e.first, f.height), resized(e.partner, f.height)
	for f.done < f.candidatesEnd {
		clear(e.block.Values)
		for e.depth = 0; f.done < f.candidatesEnd && e.depth+2 <= simd.MaxDepth; {
			e.tryCandidate()
		}
		e.storeBlock()
		if err := e.updateRest(ctx); err != nil {
			return err
		}
	}
	e.dropDependent()
	return nil
}

// tryCandidate pivots on the next candidate, or puts a better one in its place, or delays it.
func (e *frontWorker) tryCandidate() {
	f, k := e.front, e.front.done
	e.loadColumn(e.first, k)
	if e.first[k] != 0 {
		inverse := e.field.Inverse(e.first[k])
		e.addPivot(frontalPivot{f.rows[k], false, inverse}, e.first, e.first, k+1)
		return
	}
	offset := slices.IndexFunc(e.first[k:f.candidatesEnd], isNonZero)
	if offset < 0 {
		// No pivot of this front can change these zeros.
		f.candidatesEnd--
		e.swap(k, f.candidatesEnd)
		return
	}
	e.swap(k+1, k+offset)
	exchange(&e.first[k+1], &e.first[k+offset])
	e.loadColumn(e.partner, k+1)
	if e.partner[k+1] != 0 {
		e.swap(k, k+1)
		return
	}
	inverse := e.field.Inverse(e.first[k+1])
	e.addPivot(frontalPivot{f.rows[k], true, inverse}, e.first, e.partner, k+2)
	e.addPivot(frontalPivot{f.rows[k+1], false, inverse}, e.partner, e.first, k+2)
}

func isNonZero(residue uint64) bool { return residue != 0 }

func (e *frontWorker) scaledRow(i int) []uint64 { return e.scaled[i*e.block.Width:][:e.depth] }

// loadColumn sets column, from the diagonal down, to column j after the block's pivots.
func (e *frontWorker) loadColumn(column []uint64, j int) {
	top := roundDown(j)
	copy(column[top:], e.front.column(j)[top:])
	if e.depth > 0 {
		part := e.block.Part(top, e.front.height)
		e.field.SubtractProduct(column, &part, e.scaledRow(j))
	}
}

// addPivot adds a column to the block, from the given row down. That of LD is
// the pivot's own, and that of L is the one with which it is paired, divided.
func (e *frontWorker) addPivot(p frontalPivot, own, paired []uint64, from int) {
	for i := from; i < len(e.front.rows); i++ {
		*e.block.At(i, e.depth) = e.field.Mul(paired[i], p.inverse)
		e.scaled[i*e.block.Width+e.depth] = own[i]
	}
	e.pivots = append(e.pivots, p)
	e.depth++
	e.front.done++
}

func (e *frontWorker) swap(i, j int) {
	if i == j {
		return
	}
	e.front.swap(i, j)
	for k := range e.depth {
		exchange(e.block.At(i, k), e.block.At(j, k))
		exchange(&e.scaledRow(i)[k], &e.scaledRow(j)[k])
	}
}

// updateRest subtracts the block's LDLᵀ from the columns after it.
func (e *frontWorker) updateRest(ctx context.Context) error {
	f := e.front
	top := roundDown(f.done)
	strips := (f.height - top + stripHeight - 1) / stripHeight
	const productsPerNanosecond = 4
	stripCost := stripHeight * (f.height - top) / 2 * e.depth / productsPerNanosecond
	return machine.InRanges(ctx, strips, stripCost, func(from, to int) {
		// The lowest strips are the longest, so they go first.
		for strip := from; strip < to; strip++ {
			end := f.height - strip*stripHeight
			for j := f.done; j < min(end, len(f.rows)); j++ {
				part := e.block.Part(max(end-stripHeight, roundDown(j)), end)
				e.field.SubtractProduct(f.column(j), &part, e.scaledRow(j))
			}
		}
	})
}

// dropDependent is done with the delayed columns that are zero altogether.
func (e *frontWorker) dropDependent() {
	f := e.front
	for j := f.done; j < f.delayedEnd; j++ {
		if !slices.ContainsFunc(f.column(j)[f.delayedEnd:len(f.rows)], isNonZero) {
			f.swap(f.done, j)
			f.done++
		}
	}
}
