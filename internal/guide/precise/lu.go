package precise

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

// wordTime is the nanoseconds that a product takes, for each word.
const wordTime = 10

// An element is a non-zero of a sparse vector.
type element[M mantissa] struct {
	index int32
	value float[M]
}

// subtractMultiple sets v to v - factor·u.
func subtractMultiple[M mantissa](v []float[M], u []element[M], factor float[M]) {
	for t := range u {
		v[u[t].index].subtractProduct(&u[t].value, &factor)
	}
}

// A step divides the entry at one index by a pivot, and subtracts multiples of
// the quotient from others. L, U and every update are lists of such steps.
type step[M mantissa] struct {
	index   int32
	inverse float[M] // of the pivot
	others  []element[M]
}

// divide carries out the step on v, and returns the number of products.
func (s *step[M]) divide(v []float[M]) (work int) {
	if v[s.index].sign == 0 {
		return 0
	}
	v[s.index] = v[s.index].times(s.inverse)
	subtractMultiple(v, s.others, v[s.index])
	return len(s.others)
}

// factors solve with a square matrix whose columns are replaced one at a time,
// in product form. The solution for a column stands at that column's pivot row.
type factors[M mantissa] struct {
	lower, upper, updates []step[M]
	pivotRow              []int32 // by column

	factorWork, updateWork int // products spent on factoring, and since then on updates
}

// solve replaces v with B⁻¹v.
func (f *factors[M]) solve(v []float[M]) {
	f.solveFactored(v)
	for t := range f.updates {
		f.updateWork += f.updates[t].divide(v)
	}
}

// solveFactored leaves out the updates. It is safe for concurrent use.
func (f *factors[M]) solveFactored(v []float[M]) {
	for t := range f.lower {
		s := &f.lower[t]
		if v[s.index].sign != 0 {
			subtractMultiple(v, s.others, v[s.index].times(s.inverse))
		}
	}
	for t := len(f.upper) - 1; t >= 0; t-- {
		f.upper[t].divide(v)
	}
}

// update replaces the column at a pivot row with one whose solution is given.
func (f *factors[M]) update(row int32, solution []element[M]) {
	s := step[M]{index: row, others: make([]element[M], 0, len(solution)-1)}
	for _, e := range solution {
		if e.index == row {
			s.inverse = e.value.reciprocal()
		} else {
			s.others = append(s.others, e)
		}
	}
	f.updates = append(f.updates, s)
}

// stale reports whether the updates have by now cost as much as fresh factors.
func (f *factors[M]) stale() bool { return f.updateWork > f.factorWork }

// An elimination is Gaussian elimination under way. Each column keeps its
// entries in finished rows, which become its column of U.
type elimination[M mantissa] struct {
	factors[M]
	columns   [][]element[M]
	rows      [][]int32 // the columns that meet each row, finished ones too
	rowCount  []int32   // how many of those are unfinished
	rowSize   []int32   // a typical exponent
	finished  []bool    // by row
	count     []int32   // by column: its entries in unfinished rows
	byCount   sparse.Buckets
	singleton []int32 // rows that may have one column left
	place     []int32 // by row: 1 + its place in the step of L being applied, or 0
	holder    []int32 // by row: 1 + the last column that was seen to have an entry there
}

// factor takes over the columns. It returns nil if they seem dependent, if
// they take more than so many products, or if ctx ends.
func factor[M mantissa](ctx context.Context, columns [][]element[M], workLimit int) *factors[M] {
	e := newElimination(columns)
	bookkeeping := e.factorWork
	for range columns {
		column := e.chooseColumn()
		pivot := e.choosePivot(column)
		if pivot < 0 || e.factorWork-bookkeeping > workLimit || ctx.Err() != nil {
			return nil
		}
		e.eliminate(ctx, column, pivot)
	}
	if ctx.Err() != nil {
		return nil
	}
	f := e.factors
	return &f
}

func newElimination[M mantissa](columns [][]element[M]) *elimination[M] {
	n := len(columns)
	e := &elimination[M]{
		columns: columns, rows: make([][]int32, n), rowCount: make([]int32, n), rowSize: make([]int32, n),
		finished: make([]bool, n), count: make([]int32, n),
		place: make([]int32, n), holder: make([]int32, n),
	}
	e.byCount.Reset(n, n)
	e.pivotRow, e.upper = slices.Repeat([]int32{-1}, n), make([]step[M], 0, n)
	for j, column := range columns {
		e.factorWork += 20 + 4*len(column) // the bookkeeping, counted in products
		e.count[j] = int32(len(column))
		e.byCount.Insert(int32(j), e.count[j])
		for _, entry := range column {
			e.rows[entry.index] = append(e.rows[entry.index], int32(j))
			e.rowSize[entry.index] += entry.value.exponent
		}
	}
	for i, row := range e.rows {
		e.rowCount[i] = int32(len(row))
		e.rowSize[i] /= max(e.rowCount[i], 1)
		if len(row) == 1 {
			e.singleton = append(e.singleton, int32(i))
		}
	}
	return e
}

