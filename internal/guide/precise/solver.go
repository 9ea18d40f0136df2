package precise

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

// A line is a number that depends on λ: at + slope·λ.
type line[M mantissa] struct{ at, slope float[M] }

func (l line[M]) minus(other line[M]) line[M] {
	return line[M]{l.at.minus(other.at), l.slope.minus(other.slope)}
}

func (l line[M]) times(factor float[M]) line[M] {
	return line[M]{l.at.times(factor), l.slope.times(factor)}
}

// A side is the lower or the upper limit of a variable.
type side int32

const (
	lower side = -1
	upper side = 1
)

// An inverse solves with a basis, in which one variable at a time is replaced.
// The solution for a basic variable stands at that variable's pivot row.
type inverse[M mantissa] interface {
	// factor takes a new basis, and solves for both right-hand sides in place. It
	// returns the basic variables by row, or nil if they seem dependent or the run is stopped.
	factor(wanted []int32, sides [2][]float[M]) (basic []int32)
	// rates returns, by row, how fast each basic variable falls as v rises.
	rates(v int32) []element[M]
	// exchange gives a row to the variable that has the given rates.
	exchange(row, entering int32, rates []element[M])
	// updated turns the rates of v from before the last exchange into those after it.
	updated(v int32, rates []element[M]) []element[M]
	// stale reports whether it is time to factor afresh.
	stale() bool
	// isWasteful reports whether fresh factors last too few pivots to pay.
	isWasteful() bool
}

// A solver is one run of pivots.
type solver[M mantissa] struct {
	*system[M]
	ctx context.Context

	states   guide.Basis
	x        []line[M]  // by variable
	widening []float[M] // by variable: how far λ = 1 moves its limits apart
	lambda   float[M]

	inverse inverse[M]
	basic   []int32 // by pivot row; nil if the last factorisation failed
	row     []int32 // by basic variable: its pivot row

	pivots, factoredAt int // how many there have been, and had been at the last factorisation
	witness            int
}

func newSolver[M mantissa](ctx context.Context, p *system[M], start guide.Basis) *solver[M] {
	s := &solver[M]{
		system: p, ctx: ctx, states: slices.Clone(start),
		x: make([]line[M], 2*p.size), widening: make([]float[M], 2*p.size), lambda: fromFloat64[M](1),
		row: make([]int32, 2*p.size), witness: -1,
	}
	for k := range s.size {
		v := s.held(k)
		s.x[v].at = s.lower[v]
		if s.states[k] == guide.AtUpper {
			s.x[v].at = s.upper[v]
		}
	}
	return s
}

// held returns the variable of entry k that its state holds still.
func (s *solver[M]) held(k int32) int32 {
	if s.states[k] == guide.Basic {
		return s.size + k
	}
	return k
}

// hasLimit reports whether a variable that is free to move is limited on a side.
func (s *solver[M]) hasLimit(v int32, on side) bool {
	switch {
	case s.isValue(v) && on == lower:
		return s.bounds[v].Lower.Finite
	case s.isValue(v):
		return s.bounds[v].Upper.Finite
	case s.fixed[v-s.size]:
		return false
	case on == lower:
		return s.states[v-s.size] != guide.AtUpper
	}
	return s.states[v-s.size] != guide.AtLower
}

// limit returns the widened limit of a variable.
func (s *solver[M]) limit(v int32, on side) (l line[M]) {
	l.slope = s.widening[v]
	l.slope.sign *= int32(on)
	l.at = s.lower[v]
	if on == upper {
		l.at = s.upper[v]
	}
	return l
}

// room returns how far a variable is inside a limit.
func (s *solver[M]) room(v int32, on side) line[M] {
	if on == lower {
		return s.x[v].minus(s.limit(v, on))
	}
	return s.limit(v, on).minus(s.x[v])
}

// roomNow is the room at the present λ.
func (s *solver[M]) roomNow(v int32, on side) float[M] {
	room := s.room(v, on)
	return room.at.plus(room.slope.times(s.lambda))
}

// refactor factors the basis afresh, and computes its variables from those that
// are held. It reports false if the basis seems singular.
func (s *solver[M]) refactor() bool {
	wanted := make([]int32, s.size)
	at, slope := make([]float[M], s.size), make([]float[M], s.size)
	for k := range s.size {
		v := s.held(k)
		wanted[k] = s.partner(v)
		if s.x[v].at.sign == 0 && s.x[v].slope.sign == 0 {
			continue
		}
		for _, e := range s.columns[v] {
			at[e.index].subtractProduct(&e.value, &s.x[v].at)
			slope[e.index].subtractProduct(&e.value, &s.x[v].slope)
		}
	}
	s.basic = s.inverse.factor(wanted, [2][]float[M]{at, slope})
	for row, v := range s.basic {
		s.row[v], s.x[v] = int32(row), line[M]{at[row], slope[row]}
	}
	return s.basic != nil
}

// rateOf looks up a basic variable in the result of rates.
func (s *solver[M]) rateOf(v int32, rates []element[M]) float[M] {
	t := slices.IndexFunc(rates, func(e element[M]) bool { return e.index == s.row[v] })
	if t < 0 {
		return float[M]{}
	}
	return rates[t].value
}

// move adds a change to the held variable v, and has the basic ones follow.
func (s *solver[M]) move(v int32, rates []element[M], change line[M]) {
	s.x[v] = line[M]{s.x[v].at.plus(change.at), s.x[v].slope.plus(change.slope)}
	for t := range rates {
		x := &s.x[s.basic[rates[t].index]]
		x.at.subtractProduct(&rates[t].value, &change.at)
		x.slope.subtractProduct(&rates[t].value, &change.slope)
	}
}

// exchange moves the entering variable until the leaving one is at its limit,
// and puts it in that one's place. The states are left to the caller.
func (s *solver[M]) exchange(entering int32, rates []element[M], leaving event) {
	v := leaving.variable
	limit := s.limit(v, leaving.side)
	s.move(entering, rates, s.x[v].minus(limit).times(s.rateOf(v, rates).reciprocal()))
	s.x[v] = limit
	s.inverse.exchange(s.row[v], entering, rates)
	s.basic[s.row[v]], s.row[entering] = entering, s.row[v]
}
