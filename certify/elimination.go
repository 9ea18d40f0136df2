package certify

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

// An elimination decides whether one block of Q is positive semidefinite. That
// is so exactly when any chosen row is zero, or has a positive diagonal, and the
// Schur complement without it is positive semidefinite.
//
// Bareiss's method keeps the numbers integers: after some steps, each entry left
// is its Schur complement times pivots[steps]. That is a minor of the block, so
// every division is exact. The sparsest row goes first.
type elimination struct {
	rows   []map[int]*minor // (i, j) and (j, i) share their minor
	pivots []*big.Int       // 1, and then the positive pivots so far
	order  []int            // the rows pivoted on, which stay as they then were
}

// A minor is an entry as it stood after some steps. The steps since have only
// scaled it, and that is put off until it is needed.
type minor struct {
	big.Int
	steps int
}

func (s *system) eliminate(ctx context.Context, block []int) error {
	e := s.newElimination(block)
	left := make([]int, len(block))
	for i := range left {
		left[i] = i
	}
	for len(left) > 0 {
		p := slices.MinFunc(left, func(a, b int) int { return len(e.rows[a]) - len(e.rows[b]) })
		left = slices.DeleteFunc(left, func(i int) bool { return i == p })
		x := e.negativeDirection(p)
		if x != nil {
			r := s.reject(block[p], "the objective is not convex: "+
				"Q has negative curvature in a direction that moves this column")
			r.Direction = rational.NewVector(s.columns)
			for i, j := range block {
				r.Direction.Num[j].Set(&x[i])
			}
			return r
		}
		if err := e.pivot(ctx, p); err != nil {
			return err
		}
	}
	return nil
}

func (s *system) newElimination(block []int) *elimination {
	e := &elimination{rows: make([]map[int]*minor, len(block)), pivots: []*big.Int{big.NewInt(1)}}
	position := make(map[int]int, len(block))
	var cells []cell
	var places [][2]int
	for i, j := range block {
		position[j] = i
		e.rows[i] = make(map[int]*minor, len(s.atColumns(j)))
		for _, c := range s.atColumns(j) {
			other, isEarlier := position[int(c.at)]
			if isEarlier {
				cells, places = append(cells, c), append(places, [2]int{i, other})
			}
		}
	}
	var scaled integerRow
	scaled.load(cells)
	for p, at := range places {
		e.at(at[0], at[1]).Set(&scaled.values[p])
	}
	return e
}

// at returns the entry (i, j), up to date.
func (e *elimination) at(i, j int) *big.Int {
	m, steps := e.rows[i][j], len(e.order)
	if m == nil {
		m = &minor{steps: steps}
		e.rows[i][j], e.rows[j][i] = m, m
	}
	if m.steps != steps {
		m.Mul(&m.Int, e.pivots[steps])
		m.Quo(&m.Int, e.pivots[m.steps])
		m.steps = steps
	}
	return &m.Int
}

// pivot removes row p, which has a positive diagonal or is all zero.
func (e *elimination) pivot(ctx context.Context, p int) error {
	pivot, last := e.at(p, p), e.pivots[len(e.order)]
	var neighbours []int
	var row []*big.Int
	for i := range e.rows[p] {
		if i == p {
			continue
		}
		value := e.at(p, i)
		if value.Sign() != 0 {
			neighbours, row = append(neighbours, i), append(row, value)
		}
		delete(e.rows[i], p)
	}
	if pivot.Sign() == 0 {
		return nil
	}
	var kept, removed, rest big.Int
	for a, i := range neighbours {
		if err := interrupted(ctx); err != nil {
			return err
		}
		for b, j := range neighbours[:a+1] {
			entry := e.at(i, j)
			kept.Mul(entry, pivot)
			removed.Mul(row[a], row[b])
			entry.QuoRem(kept.Sub(&kept, &removed), last, &rest)
			e.rows[i][j].steps++
		}
	}
	e.pivots, e.order = append(e.pivots, pivot), append(e.order, p)
	return nil
}

// negativeDirection returns an x with xᵀQx < 0 if row p shows one, or else nil.
func (e *elimination) negativeDirection(p int) []big.Int {
	sign := e.at(p, p).Sign()
	if sign > 0 {
		return nil
	}
	if sign < 0 {
		return e.extend(integerVector{p: big.NewInt(1)})
	}
	for _, i := range slices.Sorted(maps.Keys(e.rows[p])) {
		// On [[0, b], [b, c]], the vector (-|c|-1, b) has the curvature b²(c - 2|c| - 2).
		b := e.at(p, i)
		if b.Sign() != 0 {
			c := new(big.Int).Abs(e.at(i, i))
			return e.extend(integerVector{p: c.Not(c), i: b})
		}
	}
	return nil
}

// extend completes a direction of the Schur complement to one of the block with
// the same sign of curvature. By Cramer's rule the divisions are exact.
func (e *elimination) extend(direction integerVector) []big.Int {
	x := make([]big.Int, len(e.rows))
	for i, value := range direction {
		x[i].Mul(value, e.pivots[len(e.order)])
	}
	for _, p := range slices.Backward(e.order) {
		var sum, scratch big.Int
		for i, m := range e.rows[p] {
			addProduct(&sum, &m.Int, &x[i], &scratch)
		}
		x[p].Quo(sum.Neg(&sum), &e.rows[p][p].Int)
	}
	return x
}
