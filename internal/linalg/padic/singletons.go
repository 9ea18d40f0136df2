package padic

import "slices"

// The two kinds of line of a system.
const equations, unknowns = 0, 1

// A modRow is a sparse row of residues in Montgomery form.
type modRow struct {
	index []int32
	value []uint64
}

func (r *modRow) add(index int32, value uint64) {
	r.index, r.value = append(r.index, index), append(r.value, value)
}

// A pivot says which equation eliminated which unknown.
type pivot struct {
	equation, unknown int32
	inverse           uint64
}

// An elimination is Gaussian elimination modulo a prime, of any rank.
type elimination struct {
	*field
	lines [2]*residues // the system, by equations and by unknowns
	used  [2][]bool    // the lines that Markowitz's rule need not look at

	pivots []pivot
	upper  []modRow // by equation: what is left of it, without its pivot once it has one
	lower  []modRow // by equation: the multiples of earlier pivot equations taken from it
}

// newElimination starts an elimination with the singletons.
func newElimination(f *field, a *residues) *elimination {
	e := &elimination{
		field:  f,
		lines:  [2]*residues{a, a.Transpose()},
		used:   [2][]bool{make([]bool, a.Columns()), make([]bool, a.Rows)},
		pivots: make([]pivot, 0, min(a.Rows, a.Columns())),
		upper:  make([]modRow, a.Columns()),
		lower:  make([]modRow, a.Columns()),
	}
	// Until there is fill, each entry ends in one factor, so both fit in the space of a.
	index, value := make([]int32, len(a.Index)), make([]uint64, len(a.Index))
	for i := range e.lower {
		from, to := a.Start[i], a.Start[i+1]
		e.lower[i] = modRow{index[from:from:to], value[from:from:to]}
	}
	e.peelSingletons()
	return e
}

// peelSingletons takes the pivots that are alone in their equation or in their
// unknown. They change no other entry, and in a simplex basis they are most.
func (e *elimination) peelSingletons() {
	type line struct{ kind, number int32 }
	var left [2][]int32                                                      // the entries of each line in unused lines
	queue := make([]line, 0, e.lines[equations].Rows+e.lines[unknowns].Rows) // each comes at most once
	for kind, m := range e.lines {
		left[kind] = make([]int32, m.Columns())
		for k := range left[kind] {
			left[kind][k] = int32(m.Length(k))
			if left[kind][k] == 1 {
				queue = append(queue, line{int32(kind), int32(k)})
			}
		}
	}
	for next := 0; next < len(queue); next++ {
		kind, singleton := queue[next].kind, queue[next].number
		if e.used[kind][singleton] || left[kind][singleton] != 1 {
			continue
		}
		crossing, values := e.lines[kind].Column(int(singleton))
		k := slices.IndexFunc(crossing, func(other int32) bool { return !e.used[1-kind][other] })
		var at [2]int32
		at[kind], at[1-kind] = singleton, crossing[k]
		e.used[equations][at[equations]], e.used[unknowns][at[unknowns]] = true, true
		inverse := e.Inverse(values[k])
		e.pivots = append(e.pivots, pivot{at[equations], at[unknowns], inverse})
		e.keepActivePart(at[equations])
		others, values := e.lines[1-kind].Column(int(crossing[k]))
		for k, other := range others {
			if e.used[kind][other] {
				continue
			}
			if kind == equations {
				e.lower[other].add(at[equations], e.Mul(values[k], inverse))
			}
			left[kind][other]--
			if left[kind][other] == 1 {
				queue = append(queue, line{kind, other})
			}
		}
	}
}

// keepActivePart moves an equation's entries in unused unknowns to upper,
// into the space that its multipliers have left over.
func (e *elimination) keepActivePart(equation int32) {
	lower, upper := &e.lower[equation], &e.upper[equation]
	n := len(lower.index)
	*upper = modRow{lower.index[n:n], lower.value[n:n]}
	*lower = modRow{slices.Clip(lower.index), slices.Clip(lower.value)}
	index, values := e.lines[equations].Column(int(equation))
	for k, j := range index {
		if !e.used[unknowns][j] {
			upper.add(j, values[k])
		}
	}
}
