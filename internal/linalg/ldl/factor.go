package ldl

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/machine"
)

const (
	// A pivot below lostPivot times the size of its terms is only rounding
	// error, as happens in a dependent row. It becomes mendedPivot times that size.
	lostPivot   = 4e-16
	mendedPivot = 1e-13
	// Below tiledDepth columns, a tile costs more to set up than it saves.
	tiledDepth = 3
	// The context is polled before each panel of at least pollSize entries.
	pollSize = 4096
	// From parallelWork products on, an update is shared among the processors.
	parallelWork, productsPerNanosecond = 1 << 22, 8
)

// Compute factors the matrix that has these values in the analysed pattern. A
// pivot that is lost in rounding or has the wrong sign is replaced, so the
// result is always the factor of some nearby quasi-definite matrix. The only
// error is the context's.
func (f *Factor) Compute(ctx context.Context, values []float64) error {
	clear(f.values)
	clear(f.magnitude)
	for p, slot := range f.slot {
		f.values[slot] = values[p]
	}
	for s := range f.waiting {
		f.waiting[s] = none
	}
	for t := range f.panels {
		target := &f.panels[t]
		if target.Width*len(target.Rows) >= pollSize && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for j := range target.Width {
			f.magnitude[target.First+j] += math.Abs(target.values[j*len(target.Rows)+j])
		}
		f.markPlaces(target)
		for s := f.waiting[t]; s != none; {
			next := f.nextWaiting[s]
			f.enlist(s, f.update(target, &f.panels[s], int(f.done[s])))
			s = next
		}
		f.factorPanel(target)
		f.enlist(int32(t), target.Width)
	}
	return nil
}

// enlist makes panel s wait for the panel that holds its next row.
func (f *Factor) enlist(s int32, done int) {
	rows := f.panels[s].Rows
	if done < len(rows) {
		t := f.panelOf[rows[done]]
		f.done[s], f.nextWaiting[s], f.waiting[t] = int32(done), f.waiting[t], s
	}
}

// update subtracts from target the share of source, whose rows from, …, to-1
// are columns of target, and returns to.
func (f *Factor) update(target, source *panel, from int) (to int) {
	rows, end := source.Rows, int32(target.First+target.Width)
	for to = from + 1; to < len(rows) && rows[to] < end; {
		to++
	}
	places := f.places[:len(rows)-from]
	for i, row := range rows[from:] {
		places[i] = f.place[row]
	}
	if source.Width >= tiledDepth {
		f.subtractTiles(target, source, source.Width, places, to-from)
		return to
	}
	for k := range source.Width {
		column, pivot := source.column(k)[from:], f.pivots[source.First+k]
		for j := range to - from {
			subtractScattered(target.column(int(places[j])), places[j:], column[j:], column[j]*pivot)
		}
	}
	return to
}

func subtractScattered(y []float64, places []int32, x []float64, scale float64) {
	x = x[:len(places)]
	for i, place := range places {
		y[place] -= scale * x[i]
	}
}

// subtractTiles subtracts from target the product B·D·Cᵀ, where B is the last
// len(places) rows of the first depth columns of source, and C the first count
// rows of B. Row i of B is row places[i] of target.
func (f *Factor) subtractTiles(target, source *panel, depth int, places []int32, count int) {
	stride := len(source.Rows)
	block := source.values[stride-len(places):]
	for k, pivot := range f.pivots[source.First : source.First+depth] {
		for j, v := range block[k*stride : k*stride+count] {
			f.packed[(j&^(simd.TileColumns-1))*depth+k*simd.TileColumns+j&(simd.TileColumns-1)] = v * pivot
		}
	}
	u := tileUpdate{target, block, stride, f.packed, depth, places, count}
	strips := (len(places) + simd.TileRows - 1) / simd.TileRows
	if len(places)*count*depth < parallelWork {
		u.apply(0, strips)
		return
	}
	// Each entry has one writer, so the result does not depend on the split. The
	// last strip waits, as it reads past its column into rows that the first may write.
	machine.InParallel(strips-1, simd.TileRows*count*depth/productsPerNanosecond, u.apply)
	u.apply(strips-1, strips)
}

// A tileUpdate is the operands of subtractTiles, with D·Cᵀ packed.
type tileUpdate struct {
	target *panel
	block  []float64
	stride int
	packed []float64
	depth  int
	places []int32
	count  int
}

// apply does the strips from to to-1, each of a tile's rows.
func (u tileUpdate) apply(from, to int) {
	var product simd.Tile
	for i := from * simd.TileRows; i < to*simd.TileRows; i += simd.TileRows {
		rows := u.places[i:min(i+simd.TileRows, len(u.places))]
		areAdjacent := int(rows[len(rows)-1]-rows[0]) == simd.TileRows-1 && len(rows) == simd.TileRows
		for j := 0; j < min(u.count, i+simd.TileRows); j += simd.TileColumns {
			simd.MultiplyTile(&product, u.block[i:], u.stride, u.packed[j*u.depth:], u.depth)
			for c, place := range u.places[j:min(j+simd.TileColumns, u.count)] {
				// Some of this lands above the diagonal, which nothing reads.
				column := u.target.column(int(place))
				if areAdjacent {
					subtractEight((*[simd.TileRows]float64)(column[rows[0]:]), &product[c])
					continue
				}
				terms := product[c][:len(rows)]
				for r, row := range rows {
					column[row] -= terms[r]
				}
			}
		}
	}
}

func subtractEight(y, x *[simd.TileRows]float64) {
	y[0], y[1], y[2], y[3] = y[0]-x[0], y[1]-x[1], y[2]-x[2], y[3]-x[3]
	y[4], y[5], y[6], y[7] = y[4]-x[4], y[5]-x[5], y[6]-x[6], y[7]-x[7]
}

// factorPanel finishes a panel that has had all its updates, a strip of columns at a time.
func (f *Factor) factorPanel(p *panel) {
	for from := 0; from < p.Width; from += simd.TileColumns {
		to := min(from+simd.TileColumns, p.Width)
		if from > 0 {
			places := f.places[:len(p.Rows)-from]
			for i := range places {
				places[i] = int32(from + i)
			}
			f.subtractTiles(p, p, from, places, to-from)
		}
		for j := from; j < to; j++ {
			column := p.column(j)[j:]
			for k := from; k < j; k++ {
				earlier := p.column(k)[j:]
				simd.SubtractScaled(column, earlier, earlier[0]*f.pivots[p.First+k])
			}
			f.divideColumn(p.First+j, column, p.Rows[j:])
		}
	}
}

// divideColumn takes the head of column as pivot k and divides the rest by it.
func (f *Factor) divideColumn(k int, column []float64, rows []int32) {
	sign := 1.0
	if f.Order[k] >= f.positive {
		sign = -1
	}
	size := sign * column[0]
	if !(size > lostPivot*f.magnitude[k]) {
		size = max(-size, mendedPivot*f.magnitude[k])
		if size == 0 {
			size = 1
		}
	}
	f.pivots[k] = sign * size
	reciprocal, magnitude := 1/size, f.magnitude
	rows = rows[:len(column)]
	for i := 1; i < len(column); i++ {
		scaled := column[i] * reciprocal
		magnitude[rows[i]] += scaled * column[i]
		column[i] = sign * scaled
	}
}
