package presolve

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

type interval struct{ low, high float64 }

// times returns the interval of factor·x for x in v.
func (v interval) times(factor float64) interval {
	if factor > 0 {
		return interval{factor * v.low, factor * v.high}
	}
	return interval{factor * v.high, factor * v.low}
}

func (r *reducer) bounds(k int32) interval { return interval{r.lower[k], r.upper[k]} }

// An extreme is a sum of terms, of which the infinite ones are only counted.
type extreme struct {
	sum      float64
	infinite int32
}

func (e *extreme) add(term float64) {
	if finite(term) {
		e.sum += term
	} else {
		e.infinite++
	}
}

// without returns the sum but for one of its terms, or infinity if it is not finite.
func (e extreme) without(term, infinity float64) float64 {
	switch {
	case e.infinite == 0:
		return e.sum - term
	case e.infinite == 1 && !finite(term):
		return e.sum
	}
	return infinity
}

// An activity is the range of values that the bounds of its columns leave to a row.
type activity struct {
	least, greatest extreme
	largest         float64 // element
	valid           bool
}

// without returns the range of the row but for a term.
func (a *activity) without(term interval) interval {
	return interval{a.least.without(term.low, math.Inf(-1)), a.greatest.without(term.high, math.Inf(1))}
}

func (r *reducer) activity(i int32) *activity {
	a := &r.activities[i-r.n]
	if !a.valid {
		*a = activity{valid: true}
		for _, e := range r.line(i) {
			term := r.bounds(e.entry).times(e.value)
			a.least.add(term.low)
			a.greatest.add(term.high)
			if size := math.Abs(e.value); size > a.largest {
				a.largest = size
			}
		}
	}
	return a
}

// reduceRows removes rows that are redundant, that fix all their columns, or that have only one.
func (r *reducer) reduceRows() {
	for i := r.n; int(i) < len(r.lines) && r.active(); i++ {
		if r.removed[i] || !r.changed[i] {
			continue
		}
		r.changed[i] = false
		reach, lower, upper := r.activity(i).without(interval{}), r.lower[i], r.upper[i]
		switch {
		case reach.low > upper+conflictTolerance*(1+math.Abs(upper)),
			reach.high < lower-conflictTolerance*(1+math.Abs(lower)):
			r.conflict = i
		case reach.low >= lower-tolerance && reach.high <= upper+tolerance, r.length[i] == 0:
			r.steps.push(step{kind: redundantRow, row: i})
			r.remove(i)
		case r.length[i] == 1:
			r.absorbRow(i, r.line(i)[0])
		case reach.low >= upper-tolerance:
			r.forceRow(i, guide.AtUpper)
		case reach.high <= lower+tolerance:
			r.forceRow(i, guide.AtLower)
		case r.length[i] == 2 && r.isEquation(i):
			r.substituteDoubleton(i)
		}
	}
}

// absorbRow turns a row with one element into bounds on its column.
func (r *reducer) absorbRow(i int32, e element) {
	r.remove(i)
	sides := r.tighten(e.entry, r.bounds(i).times(1/e.value))
	r.steps.push(step{kind: singletonRow, row: i, column: e.entry, pivot: e.value, sides: sides})
	if r.isEquation(e.entry) {
		r.fixColumn(e.entry, guide.AtLower)
	}
}

// tighten narrows the bounds of entry j, and returns those that it changed.
func (r *reducer) tighten(j int32, to interval) (changed sides) {
	if to.low > r.lower[j] {
		r.lower[j], changed = min(to.low, r.upper[j]), lowerSide
	}
	if to.high < r.upper[j] {
		r.upper[j], changed = max(to.high, r.lower[j]), changed|upperSide
	}
	if changed == 0 {
		return 0
	}
	if r.upper[j]-r.lower[j] < tolerance {
		r.upper[j] = r.lower[j]
	}
	r.touchLine(j)
	return changed
}

// forceRow removes a row that can just reach one of its bounds, and with it all its columns.
func (r *reducer) forceRow(i int32, side guide.State) {
	line := r.line(i)
	r.steps.push(step{kind: forcingRow, row: i, state: side, line: r.saved.push(line...)})
	r.remove(i)
	for _, e := range line {
		r.fixColumn(e.entry, across(side, -e.value))
	}
}
