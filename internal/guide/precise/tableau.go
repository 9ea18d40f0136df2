package precise

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/parallel"
)

// pairBits is the length of the numbers in a tableau.
const pairBits = 106

// suitsTableau reports whether a problem is so dense that updating every entry
// of a tableau takes less time than solving with sparse factors.
func (p *Problem) suitsTableau() bool {
	const mostEntries, speedUp = 2000, 24
	size := len(p.Bounds)
	return size <= mostEntries && size*size <= speedUp*(2*len(p.A.Index)+len(p.Q.Index)+size)
}

// A tableau holds the rates of every variable that is not basic, in pairs of
// float64s. Those have fewer digits than the shortest float, and a limited range,
// but vector instructions make them more than ten times as fast.
type tableau[M mantissa] struct {
	columns [][]element[M] // of the equations, by variable
	units   []int32        // by equation: the variable that is in it alone

	// The tableau has equation i times 2^-rowScale[i], and variable v times 2^scale[v].
	rowScale, scale []int32

	store     simd.Pairs
	size      int
	slot      []int32 // by variable that is not basic: where its rates are
	basic     []int32 // by row
	exchanges int     // since the last factorisation
}

// newTableau takes the equations of a problem with n columns.
func newTableau[M mantissa](columns [][]element[M], n int) *tableau[M] {
	const extraSlots = 2 // for a line's two right-hand sides
	size := len(columns) / 2
	t := &tableau[M]{
		columns: columns, size: size, units: make([]int32, size), slot: make([]int32, 2*size),
		rowScale: make([]int32, size), scale: make([]int32, 2*size),
		store: simd.Pairs{High: make([]float64, size*(size+extraSlots)), Low: make([]float64, size*(size+extraSlots))},
	}
	for v := n; v < size+n; v++ {
		t.units[v%size] = int32(v)
	}
	t.balance()
	return t
}

// balance brings the mean exponent of each equation and each variable near 0.
func (t *tableau[M]) balance() {
	const passes = 3
	for range passes {
		sums, counts := make([]int, t.size), make([]int, t.size)
		for v, column := range t.columns {
			sum := 0
			for _, e := range column {
				sum += int(e.value.exponent - t.rowScale[e.index])
			}
			t.scale[v] = int32(sum / max(len(column), 1))
			for _, e := range column {
				sums[e.index] += int(e.value.exponent - t.scale[v])
				counts[e.index]++
			}
		}
		for i, sum := range sums {
			t.rowScale[i] = int32(sum / counts[i])
		}
	}
	for i, v := range t.units {
		t.scale[v] = -t.rowScale[i]
	}
}

func (t *tableau[M]) column(slot int) simd.Pairs { return t.store.Slice(slot*t.size, (slot+1)*t.size) }

// factor starts from the basis of the unit columns, and exchanges its way to the wanted one.
func (t *tableau[M]) factor(ctx context.Context, wanted []int32, sides [2][]float[M]) (basic []int32) {
	shifts := t.load(sides)
	isWanted := make([]bool, len(t.columns))
	for _, v := range wanted {
		isWanted[v] = true
	}
	for _, v := range wanted {
		if t.slot[v] < 0 {
			continue
		}
		row, largest := -1, 0.0
		for i, rate := range t.column(int(t.slot[v])).High {
			if !isWanted[t.basic[i]] && math.Abs(rate) > largest {
				row, largest = i, math.Abs(rate)
			}
		}
		if row < 0 || ctx.Err() != nil {
			return nil
		}
		t.pivot(row, v, t.size+len(sides))
	}
	for k, side := range sides {
		for i, v := range t.basic {
			side[i] = fromPair[M](t.column(t.size+k).At(i), shifts[k]-t.scale[v])
		}
	}
	t.exchanges = 0
	return slices.Clone(t.basic)
}

