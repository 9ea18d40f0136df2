package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const (
	// tolerance is the difference within which two bounds, or a multiplier and zero, are equal.
	tolerance = 1e-11

	// conflictTolerance is the violation from which a row is believed to be infeasible.
	conflictTolerance = 1e-7

	// The most passes over single lines in a row, and the most over pairs of lines.
	maxPasses, maxComparisons = 20, 3

	// A pass is the last if it finds at most one reduction for so many entries.
	// Passes over pairs are dearer, and must find more.
	entriesPerReduction, entriesPerPairReduction = 500, 20

	// The way back costs a factorisation of the whole LP. That is not worth
	// it unless more than one entry or one element in leastYield is gone.
	leastYield = 50

	// Each entry and each element may be visited about visits times, and a small LP gets extraVisits.
	visits, extraVisits = 200, 10000

	none = -1
)

// An element belongs to a row or a column, and names the entry that crosses it there.
type element struct {
	entry int32
	value float64
}

// A Reduction is a smaller problem and the way back from it.
type Reduction struct {
	Problem *guide.Problem

	// Conflict is -1, or the entry of a row of Problem that cannot be met
	// within the bounds of its columns.
	Conflict int

	// Subtracted marks the equations of Problem that were subtracted
	// from other rows. The way back is surest if none of them is basic.
	Subtracted []bool

	entries int     // of the original
	kept    []int32 // the original of each entry of Problem
	steps   stack[step]
	saved   stack[element]
}

// A reducer numbers rows and columns alike, as entries, and keeps the matrix both ways.
type reducer struct {
	*Reduction
	n                  int32
	cost, lower, upper []float64
	lines              [][]element // may still hold elements of removed entries
	length             []int32     // without those
	removed            []bool
	changed            []bool // since the entry was last examined
	subtracted         []bool // from another row
	activities         []activity
	multipliers        []interval // by row
	lastFound          []int32    // by row: a place in its line
	place              []int32    // by entry; zero between uses
	conflict           int32
	budget             int // elements that may yet be visited; keeps the time linear
}

// Reduce returns a reduction of the linear part of p, or nil if it finds too little to be worth the way back.
func Reduce(ctx context.Context, p *guide.Problem) *Reduction {
	r := newReducer(p)
	r.reduceSingly(ctx)
	for range maxComparisons {
		before := r.steps.size
		r.reduceParallel()
		r.cancelEquations(ctx)
		if r.steps.size == before || ctx.Err() != nil {
			break
		}
		r.reduceSingly(ctx)
		if r.steps.size-before <= len(r.lines)/entriesPerPairReduction {
			break
		}
	}
	columns, nonzeros := r.remainder()
	if r.conflict == none && r.steps.size <= len(r.lines)/leastYield && len(p.A.Index)-nonzeros <= nonzeros/leastYield {
		return nil
	}
	r.extract(columns, nonzeros)
	return r.Reduction
}

// reduceSingly repeats the reductions that look at one row or column at a time.
func (r *reducer) reduceSingly(ctx context.Context) {
	for pass := 0; pass < maxPasses && r.active() && ctx.Err() == nil; pass++ {
		before := r.steps.size
		r.reduceRows()
		r.reduceColumns()
		r.useMultiplierBounds()
		r.substituteColumns()
		if r.steps.size-before <= len(r.lines)/entriesPerReduction {
			return
		}
	}
}

func (r *reducer) active() bool { return r.budget > 0 && r.conflict == none }

