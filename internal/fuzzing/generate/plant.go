package generate

// A random model is almost never degenerate, so the families work backwards from
// the answer. A point x is optimal if there are multipliers y and z with
//
//	c + Qx = Aᵀy + z,
//
// where each is zero unless its row or column is at a bound, and has the sign
// that this bound asks for. So we draw x, y and z first, put bounds around x and
// Ax to suit them, and solve the equation for c. Giving a basic variable no
// slack makes the optimum primal degenerate, and giving a nonbasic one no
// multiplier makes it dual degenerate. All numbers are small integers or short
// binary fractions, so floating point computes them exactly.

import "math"

// ties say which kinds of degeneracy to plant.
type ties struct{ primal, dual bool }

// A role is what a column or row does at the planted optimum.
type role struct {
	slack      float64 // the distance to its nearest bound
	multiplier float64 // in magnitude
}

// plant returns a model with the given matrices and a known optimum: it
// chooses x and the multipliers, and then the bounds and costs that fit them.
func plant(s *source, a, root [][]float64, t ties) *draft {
	rows, columns := len(a), len(a[0])
	d := &draft{a: a, root: root, cost: make([]float64, columns), optimum: make([]float64, columns), gradient: make([]float64, columns)}
	roles := chooseRoles(s, rows, columns, t)
	for j := range columns {
		bounds := atLeast(0)
		d.optimum[j], d.gradient[j] = roles[j].slack, roles[j].multiplier
		if !s.standard {
			d.optimum[j] = s.integer(-4, 4)
			bounds, d.gradient[j] = boundsAround(s, d.optimum[j], roles[j], true)
		}
		d.columns = append(d.columns, bounds)
	}
	y := make([]float64, rows)
	for i := range rows {
		bounds := exactly(dot(a[i], d.optimum))
		y[i] = s.integer(-3, 3)
		if !s.standard {
			bounds, y[i] = boundsAround(s, bounds.lower, roles[columns+i], false)
		}
		d.rows = append(d.rows, bounds)
	}
	rootX := product(root, d.optimum)
	for j := range columns {
		d.gradient[j] += dot(columnOf(a, j), y)
		d.cost[j] = d.gradient[j] - dot(columnOf(root, j), rootX)
	}
	return d
}

// chooseRoles picks a basis among the columns and, unless all rows are
// equations, the rows. A tie is a role with neither slack nor multiplier.
func chooseRoles(s *source, rows, columns int, t ties) []role {
	count := columns
	if !s.standard {
		count += rows
	}
	roles := make([]role, count)
	for rank, k := range s.Perm(count) {
		if rank < rows {
			if !t.primal || rank > 0 && s.oneIn(2) {
				roles[k].slack = s.integer(1, 5)
			}
		} else if !t.dual || rank > rows && s.oneIn(2) {
			roles[k].multiplier = s.integer(1, 5)
		}
	}
	return roles
}

// boundsAround returns bounds of a random kind under which value has its
// role, and the multiplier with the sign that they ask for.
func boundsAround(s *source, value float64, r role, mayBeFree bool) (interval, float64) {
	near, far := r.slack, math.Inf(1)
	switch kind := s.IntN(6); {
	case kind == 0:
		far = s.integer(1, 9)
	case kind == 1 && r.slack == 0:
		far = 0
	case kind == 1 && mayBeFree:
		near = far
	}
	if s.oneIn(3) {
		return interval{value - far, value + near}, -r.multiplier
	}
	return interval{value - near, value + far}, r.multiplier
}
