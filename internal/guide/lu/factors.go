package lu

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

const (
	// defaultThreshold is the least ratio of a pivot to the largest entry of its column.
	// After trouble it rises by thresholdStep, up to maxThreshold, which is nearly partial pivoting.
	defaultThreshold, thresholdStep, maxThreshold = 0.1, 3, 0.9

	// singularTolerance is the size below which what remains of a column is taken for zero.
	singularTolerance = 1e-11

	// dropTolerance is the relative size below which a result is taken for rounding noise.
	dropTolerance = 1e-14
)

type entry struct {
	index int32
	line  int32 // that holds the entry; kept up only where a sweep needs it
	value float64
}

// A span is one line of a matrix, within an array of entries that all lines share.
type span struct{ start, end int32 }

// A triangle is a triangular matrix without its diagonal, by rows or by columns.
type triangle struct {
	lines   []span
	entries []entry
}

func (t *triangle) line(k int32) []entry {
	s := t.lines[k]
	return t.entries[s.start:s.end]
}

func (t *triangle) reset() { t.lines, t.entries = t.lines[:0], t.entries[:0] }

// endLine makes a line of the entries appended since the previous one.
func (t *triangle) endLine() {
	start := int32(0)
	if n := len(t.lines); n > 0 {
		start = t.lines[n-1].end
	}
	t.lines = append(t.lines, span{start, int32(len(t.entries))})
}

// transposeOf makes t the transpose of the square matrix s, whose entries are all in use.
func (t *triangle) transposeOf(s *triangle) {
	t.lines = zeroed(t.lines, len(s.lines))
	t.entries = resized(t.entries, len(s.entries))
	lines, entries := t.lines, t.entries
	for _, e := range s.entries {
		lines[e.index].end++
	}
	layOut(lines)
	for k := range s.lines {
		for _, e := range s.line(int32(k)) {
			l := &lines[e.index]
			entries[l.end] = entry{int32(k), e.index, e.value}
			l.end++
		}
	}
}

// layOut turns lines that hold their lengths in end into empty ones with that much room.
func layOut(lines []span) (total int32) {
	for k, l := range lines {
		lines[k] = span{total, total}
		total += l.end
	}
	return total
}

// A Dependency says that the column at Position depends on the others, and that
// the unit vector of Row was factored in its place.
type Dependency struct{ Position, Row int }

// Factors holds the factors of an n×n basis. It is not safe for concurrent use.
type Factors struct {
	ctx       context.Context
	n         int
	meter     guide.Meter
	threshold float64
	singular  float64 // see singularTolerance

	slotOfRow, rowOfSlot           []int32 // as factored
	slotOfPosition, positionOfSlot []int32 // as updated
	inverse                        []float64

	lColumns, lRows triangle
	uColumns, uRows triangle // each of uColumns is divided by its diagonal
	uRowLimit       []int32  // where each row of U runs out of room
	firstL          int      // the columns of L before this slot are empty

	etas    triangle // update t adds line t's multiples of other slots to the one it retires
	retired []int32

	spike        []entry // the last SolveForUpdate, before U
	unitRow      []entry // a row of U's inverse, left by the last SolveTransposed
	unitPosition int     // which row, or -1

	work  []float64 // by slot; zero between calls
	marks []uint64  // likewise

	factorWork, updateWork float64 // estimates, in multiplications
	spikeWork              float64
	reportedWork           float64 // the part of factorWork that the meter knows
	solveWork              int     // of the solve under way

	byRow  triangle
	count  []int32
	queue  []int32 // of singletons, and of slots in a solve
	kernel kernel
}

// New returns factors for bases of n rows. Call Factor before anything else.
// Once ctx has ended, Factor gives up early and calls what is left dependent.
func New(ctx context.Context, n int) *Factors {
	// Everything starts in a few shared arrays, and moves out if it grows. A large
	// basis may be nearly all rows, and memory that is never used must still be paged in.
	const mostRoom, mostSpareSlots = 8192, 128
	slots, room := n+min(n+4, mostSpareSlots), min(2*n+8, mostRoom)
	indices, floats := make([]int32, 4*n+4*slots), make([]float64, 2*slots)
	lines, entries := make([]span, 3*n+3*slots), make([]entry, 8*room)
	empty := func(size int) triangle { return triangle{take(&lines, size)[:0], take(&entries, room)[:0]} }
	return &Factors{
		ctx: ctx, n: n, meter: guide.MeterOf(ctx), threshold: defaultThreshold, singular: singularTolerance,
		slotOfRow: take(&indices, n), rowOfSlot: take(&indices, n), slotOfPosition: take(&indices, n),
		count: take(&indices, n), queue: take(&indices, slots), positionOfSlot: take(&indices, slots),
		uRowLimit: take(&indices, slots), retired: take(&indices, slots)[:0],
		inverse: take(&floats, slots), work: take(&floats, slots),
		lColumns: empty(n), lRows: empty(n), byRow: empty(n),
		uRows: empty(slots), uColumns: empty(slots), etas: empty(slots),
		spike: take(&entries, room), unitRow: take(&entries, room),
	}
}

// take cuts n elements off the front of a store.
func take[T any](store *[]T, n int) []T {
	part := (*store)[:n:n]
	*store = (*store)[n:]
	return part
}

// RaiseThreshold makes later calls of Factor prefer stability to sparsity. It
// reports false when the threshold was already at its highest.
func (f *Factors) RaiseThreshold() bool {
	old := f.threshold
	f.threshold = min(thresholdStep*old, maxThreshold)
	return f.threshold > old
}

// Updates returns the number of updates since Factor.
func (f *Factors) Updates() int { return len(f.retired) }

// resized returns a slice of length n with any contents, in s's array if that is large enough.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, n+n/2)
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}

// reserved returns s with room for n more elements. It doubles, where append
// would copy a large array many times over.
func reserved[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return slices.Grow(s, max(n, len(s)))
}