func newReducer(p *guide.Problem) *reducer {
	n, m, nonzeros := p.A.Columns(), p.A.Rows, len(p.A.Index)
	r := &reducer{
		Reduction: &Reduction{entries: n + m},
		n:         int32(n), cost: slices.Clone(p.Cost[:n]), lower: slices.Clone(p.Lower), upper: slices.Clone(p.Upper),
		lines: make([][]element, n+m), length: make([]int32, n+m), place: make([]int32, n+m),
		removed: make([]bool, n+m), changed: make([]bool, n+m), subtracted: make([]bool, n+m),
		activities: make([]activity, m), multipliers: make([]interval, m), lastFound: make([]int32, m),
		conflict: none, budget: visits*(nonzeros+n+m) + extraVisits,
	}
	for j := range n {
		r.length[j] = int32(p.A.Length(j))
	}
	for _, i := range p.A.Index {
		r.length[r.n+i]++
	}
	store := make([]element, 2*nonzeros)
	for k, length := range r.length {
		r.lines[k], store, r.changed[k] = store[:0:length], store[length:], true
	}
	for j := range r.n {
		rows, values := p.A.Column(int(j))
		for t, i := range rows {
			i += r.n
			if values[t] == 0 {
				r.length[i]--
				r.length[j]--
				continue
			}
			r.lines[j] = append(r.lines[j], element{i, values[t]})
			r.lines[i] = append(r.lines[i], element{j, values[t]})
			r.cost[j] += p.Cost[i] * values[t]
		}
	}
	return r
}

// line returns the elements of a row or column that are still there.
func (r *reducer) line(k int32) []element {
	line := r.lines[k]
	r.budget -= len(line)
	if len(line) != int(r.length[k]) {
		kept := line[:0]
		for _, e := range line {
			if !r.removed[e.entry] {
				kept = append(kept, e)
			}
		}
		line, r.lines[k] = kept, kept
	}
	return line
}

// remove takes a row or column out of the matrix.
func (r *reducer) remove(k int32) {
	for _, e := range r.line(k) {
		r.length[e.entry]--
		r.touch(e.entry)
	}
	r.removed[k] = true
}

// touch notes that an entry's line or bounds have changed.
func (r *reducer) touch(k int32) {
	r.changed[k] = true
	if k >= r.n {
		r.activities[k-r.n].valid = false
	}
}

// touchLine notes that an entry's bounds have changed, which concerns all that cross it.
func (r *reducer) touchLine(k int32) {
	r.touch(k)
	for _, e := range r.line(k) {
		r.touch(e.entry)
	}
}

// scatter records in r.place where a line has each entry, counting from 1, until unscatter.
func (r *reducer) scatter(line []element) {
	for t, e := range line {
		r.place[e.entry] = int32(t + 1)
	}
}

func (r *reducer) unscatter(line []element) {
	for _, e := range line {
		r.place[e.entry] = 0
	}
}

func (r *reducer) isEquation(k int32) bool { return r.lower[k] == r.upper[k] }

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// remainder counts what is left.
func (r *reducer) remainder() (columns, nonzeros int) {
	for j := range r.n {
		if !r.removed[j] {
			columns, nonzeros = columns+1, nonzeros+int(r.length[j])
		}
	}
	return columns, nonzeros
}

// extract builds the smaller problem from what is left.
func (r *reducer) extract(columns, nonzeros int) {
	r.kept = make([]int32, 0, len(r.lines))
	for k := range int32(len(r.lines)) {
		if !r.removed[k] {
			r.place[k], r.kept = int32(len(r.kept)), append(r.kept, k)
		}
	}
	size := len(r.kept)
	p := &guide.Problem{
		A:    sparse.New[float64](size-columns, columns, nonzeros),
		Cost: make([]float64, size), Lower: make([]float64, size), Upper: make([]float64, size),
	}
	r.Problem, r.Conflict, r.Subtracted = p, none, make([]bool, size)
	for t, k := range r.kept {
		p.Lower[t], p.Upper[t] = r.lower[k], r.upper[k]
		r.Subtracted[t] = r.subtracted[k] && r.isEquation(k)
		if k < r.n {
			p.Cost[t] = r.cost[k]
			for _, e := range r.line(k) {
				p.A.Add(int(r.place[e.entry])-columns, e.value)
			}
			p.A.EndColumn()
		}
	}
	if r.conflict != none {
		r.Conflict = int(r.place[r.conflict])
	}
}
