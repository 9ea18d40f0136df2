package precise

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/machine"
)

// suitsTableau reports whether a problem is so dense that updating every entry
// of a tableau takes less time than solving with sparse factors, and the tableau fits.
func (p *Problem) suitsTableau(ctx context.Context) bool {
	// The largest tableau takes 64 MB, and a product of pairs is speedUp times as quick as one of floats.
	const mostEntries, speedUp, pairBytes = 2000, 24, 16
	size := len(p.Bounds)
	return size <= mostEntries && size*size <= speedUp*(2*len(p.A.Index)+len(p.Q.Index)+size) &&
		machine.Fits(ctx, pairBytes*float64(size*size))
}

// A tableau is the inverse of a dense basis. It holds the rates of every variable
// that is not basic, rounded to pairs of float64s, which vector instructions
// update ten to a hundred times as fast as floats.
//
// Pairs have too few digits to invert such a basis, so the rates are computed in
// floats. But once each is right to its own last places, a pivot loses little,
// and a thousand may follow. The equations are symmetric but for signs, so every
// rate is there twice, and the two show when the digits are used up.
type tableau[M mantissa] struct {
	source   *productForm[M]
	isLinear bool
	size     int32

	store simd.Pairs
	scale []int32 // by variable: the tableau has it times 2^scale, to stay within range
	slot  []int32 // by variable: where its rates are, or -1 if it is basic
	basic []int32 // by row

	unsolved, unmirrored []int32 // the slots that are still to be filled
	fills, exchanges     int
	drifted              bool
}

// These are shares by which a rate may differ from its mirror image: when it has
// just been computed, and before the tableau is computed afresh.
const freshError, staleError = 0x1p-56, 0x1p-20

func newTableau[M mantissa](source *productForm[M], isLinear bool) *tableau[M] {
	size := len(source.columns) / 2
	return &tableau[M]{
		source: source, isLinear: isLinear, size: int32(size), scale: balance(source.columns),
		store: simd.Pairs{High: make([]float64, size*size), Low: make([]float64, size*size)},
		slot:  make([]int32, 2*size),
	}
}

// balance returns the mean exponent of each column, once those of the equations are near 0.
func balance[M mantissa](columns [][]element[M]) []int32 {
	const passes = 3 // only the range of float64 is at stake, so rough factors do
	size := len(columns) / 2
	scale, rowScale := make([]int32, 2*size), make([]int32, size)
	for range passes {
		sums, counts := make([]int, size), make([]int, size)
		for v, column := range columns {
			sum := 0
			for _, e := range column {
				sum += int(e.value.exponent - rowScale[e.index])
			}
			scale[v] = int32(sum / max(len(column), 1))
			for _, e := range column {
				sums[e.index] += int(e.value.exponent - scale[v])
				counts[e.index]++
			}
		}
		for i, sum := range sums {
			rowScale[i] = int32(sum / counts[i])
		}
	}
	return scale
}

func (t *tableau[M]) column(slot int32) simd.Pairs {
	return t.store.Slice(int(slot*t.size), int((slot+1)*t.size))
}

func (t *tableau[M]) partner(v int32) int32 { return (v + t.size) % (2 * t.size) }

// factor puts the rates of each basic variable's partner in the slot with the
// number of its row, so that mirror images face each other across the diagonal.
func (t *tableau[M]) factor(wanted []int32, sides [2][]float[M]) (basic []int32) {
	const samples = 16 // slots that are filled at once, to see whether the floats are long enough
	t.fills++
	t.basic, t.drifted = t.source.factor(wanted, sides), false
	if t.basic == nil {
		return nil
	}
	var sampled []int32
	t.unsolved, t.unmirrored = nil, nil
	for row, v := range t.basic {
		slot := int32(row)
		t.slot[v], t.slot[t.partner(v)] = -1, slot
		switch {
		case slot%(t.size/samples+1) == 0:
			sampled = append(sampled, slot)
		case t.isLinear && v < t.size:
			t.unmirrored = append(t.unmirrored, slot)
		default:
			t.unsolved = append(t.unsolved, slot)
		}
	}
	if t.fill(sampled) != nil || !t.areAccurate(sampled) {
		return nil
	}
	return slices.Clone(t.basic)
}

// complete fills the slots that factor has left, in case no pivot would follow.
func (t *tableau[M]) complete() {
	if t.fill(t.unsolved) == nil {
		for _, slot := range t.unmirrored {
			t.fillFromMirror(slot)
		}
	}
	t.unsolved, t.unmirrored = nil, nil
}

