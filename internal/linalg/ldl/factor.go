package ldl

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sys/cpu"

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
	// A product in a tile is about simdSpeed times as quick as a scattered one.
	simdSpeed = 16
	// The context is polled before each panel of at least pollSize entries.
	pollSize = 4096
)

// A worker is the working memory of one processor.
type worker struct {
	*Factor
	place, places []int32
	packed        []float64

	// magnitude[j] sums the sizes of the terms of the panel's pivot j, and so bounds its rounding error.
	magnitude [maxWidth]float64

	_ cpu.CacheLinePad // keeps the next worker off this one's cache lines
}

// Compute factors the matrix that has these values in the analysed pattern. A
// pivot that is lost in rounding or has the wrong sign is replaced, so the
// result is always the factor of some nearby quasi-definite matrix. The only
// error is the context's.
func (f *Factor) Compute(ctx context.Context, values []float64) error {
	if f.workers == nil {
		f.workers = make([]worker, min(runtime.GOMAXPROCS(0), len(f.runs)))
	}
	clear(f.isFinished)
	var next atomic.Int64
	machine.Each(len(f.workers), func(k int) {
		for r := next.Add(1) - 1; int(r) < len(f.runs) && ctx.Err() == nil; r = next.Add(1) - 1 {
			f.worker(k).factorRun(ctx, f.runs[r], values)
		}
	})
	return context.Cause(ctx)
}

func (f *Factor) worker(k int) *worker {
	w := &f.workers[k]
	if w.Factor == nil {
		n := len(f.pivots)
		widest := min(n, maxWidth)
		w.Factor, w.place, w.places = f, make([]int32, n), make([]int32, n)
		w.packed = make([]float64, widest*(widest+simd.TileColumns))
	}
	return w
}

// factorRun stops early if the context ends.
func (w *worker) factorRun(ctx context.Context, r run, values []float64) {
	for t := r.from; t < r.to; t++ {
		target := &w.panels[t]
		if len(target.values) >= pollSize && ctx.Err() != nil {
			return
		}
		clear(target.values)
		entries, places := w.entries.Column(t)
		for k, e := range entries {
			target.values[places[k]] = values[e]
		}
		for j := range target.Width {
			w.magnitude[j] = math.Abs(target.values[j*len(target.Rows)+j])
		}
		target.markPlaces(w.place)
		sources, firstRows := w.updates.Column(t)
		for k, s := range sources {
			if int(s) < r.from && !w.isFinished[s].Load() && !w.await(ctx, s) {
				return
			}
			w.update(target, &w.panels[s], int(firstRows[k]))
		}
		w.factorPanel(target)
		w.isFinished[t].Store(true)
	}
}

// await waits for a panel that another processor is working on. It reports false if the context ends first.
func (w *worker) await(ctx context.Context, s int32) bool {
	for !machine.SpinUntil(w.isFinished[s].Load) && ctx.Err() == nil {
		time.Sleep(time.Microsecond) // the other may need this processor
	}
	return ctx.Err() == nil
}

