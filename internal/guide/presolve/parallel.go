package presolve

import (
	"math"
	"math/bits"

	"github.com/uso-exact/uso/internal/guide"
)

// reduceParallel finds rows that are multiples of each other, and likewise
// columns. Each line is compared with one earlier line of the same fingerprint.
func (r *reducer) reduceParallel() {
	type slot struct {
		check uint32
		entry int32 // plus 1
	}
	table := make([]slot, 1<<bits.Len(uint(3*len(r.lines)/2)))
	for k := int32(0); int(k) < len(r.lines) && r.active(); k++ {
		if r.removed[k] || r.length[k] < 2 {
			continue
		}
		hash := fingerprint(r.line(k))
		at := hash & uint64(len(table)-1)
		for table[at].entry != 0 && table[at].check != uint32(hash>>32) {
			at = (at + 1) & uint64(len(table)-1)
		}
		earlier := table[at].entry - 1
		if earlier != none && !r.removed[earlier] && (earlier < r.n) == (k < r.n) {
			r.reducePair(earlier, k)
		}
		if !r.removed[k] {
			table[at] = slot{uint32(hash >> 32), k + 1}
		}
	}
}

// fingerprint is the same for all multiples of a line, in any order. It divides
// by the first element, rounds to float32, and sums a multiplicative hash of each element.
func fingerprint(line []element) (hash uint64) {
	first := line[0]
	for _, e := range line {
		if e.entry < first.entry {
			first = e
		}
	}
	inverse := 1 / first.value
	for _, e := range line {
		x := (uint64(e.entry)<<32 | uint64(math.Float32bits(float32(e.value*inverse)))) * 0x9e3779b97f4a7c15
		hash += (x ^ x>>29) * 0xbf58476d1ce4e5b9
	}
	return hash ^ hash>>32
}

// sameRatio allows for the few rounding errors between an element and a multiple of another.
const sameRatio = 1e-14

func nearlyEqual(x, y float64) bool { return math.Abs(x-y) <= sameRatio*math.Abs(y) }

// ratio returns the factor by which line b is a multiple of line a, or 0.
func (r *reducer) ratio(a, b int32) (factor float64) {
	if r.length[a] != r.length[b] {
		return 0
	}
	line := r.line(a)
	r.scatter(line)
	for t, e := range r.line(b) {
		at := r.place[e.entry]
		if at != 0 && t == 0 {
			factor = e.value / line[at-1].value
		}
		if at == 0 || !nearlyEqual(factor*line[at-1].value, e.value) {
			factor = 0
			break
		}
	}
	r.unscatter(line)
	return factor
}

func (r *reducer) reducePair(a, b int32) {
	factor := r.ratio(a, b)
	switch {
	case factor == 0:
	case a >= r.n:
		r.mergeRows(a, b, factor)
	case !r.fixIfDominated(b, a, factor):
		r.fixIfDominated(a, b, 1/factor)
	}
}

// mergeRows turns row i, which is factor times row kept, into bounds on that.
func (r *reducer) mergeRows(kept, i int32, factor float64) {
	implied := r.bounds(i).times(1 / factor)
	if implied.low > r.upper[kept]+tolerance || implied.high < r.lower[kept]-tolerance {
		return
	}
	r.remove(i)
	sides := r.tighten(kept, implied)
	r.steps.push(step{kind: parallelRow, row: i, column: kept, pivot: factor, sides: sides})
}

// fixIfDominated fixes column j, which is factor times column other, if that
// can do its work without limit and at no more cost.
func (r *reducer) fixIfDominated(j, other int32, factor float64) bool {
	extra := difference(r.cost[j], factor*r.cost[other])
	reach := r.bounds(other).times(1 / factor)
	switch {
	case extra >= 0 && !finite(reach.high) && finite(r.lower[j]):
		r.fixColumn(j, guide.AtLower)
	case extra <= 0 && !finite(reach.low) && finite(r.upper[j]):
		r.fixColumn(j, guide.AtUpper)
	default:
		return false
	}
	return true
}
