package presolve

import (
	"math"
	"slices"
)

const (
	// maxSubstituted is the length of the longest column worth eliminating.
	maxSubstituted = 12

	// maxGrowth is how many more elements an elimination may add than it removes.
	maxGrowth = 2

	// pivotThreshold is the least ratio of a pivot to the largest element of its row.
	pivotThreshold = 0.01

	// If an elimination could add maxFillRatio times as many elements as it removes,
	// too few of them will be there already for a count to be worth making.
	maxFillRatio = 4

	// The activity of a row longer than longRow is too dear to bring up to date for one column.
	longRow = 100
)

// substituteDoubleton solves an equation of two columns for one of them, whose bounds pass to the other.
func (r *reducer) substituteDoubleton(i int32) {
	line := r.line(i)
	gone, stays := line[0], line[1]
	if r.length[gone.entry] > r.length[stays.entry] {
		gone, stays = stays, gone
	}
	if math.Abs(gone.value) < pivotThreshold*math.Abs(stays.value) {
		gone, stays = stays, gone
	}
	term := r.bounds(gone.entry).times(gone.value)
	implied := interval{r.lower[i] - term.high, r.lower[i] - term.low}.times(1 / stays.value)
	if implied.low > r.upper[stays.entry]+tolerance || implied.high < r.lower[stays.entry]-tolerance {
		return
	}
	sides := r.tighten(stays.entry, implied)
	last := r.substitute(i, gone)
	last.partner, last.sides = stays, sides
}

// substituteColumns eliminates the columns whose bounds follow from the rows,
// each by one of its equations, where that adds few elements.
func (r *reducer) substituteColumns() {
	for j := int32(0); j < r.n && r.active(); j++ {
		if r.removed[j] || r.length[j] > maxSubstituted {
			continue
		}
		if pivot, ok := r.sparsestEquation(j); ok && r.impliedFree(j) &&
			math.Abs(pivot.value) >= pivotThreshold*r.activity(pivot.entry).largest && r.addsLittle(pivot.entry, j) {
			r.substitute(pivot.entry, element{j, pivot.value})
		}
	}
}

func (r *reducer) sparsestEquation(j int32) (best element, ok bool) {
	for _, e := range r.line(j) {
		if r.isEquation(e.entry) && (!ok || r.length[e.entry] < r.length[best.entry]) {
			best, ok = e, true
		}
	}
	return best, ok && (r.length[j]-1)*(r.length[best.entry]-1) <= maxFillRatio*(r.length[j]+r.length[best.entry])
}

// impliedFree reports whether column j would stay within its bounds without them.
func (r *reducer) impliedFree(j int32) bool {
	own := r.bounds(j)
	hasLower, hasUpper := !finite(own.low), !finite(own.high)
	for _, e := range r.line(j) {
		if hasLower && hasUpper {
			break
		}
		if !r.activities[e.entry-r.n].valid && r.length[e.entry] > longRow && r.length[j] > 1 {
			continue
		}
		implied := r.impliedBounds(j, e)
		hasLower = hasLower || implied.low >= own.low-tolerance
		hasUpper = hasUpper || implied.high <= own.high+tolerance
	}
	return hasLower && hasUpper
}

// impliedBounds returns the range that the row of one of its elements leaves to column j.
func (r *reducer) impliedBounds(j int32, e element) interval {
	rest := r.activity(e.entry).without(r.bounds(j).times(e.value))
	return interval{r.lower[e.entry] - rest.high, r.upper[e.entry] - rest.low}.times(1 / e.value)
}

// addsLittle reports whether eliminating column j by row i adds hardly more elements than it removes.
func (r *reducer) addsLittle(i, j int32) bool {
	allowed := r.length[i] + r.length[j] - 1 + maxGrowth
	fill := (r.length[i] - 1) * (r.length[j] - 1)
	if fill <= allowed {
		return true
	}
	column := r.line(j)
	for _, e := range column {
		r.place[e.entry] = 1
	}
	r.place[i] = 0
	for _, e := range r.line(i) {
		if e.entry != j {
			for _, other := range r.line(e.entry) {
				fill -= r.place[other.entry]
			}
		}
	}
	r.unscatter(column)
	return fill <= allowed
}

// substitute solves equation i for the pivot's column and removes both. It returns its step.
func (r *reducer) substitute(i int32, pivot element) *step {
	j := pivot.entry
	row := r.line(i)
	r.remove(i)
	s := r.saveColumn(substitution, j)
	s.row, s.pivot = i, pivot.value
	column := r.line(j)
	r.remove(j)
	for _, e := range column {
		r.shiftRow(e.entry, e.value/pivot.value*r.lower[i])
	}
	for _, e := range row {
		if e.entry != j {
			factor := e.value / pivot.value
			r.cost[e.entry] = difference(r.cost[e.entry], factor*r.cost[j])
			r.subtractColumn(e.entry, factor, column)
		}
	}
	return &r.steps.push(s)[0]
}

// subtractColumn subtracts a multiple of a column from column k.
func (r *reducer) subtractColumn(k int32, factor float64, column []element) {
	if len(column) == 0 {
		return
	}
	line := r.line(k)
	r.scatter(line)
	cancelled := false
	for _, e := range column {
		i := e.entry
		if r.place[i] == 0 {
			if value := -factor * e.value; value != 0 {
				line, r.lines[i] = append(line, element{i, value}), append(r.lines[i], element{k, value})
				r.length[i]++
			}
			continue
		}
		own := &line[r.place[i]-1]
		own.value = difference(own.value, factor*e.value)
		r.setInRow(i, k, own.value)
		cancelled = cancelled || own.value == 0
	}
	r.unscatter(line)
	if cancelled {
		line = slices.DeleteFunc(line, func(e element) bool { return e.value == 0 })
	}
	r.lines[k], r.length[k] = line, int32(len(line))
}

// setInRow changes row i's element in column k, and removes it if it becomes zero.
func (r *reducer) setInRow(i, k int32, value float64) {
	// Rows are mostly in order, and so are the changes, so the search goes on where the last one ended.
	row, t, tried := r.lines[i], int(r.lastFound[i-r.n]), 0
	for ; t >= len(row) || row[t].entry != k; tried++ {
		t++
		if t >= len(row) {
			t = 0
		}
	}
	r.budget -= tried / 4 // a comparison costs less than a visit
	r.lastFound[i-r.n], row[t].value = int32(t), value
	if value == 0 {
		row[t], r.lines[i] = row[len(row)-1], row[:len(row)-1]
		r.length[i]--
	}
}
