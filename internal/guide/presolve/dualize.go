package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const (
	// maxDualShare is how many rows the dual may have for each of the primal, and still be the one to solve.
	maxDualShare = 0.3

	// maxDualGrowth is how many times as many non-zeros it may have.
	maxDualGrowth = 8
)

// A Dual is the dual of a linear program, in a form whose bases are small when
// few columns of the program have more than one element.
//
// Only those columns become rows. The others, and the rows themselves, are the
// kinks of a piecewise linear cost on a row's multiplier, and each piece between
// two kinks is a boxed column. The dual simplex method flips many of these in one step.
type Dual struct {
	Problem *guide.Problem

	primal  *guide.Problem
	columns []int   // of the primal, by row of the dual
	kinks   []kink  // by row of the primal, in order of multiplier
	chains  []chain // by row of the primal
	excess  []int32 // by row of the dual: the column that pays for a second bound, or none
}

// A kink is the multiplier of a row at which one of its own entries changes bounds.
type kink struct {
	row, entry  int32
	at, element float64
}

// A chain is the pieces of one row. Piece t lies between kinks t-1 and t.
type chain struct {
	kinks       []kink
	first, last int   // the pieces on which the cost is finite
	column      int32 // of the first
}

func (c *chain) start(piece int) float64 {
	if piece == 0 {
		return math.Inf(-1)
	}
	return c.kinks[piece-1].at
}

func (c *chain) end(piece int) float64 {
	if piece == len(c.kinks) {
		return math.Inf(1)
	}
	return c.kinks[piece].at
}

// Dualize returns the dual of p, or nil if that would not be much easier, or is plainly infeasible.
func Dualize(p *guide.Problem) *Dual {
	n, m := p.A.Columns(), p.A.Rows
	d := &Dual{primal: p, columns: sparse.Where(n, func(j int) bool { return p.A.Length(j) != 1 })}
	if float64(len(d.columns)) >= maxDualShare*float64(m) {
		return nil
	}
	if !slices.ContainsFunc(p.Cost, func(c float64) bool { return c != 0 }) {
		return nil // the dual is a cone, on which every step is degenerate
	}
	d.findKinks()
	byRow, size := p.A.SelectRows(sparse.All(m), d.columns), 0
	for i, c := range d.chains {
		size += len(c.kinks) * byRow.Length(i)
	}
	if size > maxDualGrowth*len(p.A.Index) {
		return nil
	}
	d.Problem = &guide.Problem{A: sparse.New[float64](len(d.columns), len(d.kinks), size)}
	anchors := make([]float64, m)
	for i := range d.chains {
		var ok bool
		if anchors[i], ok = d.addPieces(&d.chains[i], byRow, i); !ok {
			return nil
		}
	}
	d.addRows(anchors)
	return d
}

func (d *Dual) findKinks() {
	p, n := d.primal, int32(d.primal.A.Columns())
	add := func(row, k int32, element float64) {
		at := p.Cost[k] / element
		if p.Lower[k] == p.Upper[k] {
			at = math.Inf(1) // a fixed entry bends nothing
		}
		d.kinks = append(d.kinks, kink{row: row, entry: k, at: at, element: element})
	}
	for j := range n {
		if rows, values := p.A.Column(int(j)); len(rows) == 1 {
			add(rows[0], j, values[0])
		}
	}
	for i := range int32(p.A.Rows) {
		add(i, n+i, -1)
	}
	slices.SortFunc(d.kinks, func(a, b kink) int {
		if a.row != b.row {
			return int(a.row - b.row)
		}
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(d.openness(a), d.openness(b)), int(a.entry-b.entry))
	})
	d.chains = make([]chain, p.A.Rows)
	for t, k := range d.kinks {
		c := &d.chains[k.row]
		c.kinks = d.kinks[t-len(c.kinks) : t+1]
	}
}

// term returns the range of the kink's term in its row. The term is at the low
// end for multipliers before the kink, and at the high end after it.
func (d *Dual) term(k kink) interval {
	return interval{d.primal.Lower[k.entry], d.primal.Upper[k.entry]}.times(k.element)
}

// openness orders kinks at the same place so that a finite piece lies between them.
func (d *Dual) openness(k kink) int {
	switch term := d.term(k); {
	case !finite(term.low) && finite(term.high):
		return -1
	case finite(term.low) && !finite(term.high):
		return 1
	}
	return 0
}

func (d *Dual) addEntry(cost, lower, upper float64) {
	q := d.Problem
	q.Cost, q.Lower, q.Upper = append(q.Cost, cost), append(q.Lower, lower), append(q.Upper, upper)
}

