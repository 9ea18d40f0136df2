package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/lu"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const (
	// independence is how far from the span of the others a column of the first basis must be.
	independence = 1e-4

	// pushPivot is the least pivot of a push. What smaller ones would have
	// prevented is left to the simplex method.
	pushPivot = 1e-5
)

// crossOver moves from an optimum inside the optimal face to a vertex of it, by
// Megiddo's method.
//
// At the optimum each entry is loose (between its bounds, with multiplier 0) or
// held at a bound. The first basis takes as many loose entries as are
// independent, and fills up with rows. Two things then keep it from describing
// the point: loose entries that are not basic, and basic entries that have a
// multiplier. Each of those is pushed to a bound, or to zero, along the
// direction that the basis gives it; if another entry blocks the way, the two
// change places. No push changes the objective, and each takes one pivot at most.
//
// The point is only nearly optimal, so the simplex method must check the basis.
func (s *solver) crossOver(near guide.Point, states []guide.State) {
	s.prepareToPush(states)
	s.pushValues(near.Value, states)
	s.pushMultipliers(near.Multiplier, states)
	s.pivotTolerance = firstPivotTolerance
}

// ReleaseDependent is the dual half of a crossover, which needs only A and so
// serves a QP too. Of the bounds that hold at an optimum with the given
// multipliers, it releases enough to leave the others independent, and such
// that those can still hold the optimum by themselves.
func ReleaseDependent(ctx context.Context, p *guide.Problem, multiplier []float64, states []guide.State) guide.Basis {
	s := newSolver(ctx, p)
	s.prepareToPush(states)
	s.pushMultipliers(multiplier, states)
	released := slices.Clone(states)
	for _, k := range s.basic {
		released[k] = guide.Basic
	}
	return released
}

// VertexNear is the primal half of a crossover. It moves from a nearly feasible point
// of a problem without costs to a vertex. The states are Basic where the point is off its bounds.
func VertexNear(ctx context.Context, p *guide.Problem, value []float64, states []guide.State) guide.Basis {
	s := newSolver(ctx, p)
	s.prepareToPush(states)
	s.pushValues(value, states)
	s.pivotTolerance, s.solvable = firstPivotTolerance, true
	return s.guess(s.optimize(resumeTolerance)).Basis
}

// prepareToPush installs the first basis.
func (s *solver) prepareToPush(states []guide.State) {
	var loose []int32
	start := slices.Clone(states)
	for k, state := range states {
		if state == guide.Basic {
			loose, start[k] = append(loose, int32(k)), guide.AtZero
		}
	}
	picked, rows := lu.Independent(s.ctx, s.a, loose, independence)
	for _, k := range picked {
		start[k] = guide.Basic
	}
	for _, i := range rows {
		start[s.n+int(i)] = guide.Basic
	}
	s.install(start)
	s.refactor()
	s.buildRowCopy()
	s.pivotTolerance = pushPivot
}

// readyToPush counts a step and renews the factors if it is time. It reports false if the solve must end.
func (s *solver) readyToPush() bool {
	if !s.factored || s.factors.Stale() {
		s.refactor()
		s.buildRowCopy()
	}
	return !s.exhausted()
}

// pushValues brings the loose entries that are not basic to a bound or into the basis.
func (s *solver) pushValues(value []float64, states []guide.State) {
	for p, k := range s.basic {
		s.basics[p] = basicEntry{value[k], s.lower[k], s.upper[k]}
		if states[k] != guide.Basic {
			s.basics[p].lower, s.basics[p].upper = value[k], value[k]
		}
	}
	isWaiting := func(k int) bool { return states[k] == guide.Basic && s.state[k] != guide.Basic }
	for _, k := range sparse.Where(len(states), isWaiting) {
		if s.readyToPush() && isWaiting(k) {
			s.pushValue(int32(k), value[k], states)
		}
	}
}

func (s *solver) pushValue(k int32, from float64, states []guide.State) {
	side := guide.AtLower
	if s.upper[k]-from < from-s.lower[k] {
		side = guide.AtUpper
	}
	s.place(k, side)
	sign, distance := math.Copysign(1, s.value[k]-from), math.Abs(s.value[k]-from)
	s.solveColumn(k)
	p, step := s.primalRatioTest(sign)
	if p == none || distance <= step {
		s.move(sign * distance)
		return
	}
	leaveAt := states[s.basic[p]]
	if leaveAt == guide.Basic {
		leaveAt = guide.AtUpper
		if sign*s.column.Value[p] > 0 {
			leaveAt = guide.AtLower
		}
	}
	s.move(sign * step)
	s.exchange(p, k, from+sign*step, leaveAt)
}

// pushMultipliers brings the multipliers of basic entries to zero, or the entries out of the basis.
func (s *solver) pushMultipliers(multiplier []float64, states []guide.State) {
	for k, state := range states {
		s.multiplier[k] = multiplier[k] * float64(guide.Count(state != guide.Basic))
		if s.wrongSign(int32(k)) > 0 {
			s.multiplier[k] = 0
		}
	}
	for p := range s.basic {
		if s.multiplier[s.basic[p]] != 0 && s.readyToPush() {
			s.pushMultiplier(p, states[s.basic[p]])
		}
	}
}

func (s *solver) pushMultiplier(p int, leaveAt guide.State) {
	k := s.basic[p]
	from := s.multiplier[k]
	s.solveRow(p)
	s.computePivotRow()
	sign := math.Copysign(1, from)
	blocker, harrisStep := s.firstBlocker(sign)
	if math.Abs(from) <= harrisStep || blocker.rate == 0 {
		s.moveMultipliers(from)
		s.multiplier[k] = 0
		return
	}
	s.pushUpTo(blocker, p, sign, leaveAt)
}

// firstBlocker returns the entry that stops the multipliers on their way along
// the pivot row, with rate 0 if none does, and how far they can go.
func (s *solver) firstBlocker(sign float64) (blocker breakpoint, harrisStep float64) {
	points, harrisStep := s.findBreakpoints(sign, 0)
	for _, b := range points {
		if b.slack <= harrisStep*b.rate && b.rate > blocker.rate {
			blocker = b
		}
	}
	return blocker, harrisStep
}

// pushUpTo moves the multipliers as far as the blocker allows, which then takes position p.
func (s *solver) pushUpTo(blocker breakpoint, p int, sign float64, leaveAt guide.State) {
	s.solveColumn(blocker.entry)
	if math.Abs(s.column.Value[p]) < blocker.rate/2 { // the pivot by its column is far from that by its row
		s.requestRefactor()
		return
	}
	leaving, step := s.basic[p], sign*max(blocker.slack, 0)/blocker.rate
	s.moveMultipliers(step)
	s.exchange(p, blocker.entry, 0, leaveAt)
	s.multiplier[leaving] -= step
}

// pushOut takes the marked equations out of an optimal basis where it can. The basis stays optimal.
func (s *solver) pushOut(marked []bool) {
	s.pivotTolerance = pushPivot
	s.buildRowCopy()
	for p := range s.basic {
		if !marked[s.basic[p]] || !s.readyToPush() {
			continue
		}
		s.solveRow(p)
		s.computePivotRow()
		for _, sign := range [...]float64{1, -1} {
			blocker, _ := s.firstBlocker(sign)
			if blocker.rate > 0 {
				s.pushUpTo(blocker, p, sign, guide.AtLower)
				break
			}
		}
	}
}