// load fills in the tableau of the unit columns, which hold -1. It returns the
// powers of two by which it has divided the right-hand sides.
func (t *tableau[M]) load(sides [2][]float[M]) (shifts [2]int32) {
	clear(t.store.High)
	clear(t.store.Low)
	t.basic = slices.Clone(t.units)
	slots := 0
	for v, column := range t.columns {
		t.slot[v] = -1
		if t.units[v%t.size] == int32(v) {
			continue
		}
		t.slot[v] = int32(slots)
		for _, e := range column {
			t.column(slots).Set(int(e.index), e.value.negated().pair(-t.rowScale[e.index]-t.scale[v]))
		}
		slots++
	}
	for k, side := range sides {
		sum, count := 0, 0
		for i, x := range side {
			if x.sign != 0 {
				sum, count = sum+int(x.exponent-t.rowScale[i]), count+1
			}
		}
		shifts[k] = int32(sum / max(count, 1))
		for i, x := range side {
			t.column(t.size+k).Set(i, x.negated().pair(-t.rowScale[i]-shifts[k]))
		}
	}
	return shifts
}

// pivot makes a variable basic in a row, and updates so many slots.
func (t *tableau[M]) pivot(row int, entering int32, slots int) {
	own := int(t.slot[entering])
	rates := t.column(own)
	inverse := rates.At(row).Reciprocal()
	// In an LP a variable moves only those of its own kind, which stand together.
	from, to := slices.IndexFunc(rates.High, func(rate float64) bool { return rate != 0 }), t.size
	for rates.High[to-1] == 0 {
		to--
	}
	parallel.All(slots, (to-from)/2, func(first, end int) {
		for slot := first; slot < end; slot++ {
			column := t.column(slot)
			if slot != own && column.High[row] != 0 {
				share := column.At(row).Times(inverse)
				simd.AddPairs(column.Slice(from, to), rates.Slice(from, to), share.Negated())
				column.Set(row, share)
			}
		}
	})
	for i := from; i < to; i++ {
		rates.Set(i, rates.At(i).Times(inverse).Negated())
	}
	rates.Set(row, inverse)
	t.slot[t.basic[row]], t.slot[entering], t.basic[row] = int32(own), -1, entering
}

func (t *tableau[M]) rates(v int32) []element[M] {
	column, rates := t.column(int(t.slot[v])), make([]element[M], 0, t.size)
	for i, basic := range t.basic {
		rate := fromPair[M](column.At(i), t.scale[v]-t.scale[basic])
		if rate.sign != 0 {
			rates = append(rates, element[M]{int32(i), rate})
		}
	}
	return rates
}

func (t *tableau[M]) exchange(row, entering int32, _ []element[M]) {
	t.pivot(int(row), entering, t.size)
	t.exchanges++
}

func (t *tableau[M]) updated(v int32, _ []element[M]) []element[M] { return t.rates(v) }

// stale bounds the rounding errors. A factorisation takes up to size exchanges.
func (t *tableau[M]) stale() bool { return t.exchanges > 2*t.size }

// pair returns x·2^shift.
func (x float[M]) pair(shift int32) simd.Pair {
	if x.sign == 0 {
		return simd.Pair{}
	}
	const spare = 64 - 53
	top, next := x.words[len(x.words)-1], x.words[len(x.words)-2]
	sign, exponent := float64(x.sign), int(x.exponent+shift)
	return simd.Pair{
		High: sign * math.Ldexp(float64(top>>spare), exponent-53),
		Low:  sign * math.Ldexp(float64(top<<(64-spare)|next>>spare), exponent-53-64),
	}
}

// fromPair returns x·2^shift, or 0 if x has overflowed.
func fromPair[M mantissa](x simd.Pair, shift int32) (z float[M]) {
	if x.High == 0 || !(math.Abs(x.High+x.Low) <= math.MaxFloat64) {
		return z
	}
	z = fromFloat64[M](x.High).plus(fromFloat64[M](x.Low))
	z.exponent += shift
	return z
}