// chooseColumn returns one that can be eliminated without fill, or else the shortest.
func (e *elimination[M]) chooseColumn() int32 {
	count := 0
	for e.byCount.First(count) < 0 {
		count++
	}
	for count > 1 && len(e.singleton) > 0 {
		row := e.singleton[len(e.singleton)-1]
		e.singleton = e.singleton[:len(e.singleton)-1]
		if !e.finished[row] && e.rowCount[row] == 1 {
			return e.rows[row][slices.IndexFunc(e.rows[row], func(j int32) bool { return e.pivotRow[j] < 0 })]
		}
	}
	return e.byCount.First(count)
}

// choosePivot returns the place in a column of the entry that has the shortest
// row among those that are not much smaller than the largest, or -1.
func (e *elimination[M]) choosePivot(column int32) int {
	const spareBits = 8 // the pivot threshold is 2⁻⁸, which long numbers can afford
	size := func(entry *element[M]) int32 {
		if entry.value.sign == 0 || e.finished[entry.index] {
			return math.MinInt32
		}
		if e.rowCount[entry.index] == 1 {
			return math.MaxInt32 // it changes no other entry, so any size is safe
		}
		return entry.value.exponent - e.rowSize[entry.index]
	}
	entries := e.columns[column]
	largest := int32(math.MinInt32)
	for t := range entries {
		largest = max(largest, size(&entries[t]))
	}
	if largest == math.MinInt32 {
		return -1
	}
	best := -1
	for t := range entries {
		if size(&entries[t]) < largest-spareBits {
			continue
		}
		if best < 0 {
			best = t
		}
		shorter := e.rowCount[entries[best].index] - e.rowCount[entries[t].index]
		if shorter > 0 || shorter == 0 && size(&entries[t]) > size(&entries[best]) {
			best = t
		}
	}
	return best
}

func (e *elimination[M]) eliminate(ctx context.Context, column int32, pivot int) {
	row, inverse := e.columns[column][pivot].index, e.columns[column][pivot].value.reciprocal()
	lower, upper := step[M]{index: row, inverse: inverse}, step[M]{index: row, inverse: inverse}
	for _, entry := range e.columns[column] {
		i := entry.index
		e.rowCount[i]--
		if e.rowCount[i] == 1 {
			e.singleton = append(e.singleton, i)
		}
		switch {
		case i == row || entry.value.sign == 0:
		case e.finished[i]:
			upper.others = append(upper.others, entry)
		default:
			lower.others = append(lower.others, entry)
		}
	}
	e.upper = append(e.upper, upper)
	if len(lower.others) > 0 {
		e.lower = append(e.lower, lower)
	}
	e.byCount.Remove(column)
	e.pivotRow[column], e.finished[row], e.columns[column] = row, true, nil
	updated := slices.DeleteFunc(e.rows[row], func(j int32) bool { return e.pivotRow[j] >= 0 })
	for _, j := range updated {
		e.byCount.Remove(j)
		if len(lower.others) > 0 {
			e.fillIn(j, &lower)
		}
		e.count[j]--
		e.byCount.Insert(j, e.count[j])
	}
	if len(lower.others) > 0 {
		e.subtract(ctx, updated, &lower)
	}
}

// fillIn gives column j an entry wherever a step of L has one.
func (e *elimination[M]) fillIn(j int32, lower *step[M]) {
	column := e.columns[j]
	for t := range column {
		e.holder[column[t].index] = j + 1
	}
	for t := range lower.others {
		i := lower.others[t].index
		if e.holder[i] != j+1 {
			column, e.rows[i] = append(column, element[M]{index: i}), append(e.rows[i], j)
			e.rowCount[i]++
			e.count[j]++
		}
	}
	e.columns[j] = column
	e.factorWork += len(lower.others) + len(column)/4
}

// subtract applies a step of L to columns that have been filled in.
func (e *elimination[M]) subtract(ctx context.Context, columns []int32, lower *step[M]) {
	for t := range lower.others {
		e.place[lower.others[t].index] = int32(t + 1)
	}
	// If ctx ends, factor sees that and drops the half-finished columns.
	_ = machine.InRanges(ctx, len(columns), len(lower.others)*wordTime*len(lower.inverse.words), func(from, to int) {
		for _, j := range columns[from:to] {
			column := e.columns[j]
			inPivotRow := slices.IndexFunc(column, func(entry element[M]) bool { return entry.index == lower.index })
			factor := column[inPivotRow].value.times(lower.inverse)
			for t := range column {
				place := e.place[column[t].index]
				if place > 0 {
					column[t].value.subtractProduct(&lower.others[place-1].value, &factor)
				}
			}
		}
	})
	for t := range lower.others {
		e.place[lower.others[t].index] = 0
	}
}