// addPieces adds the columns of row i. Its multiplier is their sum plus the returned anchor.
func (d *Dual) addPieces(c *chain, byRow *sparse.Matrix[float64], i int) (anchor float64, ok bool) {
	c.first, c.last, c.column = 0, len(c.kinks), int32(len(d.Problem.Cost))
	for t, k := range c.kinks {
		if !finite(d.term(k).low) {
			c.first = t + 1
		}
		if !finite(d.term(k).high) || math.IsInf(k.at, 1) {
			c.last = min(c.last, t)
		}
	}
	if c.first > c.last {
		return c.kinks[c.last].at, c.first == c.last+1
	}
	slope := 0.0
	for t, k := range c.kinks {
		if t < c.first {
			slope += d.term(k).high
		} else {
			slope += d.term(k).low
		}
	}
	if k := c.kinks[0]; math.IsInf(k.at, 1) { // one free piece, and at its 0 this entry is basic
		anchor = d.primal.Cost[k.entry] / k.element
	}
	anchor = min(max(anchor, c.start(c.first)), c.end(c.last))
	for t := c.first; t <= c.last; t++ {
		start, end := c.start(t), c.end(t)
		nearest := min(max(anchor, start), end)
		d.addEntry(slope, start-nearest, end-nearest)
		guide.AppendColumn(d.Problem.A, byRow, i)
		if t < c.last {
			slope += d.term(c.kinks[t]).high - d.term(c.kinks[t]).low
		}
	}
	return anchor, true
}

// addRows adds, for each long column, the row that keeps its multiplier feasible.
func (d *Dual) addRows(anchors []float64) {
	p := d.primal
	d.excess = make([]int32, len(d.columns))
	for r, j := range d.columns {
		if d.excess[r] = none; finite(p.Lower[j]) && finite(p.Upper[j]) {
			d.excess[r] = int32(len(d.Problem.Cost))
			d.addEntry(p.Upper[j], 0, math.Inf(1))
			d.Problem.A.Add(r, -1)
			d.Problem.A.EndColumn()
		}
	}
	for _, j := range d.columns {
		cost := p.Cost[j]
		rows, values := p.A.Column(j)
		for t, i := range rows {
			cost -= values[t] * anchors[i]
		}
		switch {
		case finite(p.Lower[j]):
			d.addEntry(p.Lower[j], math.Inf(-1), cost)
		case finite(p.Upper[j]):
			d.addEntry(p.Upper[j], cost, math.Inf(1))
		default:
			d.addEntry(0, cost, cost)
		}
	}
}

// Restore returns the guess for the primal that is complementary to one for
// d.Problem, which has the given multipliers. Its verdict is Infeasible if the
// dual is unbounded, and otherwise tells nothing.
func (d *Dual) Restore(g guide.Guess, multiplier []float64) guide.Guess {
	primal := guide.Guess{Basis: make(guide.Basis, len(d.primal.Cost)), Witness: none, Iterations: g.Iterations}
	for _, c := range d.chains {
		basic := d.restoreChain(c, g.Basis, multiplier, primal.Basis)
		if piece := g.Witness - int(c.column); piece >= 0 && piece <= c.last-c.first {
			primal.Witness = basic
		}
	}
	for r, j := range d.columns {
		row, excess := d.Problem.A.Columns()+r, int(d.excess[r])
		switch {
		case g.Basis[row] == guide.Basic:
			primal.Basis[j] = guide.AtLower // or wherever its bounds allow
		case excess != none && g.Basis[excess] == guide.Basic:
			primal.Basis[j] = guide.AtUpper
		case g.Witness == row || g.Witness == excess:
			primal.Witness = j
		}
	}
	if g.Verdict == guide.Unbounded && primal.Witness != none {
		primal.Verdict = guide.Infeasible
	}
	return primal
}

// restoreChain sets the states of a row's own entries, and returns the one that is basic, or none.
func (d *Dual) restoreChain(c chain, basis guide.Basis, multiplier []float64, primal guide.Basis) int {
	passed, atKink := c.first, true
	for t := c.first; t <= c.last; t++ {
		k := int(c.column) + t - c.first
		state := basis[k]
		if state == guide.Basic {
			atKink = false
		} else if d.Problem.Lower[k] == d.Problem.Upper[k] {
			state = sideOf(multiplier[k])
		}
		if state == guide.AtUpper {
			passed++
		}
	}
	for t, k := range c.kinks {
		if primal[k.entry] = across(guide.AtLower, k.element); t < passed {
			primal[k.entry] = across(guide.AtUpper, k.element)
		}
	}
	if !atKink {
		return none
	}
	basic := c.kinks[min(max(passed, 1), len(c.kinks))-1].entry
	primal[basic] = guide.Basic
	return int(basic)
}
