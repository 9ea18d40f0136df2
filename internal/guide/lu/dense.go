package lu

import (
	"cmp"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
)

const (
	// panelWidth is how many pivots are taken before the other columns hear of
	// them, which they then do in one pass through the cache.
	panelWidth = 32

	// vanishing is the size below which an element of a dense factor is not stored.
	vanishing = dropTolerance * dropTolerance
)

// A denseKernel is a kernel that has filled in. It is eliminated with partial
// pivoting, the sparsest columns first, and need not be square.
type denseKernel struct {
	rows, columns []int32
	values        []float64 // by columns
	done          int       // rows that earlier panels have used

	// The pivots of this panel, and their multipliers by columns.
	pivots      []densePivot
	multipliers []float64
	packed      []float64
}

// A densePivot names its column, and the row that it swapped into its place.
type densePivot struct{ column, swapped int }

func (d *denseKernel) column(c int) []float64 { return d.values[c*len(d.rows):][:len(d.rows)] }

func (d *denseKernel) multipliersOf(t int) []float64 {
	return d.multipliers[t*len(d.rows):][:len(d.rows)]
}

func (d *denseKernel) load(f *Factors, k *kernel) {
	d.rows, d.columns, d.done = d.rows[:0], d.columns[:0], 0
	for i := range int32(f.n) {
		if f.slotOfRow[i] == unpivoted && k.rows[i].count() > 0 {
			k.place[i] = int32(len(d.rows))
			d.rows = append(d.rows, i)
		}
		if f.slotOfPosition[i] == unpivoted && k.columns[i].count() > 0 {
			d.columns = append(d.columns, i)
		}
	}
	slices.SortStableFunc(d.columns, func(p, q int32) int {
		return cmp.Compare(k.columns[p].count(), k.columns[q].count())
	})
	d.values = zeroed(d.values, len(d.rows)*len(d.columns))
	d.multipliers = resized(d.multipliers, min(panelWidth, len(d.rows))*len(d.rows)+simd.TileRows)
	for c, p := range d.columns {
		column := d.column(c)
		for _, e := range k.column(p) {
			column[k.place[e.index]] = e.value
		}
	}
}

func (d *denseKernel) eliminate(f *Factors) {
	for next := 0; next < len(d.columns) && d.done < len(d.rows) && !f.interrupted(); {
		d.pivots = d.pivots[:0]
		for ; next < len(d.columns) && len(d.pivots) < min(panelWidth, len(d.rows)-d.done); next++ {
			d.tryPivot(next, f.singular)
		}
		for c := next; c < len(d.columns); c += simd.TileColumns {
			d.update(c, min(c+simd.TileColumns, len(d.columns)))
		}
		d.store(f, next)
		f.factorWork += float64(len(d.pivots) * (len(d.columns) - next + panelWidth) * (60 + len(d.rows) - d.done) / 6)
		d.done += len(d.pivots)
	}
}

// substitute applies the panel's pivots to the rows of a column before end.
func (d *denseKernel) substitute(column []float64, end int) {
	for t, p := range d.pivots {
		column[d.done+t], column[p.swapped] = column[p.swapped], column[d.done+t]
	}
	for t := range d.pivots {
		below := d.done + t + 1
		if factor := column[below-1]; factor != 0 {
			simd.SubtractScaled(column[below:end], d.multipliersOf(t)[below:end], factor)
		}
	}
}

// tryPivot brings column c up to date and pivots on it, unless only noise is left of it.
func (d *denseKernel) tryPivot(c int, singular float64) {
	column, top := d.column(c), d.done+len(d.pivots)
	d.substitute(column, len(column))
	at := top + largestAt(column[top:])
	if !(math.Abs(column[at]) >= singular) {
		return
	}
	d.rows[at], d.rows[top] = d.rows[top], d.rows[at]
	column[at], column[top] = column[top], column[at]
	for t := range d.pivots {
		earlier := d.multipliersOf(t)
		earlier[at], earlier[top] = earlier[top], earlier[at]
	}
	multipliers, inverse := d.multipliersOf(len(d.pivots)), 1/column[top]
	for i := top + 1; i < len(column); i++ {
		multipliers[i] = column[i] * inverse
	}
	d.pivots = append(d.pivots, densePivot{c, at})
}

// update applies the panel to the columns from, …, to-1, which are at most a tile's.
func (d *denseKernel) update(from, to int) {
	depth, height := len(d.pivots), len(d.rows)
	top := d.done + depth
	d.packed = zeroed(d.packed, depth*simd.TileColumns)
	for c := from; c < to; c++ {
		column := d.column(c)
		d.substitute(column, top)
		for t, factor := range column[d.done:top] {
			d.packed[t*simd.TileColumns+c-from] = factor
		}
	}
	const rows = simd.TileRows
	product := simd.Product{B: d.packed, Stride: height, Depth: depth}
	for i := top; i < height; i += rows {
		var tile [simd.TileColumns * rows]float64
		product.A = d.multipliers[i:]
		simd.SubtractTile(tile[:], &simd.TileStarts{0, rows, 2 * rows, 3 * rows}, &product)
		for c := from; c < to; c++ {
			simd.SubtractScaled(d.column(c)[i:min(i+rows, height)], tile[(c-from)*rows:], -1)
		}
	}
}

// store adds the panel to L and U. The columns from next on have not been tried yet.
func (d *denseKernel) store(f *Factors, next int) {
	for t, p := range d.pivots {
		top := d.done + t
		l := reserved(f.lColumns.entries, len(d.rows))
		for i, value := range d.multipliersOf(t)[top+1:] {
			if math.Abs(value) > vanishing {
				l = append(l, entry{index: d.rows[top+1+i], value: value})
			}
		}
		u := reserved(f.uRows.entries, len(d.columns))
		add := func(c int) {
			if value := d.values[c*len(d.rows)+top]; math.Abs(value) > vanishing {
				u = append(u, entry{index: d.columns[c], value: value})
			}
		}
		for _, later := range d.pivots[t+1:] {
			add(later.column)
		}
		for c := next; c < len(d.columns); c++ {
			add(c)
		}
		f.lColumns.entries, f.uRows.entries = l, u
		f.pivot(d.rows[top], d.columns[p.column], d.column(p.column)[top])
	}
}

func largestAt(x []float64) int {
	at, largest := 0, 0.0
	for t, v := range x {
		if size := math.Abs(v); size > largest {
			at, largest = t, size
		}
	}
	return at
}
