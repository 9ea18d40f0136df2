package activeset

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

const (
	// Both are shares of a column's largest rate. A variable that moves slower
	// than the first does not block. A target that moves slower than the second
	// may be moved by rounding errors alone.
	blockingRate = 1e-9
	safeRate     = 1e-6
)

// A drive moves a target variable to its goal. The variables of the other kind
// block it; each that does leaves the basis, and its partner moves next.
type drive struct {
	target    int
	goal      float64
	direction float64 // in which the target, and its partner, move
	entering  int
	ownLimit  float64 // where the first entering variable stops by itself
}

// correct drives a variable to the limit that it violates. It reports false,
// with the basis complementary, if nothing moves or stops it.
func (s *solver) correct(target int) bool {
	d := drive{target: target, goal: s.low[target], direction: 1, entering: target}
	if s.x[target] > s.high[target] {
		d.goal, d.direction = s.high[target], -1
	}
	d.ownLimit = d.goal
	entry := target % s.size
	before := s.state[entry]
	if s.position[target] >= 0 {
		d.entering = s.partner(target)
		s.setState(entry, s.stateHolding(target, d.direction > 0))
		d.ownLimit = s.low[d.entering]
		if d.direction > 0 {
			d.ownLimit = s.high[d.entering]
		}
	}
	return s.follow(d, before)
}

// stateHolding returns the state that holds v at its lower or upper limit.
func (s *solver) stateHolding(v int, atLow bool) guide.State {
	switch {
	case s.kindOf(v) == multipliers:
		return guide.Basic
	case atLow:
		return s.problem.NearestState(v, guide.AtLower)
	}
	return s.problem.NearestState(v, guide.AtUpper)
}

// follow carries out a drive. The target's entry is already in the state that
// holds the target, and returns to the state before if the drive fails.
func (s *solver) follow(d drive, before guide.State) bool {
	entry, direction := d.target%s.size, d.direction
	for first := true; ; first = false {
		s.iterations++
		s.loadColumn(d.entering)
		largest := 0.0
		for _, at := range s.column.Index {
			largest = max(largest, math.Abs(s.column.Value[at]))
		}
		leaving, step := s.ratioTest(1-s.kindOf(d.target), direction, blockingRate*largest)
		if at := s.position[d.target]; at >= 0 {
			rate := -direction * s.column.Value[at] * d.direction
			toGoal := max((d.goal-s.x[d.target])*d.direction, 0) / rate
			if toGoal <= step && rate > 0 && (rate > safeRate*largest || s.isCurvature(rate, d, step, first)) {
				leaving, step = d.target, toGoal
			}
		}
		if own := max((d.ownLimit-s.x[d.entering])*direction, 0); first && own <= step {
			leaving, step = d.entering, own
		}
		if math.IsInf(step, 0) || math.IsNaN(step) || (!first && s.exhausted()) {
			s.setState(entry, before)
			if !first {
				s.rebuild()
			}
			return false
		}
		s.move(d.entering, direction*step)

		if leaving == d.entering {
			s.x[leaving] = d.ownLimit
			s.list(leaving)
			if leaving != d.target {
				s.setState(entry, s.stateHolding(leaving, direction < 0))
			}
			return true
		}
		at := s.position[leaving]
		fell := direction*s.column.Value[at] > 0
		if leaving != d.target {
			s.setState(leaving%s.size, s.stateHolding(leaving, fell))
		} else if !first {
			s.updateWeights(d.target, d.entering)
		}
		if !s.exchange(d.entering, at) {
			s.rebuild()
			s.ignore(d.target)
			return true
		}
		if leaving%s.size == entry {
			return true
		}
		if d.entering, direction = s.partner(leaving), -1; fell {
			direction = 1
		}
	}
}

// isCurvature decides whether a small rate of the target is real, and matters
// within the step. In the first step of a drive it should be the curvature
// pᵀQp of the direction p, which can be computed with far less cancellation.
func (s *solver) isCurvature(rate float64, d drive, step float64, first bool) bool {
	if (d.goal-s.x[d.target])*d.direction+s.tolerance[s.kindOf(d.target)] > rate*step {
		return false
	}
	q := s.problem.Q
	if !first || q == nil {
		return !first
	}
	along := func(j int) float64 {
		if at := s.position[j]; at >= 0 {
			return -s.column.Value[at]
		} else if j == d.entering {
			return 1
		}
		return 0
	}
	curvature := 0.0
	for j := range q.Columns() {
		if p := along(j); p != 0 {
			index, value := q.Column(j)
			for k, i := range index {
				curvature += p * value[k] * along(int(i))
			}
		}
	}
	return math.Abs(curvature*s.costScale-rate) < rate/2
}

// loadColumn finds how much each basic variable falls as v rises.
func (s *solver) loadColumn(v int) {
	s.column.Clear()
	index, value := s.system.Column(v)
	for k, i := range index {
		s.column.Set(int(i), value[k])
	}
	s.factors.SolveForUpdate(s.column)
}

func (s *solver) move(entering int, change float64) {
	s.x[entering] += change
	for _, at := range s.column.Index {
		v := int(s.basic[at])
		s.x[v] -= change * s.column.Value[at]
		s.list(v)
	}
	s.list(entering)
	s.meter(500 + 20*len(s.column.Index))
}

// ratioTest returns the basic variable of a kind that blocks the entering one,
// and the step; -1 and +Inf if none does. Among those that block within the
// tolerance it takes the largest pivot (Harris's test).
func (s *solver) ratioTest(blockers kind, direction, leastRate float64) (leaving int, step float64) {
	s.candidates = s.candidates[:0]
	harrisStep, allowance := math.Inf(1), s.tolerance[blockers]/2
	first := int32(int(blockers) * s.size)
	for _, at := range s.column.Index {
		v, rate := s.basic[at], -direction*s.column.Value[at]
		if uint32(v-first) >= uint32(s.size) || math.Abs(rate) <= leastRate {
			continue
		}
		room := s.high[v] - s.x[v]
		if rate < 0 {
			room, rate = s.x[v]-s.low[v], -rate
		}
		if room > harrisStep*rate {
			continue
		}
		if room+s.widening[v] <= 0 || (s.widening[v] == 0 && room < allowance) {
			s.widening[v] = max(-room, 0) + s.margin*allowance*(1+s.random.Float64())
		}
		room += s.widening[v]
		harrisStep = min(harrisStep, (room+allowance)/rate)
		s.candidates = append(s.candidates, candidate{int(v), rate, room / rate})
	}
	leaving, step = -1, math.Inf(1)
	best := 0.0
	for _, c := range s.candidates {
		if c.step <= harrisStep && c.step < math.Inf(1) && c.rate > best {
			leaving, step, best = c.variable, c.step, c.rate
		}
	}
	return leaving, step
}

type candidate struct {
	variable   int
	rate, step float64
}
