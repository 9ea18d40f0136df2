package presolve

import (
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

type kind uint8

const (
	redundantRow kind = iota
	singletonRow
	parallelRow
	cancelledEquation
	forcingRow
	bindingRow
	fixedColumn
	slackColumn
	substitution
	kinds // their number
)

// sides is a set of bounds.
type sides uint8

const (
	lowerSide sides = 1 << iota
	upperSide
)

func (s sides) holds(state guide.State) bool {
	return state == guide.AtLower && s&lowerSide != 0 || state == guide.AtUpper && s&upperSide != 0
}

// A step is one reduction, with what it takes to undo it.
type step struct {
	kind        kind
	state       guide.State
	sides       sides // the bounds that the step tightened; of a fixed column, both if they were equal
	row, column int32
	line        []element // a copy of the row or the column
	pivot, cost float64
	partner     element // the other column of a doubleton, or the row that contained an equation
}

// A stack grows by blocks, since a slice that is appended to would take five times its final memory.
type stack[T any] struct {
	blocks [][]T
	size   int
}

// push returns where it has put the items.
func (s *stack[T]) push(items ...T) []T {
	const leastBlock, mostBlock = 16, 2048
	last := len(s.blocks) - 1
	if last < 0 || len(s.blocks[last])+len(items) > cap(s.blocks[last]) {
		s.blocks, last = append(s.blocks, make([]T, 0, len(items)+min(leastBlock+s.size, mostBlock))), last+1
	}
	s.blocks[last], s.size = append(s.blocks[last], items...), s.size+len(items)
	return s.blocks[last][len(s.blocks[last])-len(items):]
}

func (s *stack[T]) backward(yield func(*T) bool) {
	for _, block := range slices.Backward(s.blocks) {
		for t := len(block) - 1; t >= 0; t-- {
			if !yield(&block[t]) {
				return
			}
		}
	}
}

// across returns the side at which factor·x is when x is at the given one.
func across(side guide.State, factor float64) guide.State {
	if factor < 0 && (side == guide.AtLower || side == guide.AtUpper) {
		return guide.AtLower + guide.AtUpper - side
	}
	return side
}

// sideOf returns the bound at which a multiplier holds its entry.
func sideOf(multiplier float64) guide.State {
	if multiplier < 0 {
		return guide.AtUpper
	}
	return guide.AtLower
}

// A restorer undoes the steps. Throughout, an entry with equal bounds is at the
// side that its multiplier names, which tells whose bound it rests on.
type restorer struct {
	state      guide.Basis
	multiplier []float64
	costWeight float64
	witness    int32
}

// Restore turns a guess for r.Problem into one for the original. With Optimal,
// it takes the multipliers of the guess. With Infeasible, it takes the Farkas
// vector: the multipliers for zero costs, where the witness's is not zero but
// holds it at the bound that it violates.
func (r *Reduction) Restore(g guide.Guess, multiplier []float64) guide.Guess {
	u := restorer{
		state: make(guide.Basis, r.entries), multiplier: make([]float64, r.entries), costWeight: 1, witness: none,
	}
	for t, k := range r.kept {
		u.state[k], u.multiplier[k] = g.Basis[t], multiplier[t]
		if u.state[k] != guide.Basic && r.Problem.Lower[t] == r.Problem.Upper[t] {
			u.state[k] = sideOf(multiplier[t])
		}
	}
	if g.Verdict == guide.Infeasible { // the witness is carried along as one more non-basic entry
		u.costWeight, u.witness = 0, r.kept[g.Witness]
		u.state[u.witness] = sideOf(multiplier[g.Witness])
	}
	for s := range r.steps.backward {
		u.undo(s)
	}
	if u.witness != none {
		u.state[u.witness] = guide.Basic
	}
	g.Basis, g.Witness = u.state, int(u.witness)
	return g
}

func (u *restorer) undo(s *step) {
	switch s.kind {
	case redundantRow:
		u.state[s.row] = guide.Basic
	case cancelledEquation:
		u.multiplier[s.row] -= s.partner.value * u.multiplier[s.partner.entry]
		if u.state[s.row] != guide.Basic {
			u.state[s.row] = sideOf(u.multiplier[s.row])
		}
	case singletonRow, parallelRow:
		u.state[s.row] = guide.Basic
		if s.sides.holds(u.state[s.column]) {
			u.handOver(s.column, s.row, s.pivot)
		}
	case forcingRow:
		u.undoForcing(s)
	case bindingRow:
		if u.state[s.row] != guide.Basic {
			u.state[s.row] = s.state
		}
	case fixedColumn:
		d := u.reducedCost(s)
		u.state[s.column], u.multiplier[s.column] = s.state, d
		if s.sides != 0 {
			u.state[s.column] = sideOf(d)
		}
	case slackColumn:
		y := u.multiplier[s.row]
		u.state[s.column], u.multiplier[s.column] = across(u.state[s.row], -s.pivot), -s.pivot*y
		u.setEquation(s.row, y+u.costWeight*s.cost/s.pivot)
		u.passWitness(s.row, s.column)
	case substitution:
		y := u.reducedCost(s) / s.pivot
		u.state[s.column] = guide.Basic
		if k := s.partner.entry; s.sides.holds(u.state[k]) {
			y += u.multiplier[k] / s.partner.value
			u.handOver(k, s.column, -s.partner.value/s.pivot)
		}
		u.setEquation(s.row, y)
	}
}

// reducedCost returns the multiplier of the step's column.
func (u *restorer) reducedCost(s *step) float64 {
	d := u.costWeight * s.cost
	for _, e := range s.line {
		d -= e.value * u.multiplier[e.entry]
	}
	return d
}

func (u *restorer) setEquation(i int32, y float64) { u.state[i], u.multiplier[i] = sideOf(y), y }

// handOver makes an entry basic, because the bound it rests on is really that
// of its owner, whose value changes factor times as fast.
func (u *restorer) handOver(k, owner int32, factor float64) {
	u.state[owner], u.multiplier[owner] = across(u.state[k], factor), u.multiplier[k]/factor
	u.state[k], u.multiplier[k] = guide.Basic, 0
	u.passWitness(k, owner)
}

func (u *restorer) passWitness(from, to int32) {
	if u.witness == from {
		u.witness = to
	}
}

// undoForcing gives the row the least multiplier that holds all its columns where they were fixed.
func (u *restorer) undoForcing(s *step) {
	y, entering := 0.0, int32(none)
	for _, e := range s.line {
		ratio := u.multiplier[e.entry] / e.value
		if s.state == guide.AtUpper && ratio < y || s.state == guide.AtLower && ratio > y {
			y, entering = ratio, e.entry
		}
	}
	for _, e := range s.line {
		u.state[e.entry] = across(s.state, -e.value)
		u.multiplier[e.entry] -= e.value * y
	}
	u.state[s.row] = guide.Basic
	if entering != none {
		u.state[s.row], u.multiplier[s.row] = s.state, y
		u.state[entering], u.multiplier[entering] = guide.Basic, 0
	}
}