// update subtracts from target the share of source, whose rows from the given one on are rows of target.
func (w *worker) update(target, source *panel, from int) {
	rows := source.Rows[from:]
	places, count := w.places[:len(rows)], 1 // the first count rows are columns of target
	for i, row := range rows {
		places[i] = w.place[row]
	}
	for count < len(places) && int(places[count]) < target.Width {
		count++
	}
	if source.Width >= tiledDepth {
		w.subtractTiles(target, source, source.Width, places, count)
		return
	}
	for k := range source.Width {
		column, pivot := source.column(k)[from:], w.pivots[source.First+k]
		for j, place := range places[:count] {
			scale := column[j] * pivot
			w.magnitude[place] += math.Abs(scale * column[j])
			subtractScattered(target.column(int(place)), places[j:], column[j:], scale)
		}
	}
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
func (w *worker) subtractTiles(target, source *panel, depth int, places []int32, count int) {
	const rows, columns = simd.TileRows, simd.TileColumns
	height := len(target.Rows)
	product := simd.Product{Stride: len(source.Rows), Depth: depth}
	block := source.values[product.Stride-len(places):]
	w.pack(block, product.Stride, w.pivots[source.First:source.First+depth], places[:count])
	for i := 0; i < len(places); i += rows {
		strip := places[i:min(i+rows, len(places))]
		areAdjacent := len(strip) == rows && strip[rows-1]-strip[0] == rows-1
		product.A = block[i:]
		// Some of this lands above the diagonal, which nothing reads.
		for j := 0; j < min(count, i+rows); j += columns {
			product.B = w.packed[j*depth:]
			if areAdjacent && j+columns <= count {
				at := (*[columns]int32)(places[j:])
				starts := simd.TileStarts{
					int(at[0]) * height, int(at[1]) * height, int(at[2]) * height, int(at[3]) * height,
				}
				simd.SubtractTile(target.values[strip[0]:], &starts, &product)
				continue
			}
			var tile [columns * rows]float64
			simd.SubtractTile(tile[:], &simd.TileStarts{0, rows, 2 * rows, 3 * rows}, &product)
			for c, place := range places[j:min(j+columns, count)] {
				column, terms := target.column(int(place)), tile[c*rows:][:len(strip)]
				for r, row := range strip {
					column[row] += terms[r]
				}
			}
		}
	}
}

// pack lays D·Cᵀ out for the tiles, and adds the terms of the target's pivots to their magnitudes.
func (w *worker) pack(block []float64, stride int, pivots []float64, places []int32) {
	const columns = simd.TileColumns
	for j := 0; j < len(places); j += columns {
		var sizes [columns]float64
		packed := w.packed[j*len(pivots):]
		for k, pivot := range pivots {
			v, out := (*[columns]float64)(block[k*stride+j:]), (*[columns]float64)(packed[k*columns:])
			out[0], out[1], out[2], out[3] = v[0]*pivot, v[1]*pivot, v[2]*pivot, v[3]*pivot
			size := math.Abs(pivot)
			sizes[0], sizes[1] = sizes[0]+size*v[0]*v[0], sizes[1]+size*v[1]*v[1]
			sizes[2], sizes[3] = sizes[2]+size*v[2]*v[2], sizes[3]+size*v[3]*v[3]
		}
		for c, place := range places[j:min(j+columns, len(places))] {
			w.magnitude[place] += sizes[c]
		}
	}
}

// factorPanel finishes a panel that has had all its updates, a strip of columns at a time.
func (w *worker) factorPanel(p *panel) {
	for i := 0; i < len(p.Rows) && p.Width > simd.TileColumns; i++ {
		w.places[i] = int32(i)
	}
	for from := 0; from < p.Width; from += simd.TileColumns {
		to := min(from+simd.TileColumns, p.Width)
		if from > 0 {
			w.subtractTiles(p, p, from, w.places[from:len(p.Rows)], to-from)
		}
		for j := from; j < to; j++ {
			column := p.column(j)[j:]
			for k := from; k < j; k++ {
				earlier := p.column(k)[j:]
				scale := earlier[0] * w.pivots[p.First+k]
				w.magnitude[j] += math.Abs(scale * earlier[0])
				simd.SubtractScaled(column, earlier, scale)
			}
			w.divideColumn(p.First+j, column, w.magnitude[j])
		}
	}
}

// divideColumn takes the head of column as pivot k and divides the rest by it.
func (f *Factor) divideColumn(k int, column []float64, magnitude float64) {
	sign := 1.0
	if f.Order[k] >= f.positive {
		sign = -1
	}
	size := sign * column[0]
	if !(size > lostPivot*magnitude) {
		size = cmp.Or(max(-size, mendedPivot*magnitude), 1)
	}
	f.pivots[k] = sign * size
	reciprocal := sign / size
	for i := range column {
		column[i] *= reciprocal
	}
}
