package simplex

import (
	"math"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/lu"
)

// install takes over a starting basis. Too many Basic entries are cut to m, and
// too few are filled up with repeats of the first row, which the factorisation then replaces.
func (s *solver) install(start guide.Basis) {
	s.basic, s.free, s.factored = s.basic[:0], 0, false
	s.rows.valid = false
	clear(s.state)
	for k := range int32(len(s.state)) {
		state := guide.AtZero
		if int(k) < len(start) {
			state = start[k]
		}
		if state == guide.Basic && len(s.basic) < s.m {
			s.basic = append(s.basic, k)
			s.value[k], s.direction[k] = 0, 0
		} else {
			s.place(k, state)
		}
	}
	if len(s.basic) < s.m {
		s.makeBasic(int32(s.n))
	}
	for len(s.basic) < s.m {
		s.basic = append(s.basic, int32(s.n))
	}
}

// place makes entry k non-basic in the given state, or, if its bounds do not
// allow that, at the bound nearest to zero.
func (s *solver) place(k int32, state guide.State) {
	lower, upper := s.lower[k], s.upper[k]
	s.free -= guide.Count(s.state[k] == guide.AtZero)
	switch {
	case state == guide.AtLower && finite(lower), state == guide.AtUpper && finite(upper):
	case math.Abs(upper) < math.Abs(lower):
		state = guide.AtUpper
	case finite(lower):
		state = guide.AtLower
	default:
		state = guide.AtZero
	}
	s.state[k] = state
	switch state {
	case guide.AtLower:
		s.value[k], s.direction[k] = lower, float64(guide.Count(lower < upper))
	case guide.AtUpper:
		s.value[k], s.direction[k] = upper, -float64(guide.Count(lower < upper))
	default:
		s.value[k], s.direction[k] = 0, 0
		s.free++
	}
}

// flip moves entry k to its other bound.
func (s *solver) flip(k int32) { s.place(k, guide.AtLower+guide.AtUpper-s.state[k]) }

func (s *solver) makeBasic(k int32) {
	s.free -= guide.Count(s.state[k] == guide.AtZero)
	s.state[k], s.value[k], s.direction[k], s.multiplier[k] = guide.Basic, 0, 0, 0
}

// movable reports whether entry k is non-basic and could enter the basis.
func (s *solver) movable(k int32) bool { return s.direction[k] != 0 || s.state[k] == guide.AtZero }

// exchange brings an entry into position p with the given value, and sends the
// one there to a bound. s.column must hold the entering column.
func (s *solver) exchange(p int, entering int32, value float64, leaveAt guide.State) {
	leaving := s.basic[p]
	s.basic[p], s.basics[p] = entering, basicEntry{value, s.lower[entering], s.upper[entering]}
	s.makeBasic(entering)
	s.place(leaving, leaveAt)
	s.rows.remove(s.a, entering)
	if s.movable(leaving) {
		s.rows.add(s.a, leaving)
	}
	s.factored = s.factors.Update(p, s.column.Value[p])
	if !s.factored {
		s.requestRefactor()
		if s.factors.Updates() < fewUpdates {
			s.factors.RaiseThreshold()
		}
	}
	s.iterations++
}

// fresh reports whether the factors carry no error from updates.
func (s *solver) fresh() bool { return s.factored && s.factors.Updates() == 0 }

// refactor makes the factors fresh. Dependent entries give way to rows.
func (s *solver) refactor() {
	const maxRepairs = 5 // in exact arithmetic one would do
	for attempt := 0; !s.fresh(); attempt++ {
		dependent := s.factors.Factor(s.a, s.basic)
		s.factored = len(dependent) == 0
		if s.factored {
			return
		}
		if attempt == maxRepairs || s.ctx.Err() != nil { // give up repairing, and start again from the rows
			dependent = dependent[:0]
			for p := range s.basic {
				dependent = append(dependent, lu.Dependency{Position: p, Row: p})
			}
		}
		s.repair(dependent)
	}
}

func (s *solver) repair(dependent []lu.Dependency) {
	for _, d := range dependent {
		s.place(s.basic[d.Position], guide.AtZero)
		s.basic[d.Position], s.rowWeight[d.Position] = int32(s.n+d.Row), 1
	}
	for _, k := range s.basic {
		s.makeBasic(k)
	}
	s.rows.valid = false
	if s.iterations > 0 { // our own pivots did this, so be more careful
		fallback.Note(s.ctx, fallback.SimplexSingularBasis)
		s.requestRefactor()
		s.factors.RaiseThreshold()
		s.pivotTolerance = min(pivotToleranceStep*s.pivotTolerance, maxPivotTolerance)
	}
}

// addColumn adds a multiple of entry k's column to v.
func (s *solver) addColumn(v *lu.Vector, k int32, factor float64) {
	rows, values := s.a.Column(int(k))
	for t, i := range rows {
		v.Add(int(i), factor*values[t])
	}
}

// solveColumn puts entry k's column of the tableau in s.column (FTRAN).
func (s *solver) solveColumn(k int32) {
	s.column.Clear()
	s.addColumn(s.column, k, 1)
	s.factors.SolveForUpdate(s.column)
}

// solveRow puts row p of the basis inverse in s.row (BTRAN).
func (s *solver) solveRow(p int) {
	s.row.Clear()
	s.row.Set(p, 1)
	s.factors.SolveTransposed(s.row)
}

// computeValues solves for the basic values.
func (s *solver) computeValues() {
	for p, k := range s.basic {
		s.basics[p] = basicEntry{0, s.lower[k], s.upper[k]}
	}
	s.correctValues()
}

// correctValues removes the residual of the equations from the basic values.
func (s *solver) correctValues() {
	v := s.sum
	v.Clear()
	for k, x := range s.value {
		if x != 0 {
			s.addColumn(v, int32(k), x)
		}
	}
	for p, k := range s.basic {
		if x := s.basics[p].value; x != 0 {
			s.addColumn(v, k, x)
		}
	}
	s.factors.Solve(v)
	s.meter(2*len(s.value) + 20*s.m)
	for _, p := range v.Index {
		s.basics[p].value -= v.Value[p]
	}
}

// computeMultipliers solves for the multipliers. With refine, it solves once
// more for what is left on the basic entries.
func (s *solver) computeMultipliers(refine bool) {
	copy(s.multiplier, s.cost)
	s.meter(len(s.a.Index) + 8*len(s.cost))
	for range 1 + guide.Count(refine) {
		v := s.sum
		v.Clear()
		for p, k := range s.basic {
			v.Set(p, s.multiplier[k])
		}
		if len(v.Index) == 0 {
			return
		}
		s.factors.SolveTransposed(v)
		for k := range int32(s.n) {
			if refine || s.state[k] != guide.Basic {
				s.multiplier[k] -= guide.ColumnDot(s.a, int(k), v.Value)
			}
		}
		for _, i := range v.Index {
			s.multiplier[s.n+int(i)] += v.Value[i]
		}
	}
	for _, k := range s.basic {
		s.multiplier[k] = 0
	}
}

// wrongSign returns by how much entry k's multiplier fails to hold it where it is, or at most 0.
func (s *solver) wrongSign(k int32) float64 {
	if s.state[k] == guide.AtZero {
		return math.Abs(s.multiplier[k])
	}
	return -s.direction[k] * s.multiplier[k]
}

// boxed reports whether entry k may be flipped to suit its multiplier.
func (s *solver) boxed(k int32) bool { return s.upper[k]-s.lower[k] < wideRange }
