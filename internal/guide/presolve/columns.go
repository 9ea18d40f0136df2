package presolve

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

// smallestSlack is the least element by which a column may stand for its row without upsetting the tolerances.
const smallestSlack = 1e-3

// saveColumn returns a step that records column j as it stands.
func (r *reducer) saveColumn(kind kind, j int32) step {
	return step{kind: kind, column: j, cost: r.cost[j], line: r.saved.push(r.line(j)...)}
}

// fixColumn removes column j at the value that the state names.
func (r *reducer) fixColumn(j int32, state guide.State) {
	value := 0.0
	switch state {
	case guide.AtLower:
		value = r.lower[j]
	case guide.AtUpper:
		value = r.upper[j]
	}
	s := r.saveColumn(fixedColumn, j)
	s.state = state
	if r.isEquation(j) {
		s.sides = lowerSide | upperSide
	}
	r.steps.push(s)
	for _, e := range r.line(j) {
		r.shiftRow(e.entry, e.value*value)
	}
	r.remove(j)
}

// shiftRow moves a constant from row i into its bounds.
func (r *reducer) shiftRow(i int32, constant float64) {
	r.lower[i], r.upper[i] = difference(r.lower[i], constant), difference(r.upper[i], constant)
}

// difference is x - y, or 0 if that is rounding noise.
func difference(x, y float64) float64 {
	const noise = 1e-13 // some hundreds of rounding errors, as y may come of many steps
	if d := x - y; math.Abs(d) > noise*math.Abs(y) {
		return d
	}
	return 0
}

// signs returns the multipliers that the bounds of entry k allow.
func (r *reducer) signs(k int32) (v interval) {
	if finite(r.lower[k]) {
		v.high = math.Inf(1)
	}
	if finite(r.upper[k]) {
		v.low = math.Inf(-1)
	}
	return v
}

// reduceColumns removes columns that are fixed, that nothing keeps from their
// cheaper bound, or that are the slack of an equation.
func (r *reducer) reduceColumns() {
	for j := int32(0); j < r.n && r.active(); j++ {
		if r.removed[j] || !r.changed[j] {
			continue
		}
		r.changed[j] = false
		if r.isEquation(j) {
			r.fixColumn(j, guide.AtLower)
			continue
		}
		line := r.line(j)
		mayRise, mayFall := r.cost[j] <= 0, r.cost[j] >= 0
		for _, e := range line {
			pull := r.signs(e.entry).times(e.value)
			mayRise, mayFall = mayRise && pull.low == 0, mayFall && pull.high == 0
			if !mayRise && !mayFall {
				break
			}
		}
		switch {
		case mayFall && finite(r.lower[j]):
			r.fixColumn(j, guide.AtLower)
		case mayRise && finite(r.upper[j]):
			r.fixColumn(j, guide.AtUpper)
		case mayRise && mayFall:
			r.fixColumn(j, guide.AtZero)
		case len(line) == 1 && r.isEquation(line[0].entry):
			r.absorbSlack(j, line[0])
		case len(line) == 1 && r.cost[j] != 0 && r.activities[line[0].entry-r.n].valid:
			r.dropImpliedBound(j, line[0])
		}
	}
}

// dropImpliedBound frees a column with one element of the bound that its cost pushes it to,
// if its row stops it first. The row must then be tight, which useMultiplierBounds finds.
func (r *reducer) dropImpliedBound(j int32, e element) {
	implied := r.impliedBounds(j, e)
	switch {
	case r.cost[j] > 0 && finite(r.lower[j]) && implied.low >= r.lower[j]-tolerance:
		r.lower[j] = math.Inf(-1)
	case r.cost[j] < 0 && finite(r.upper[j]) && implied.high <= r.upper[j]+tolerance:
		r.upper[j] = math.Inf(1)
	default:
		return
	}
	r.touchLine(j)
}

// absorbSlack removes a column whose only element is in an equation, which gets its range.
func (r *reducer) absorbSlack(j int32, e element) {
	i := e.entry
	if math.Abs(e.value) < smallestSlack {
		return
	}
	r.steps.push(step{kind: slackColumn, row: i, column: j, pivot: e.value, cost: r.cost[j]})
	r.remove(j)
	r.moveCost(r.cost[j]/e.value, i)
	term := r.bounds(j).times(e.value)
	r.lower[i], r.upper[i] = r.lower[i]-term.high, r.upper[i]-term.low
	r.touchLine(i)
}

// moveCost subtracts a multiple of row i from the costs.
func (r *reducer) moveCost(factor float64, i int32) {
	if factor == 0 {
		return
	}
	for _, e := range r.line(i) {
		r.cost[e.entry] = difference(r.cost[e.entry], factor*e.value)
		r.touch(e.entry)
	}
}

// useMultiplierBounds bounds the multiplier of each row by the columns that
// have no other element and lack a bound. A column whose own multiplier then
// has a certain sign is fixed, and such a row becomes an equation.
func (r *reducer) useMultiplierBounds() {
	if !r.active() || !r.boundMultipliers() {
		return
	}
	const margin = 1e-9 // by which a sign must be certain
	for j := range r.n {
		if r.removed[j] {
			continue
		}
		d := interval{r.cost[j], r.cost[j]}
		for _, e := range r.line(j) {
			term := r.multipliers[e.entry-r.n].times(e.value)
			d = interval{d.low - term.high, d.high - term.low}
			if !finite(d.low) && !finite(d.high) {
				break
			}
		}
		if d.low > margin && finite(r.lower[j]) {
			r.fixColumn(j, guide.AtLower)
		} else if d.high < -margin && finite(r.upper[j]) {
			r.fixColumn(j, guide.AtUpper)
		}
	}
	for i := r.n; int(i) < len(r.lines); i++ {
		switch y := r.multipliers[i-r.n]; {
		case r.removed[i] || r.isEquation(i):
		case y.low > margin:
			r.makeEquation(i, guide.AtLower)
		case y.high < -margin:
			r.makeEquation(i, guide.AtUpper)
		}
	}
}

// boundMultipliers reports false if the bounds contradict each other.
func (r *reducer) boundMultipliers() bool {
	for i := range int32(len(r.multipliers)) {
		r.multipliers[i] = r.signs(r.n + i)
	}
	for j := range r.n {
		if r.removed[j] || r.length[j] != 1 {
			continue
		}
		e, d := r.line(j)[0], r.signs(j)
		y, implied := &r.multipliers[e.entry-r.n], interval{r.cost[j] - d.high, r.cost[j] - d.low}.times(1/e.value)
		*y = interval{max(y.low, implied.low), min(y.high, implied.high)}
		if !(y.low <= y.high) {
			return false
		}
	}
	return true
}

func (r *reducer) makeEquation(i int32, side guide.State) {
	r.steps.push(step{kind: bindingRow, row: i, state: side})
	if side == guide.AtLower {
		r.upper[i] = r.lower[i]
	} else {
		r.lower[i] = r.upper[i]
	}
	r.touchLine(i)
}