func (t *tableau[M]) fill(slots []int32) error {
	return machine.InRanges(t.source.ctx, len(slots), int(t.size*t.size), func(from, to int) {
		rates := make([]float[M], t.size)
		for _, slot := range slots[from:to] {
			v := t.partner(t.basic[slot])
			clear(rates)
			for _, e := range t.source.columns[v] {
				rates[e.index] = e.value
			}
			t.source.solveFactored(rates)
			for row, basic := range t.basic {
				t.column(slot).Set(row, rates[row].pair(t.scale[basic]-t.scale[v]))
			}
		}
	})
}

// fillFromMirror is for a multiplier of an LP, which moves only other multipliers.
func (t *tableau[M]) fillFromMirror(slot int32) {
	v := t.partner(t.basic[slot])
	for row, basic := range t.basic {
		var rate simd.Pair
		if basic >= t.size {
			rate = t.mirror(v, slot, int32(row)).Negated()
		}
		t.column(slot).Set(row, rate)
	}
}

// mirror returns the image of v's rate in a row, up to its sign. The partner of
// v is basic in partnerRow, and that of the row's variable is not basic.
func (t *tableau[M]) mirror(v, partnerRow, row int32) simd.Pair {
	other := t.partner(t.basic[row])
	image := t.column(t.slot[other]).At(int(partnerRow))
	shift := int(t.scale[other] - t.scale[t.partner(v)] + t.scale[t.basic[row]] - t.scale[v])
	return simd.Pair{High: math.Ldexp(image.High, shift), Low: math.Ldexp(image.Low, shift)}
}

// differs compares a rate with its image. A zero may be noise that was dropped, and tells nothing.
func (t *tableau[M]) differs(v, partnerRow, row int32, share float64) bool {
	rate := t.column(t.slot[v]).At(int(row))
	if rate.High == 0 {
		return false
	}
	image := t.mirror(v, partnerRow, row)
	if (image.High < 0) != (rate.High < 0) {
		image = image.Negated()
	}
	return image.High != 0 && !(math.Abs(rate.High-image.High+(rate.Low-image.Low)) < share*math.Abs(rate.High))
}

// areAccurate judges freshly filled slots by the images that they hold of each other.
func (t *tableau[M]) areAccurate(slots []int32) bool {
	wrong := 0
	for _, slot := range slots {
		for _, row := range slots {
			if t.differs(t.partner(t.basic[slot]), slot, row, freshError) {
				wrong++
			}
		}
	}
	return wrong <= len(slots)/2
}

// hasDrifted judges the rates of one variable.
func (t *tableau[M]) hasDrifted(v int32) bool {
	const strays = 2 // a few rates may be mere noise without harm
	partnerRow, wrong := int32(slices.Index(t.basic, t.partner(v))), 0
	for row, basic := range t.basic {
		if partnerRow >= 0 && t.slot[t.partner(basic)] >= 0 && t.differs(v, partnerRow, int32(row), staleError) {
			wrong++
		}
	}
	return wrong > strays
}

func (t *tableau[M]) exchange(pivotRow, entering int32, _ []element[M]) {
	const checkEvery = 8 // exchanges, of which two are checked: an LP's pivot has one of each kind
	t.exchanges++
	t.drifted = t.drifted || t.exchanges%checkEvery < 2 && t.hasDrifted(entering)
	row, own := int(pivotRow), t.slot[entering]
	rates := t.column(own)
	inverse := rates.At(row).Reciprocal()
	// In an LP a variable moves only those of its own kind, which stand together.
	from, to := 0, int(t.size)
	for from < row && rates.High[from] == 0 {
		from++
	}
	for to > row+1 && rates.High[to-1] == 0 {
		to--
	}
	machine.InParallel(int(t.size), (to-from)/2, func(first, end int) {
		for slot := int32(first); slot < int32(end); slot++ {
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
	t.slot[t.basic[row]], t.slot[entering], t.basic[row] = own, -1, entering
}

func (t *tableau[M]) rates(v int32) []element[M] {
	t.complete()
	column, rates := t.column(t.slot[v]), make([]element[M], 0, t.size)
	for i, basic := range t.basic {
		rate := fromPair[M](column.At(i), t.scale[v]-t.scale[basic])
		if rate.sign != 0 {
			rates = append(rates, element[M]{int32(i), rate})
		}
	}
	return rates
}

func (t *tableau[M]) updated(v int32, _ []element[M]) []element[M] { return t.rates(v) }

func (t *tableau[M]) stale() bool { return t.drifted }

// isWasteful is true where pivots cancel more digits than pairs have, as they do
// among numbers of very different sizes. A fill costs as much as many pivots in floats.
func (t *tableau[M]) isWasteful() bool {
	// After the first freeFills, each fill must last for exchangesPerFill exchanges.
	const freeFills, exchangesPerFill = 4, 32
	return t.fills > freeFills+t.exchanges/exchangesPerFill
}
