package activeset

import "github.com/uso-exact/uso/internal/guide"

// noKind says that the list of violations is out of date.
const noKind kind = -1

// worst returns the variable of a kind that is furthest outside its limits,
// measured against its weight, or -1 if none is outside.
func (s *solver) worst(of kind) int {
	first := int(of) * s.size
	if s.listed != of {
		s.listed = of
		s.violations.Reset(s.size)
		for v := first; v < first+s.size; v++ {
			s.list(v)
		}
		s.meter(5 * s.size)
		guide.Violated.Report(s.ctx, s.violations.Len())
	}
	s.meter(2 * s.violations.Len())
	k := s.violations.Best(s.weight[first:first+s.size], len(s.column.Index))
	if k < 0 {
		return -1
	}
	return first + int(k)
}

// list must be called whenever a variable or its limits have changed.
func (s *solver) list(v int) {
	k := v - int(s.listed)*s.size
	if uint(k) >= uint(s.size) {
		return
	}
	violation := s.low[v] - s.x[v]
	if violation < 0 {
		violation = s.x[v] - s.high[v]
	}
	if s.setAside[v] {
		violation = 0
	}
	s.violations.Set(int32(k), violation, s.tolerance[s.listed])
}

// ignore keeps a violation out of the rest of the round.
func (s *solver) ignore(v int) {
	s.setAside[v] = true
	s.list(v)
}

func (s *solver) violation(v int) float64 { return max(s.low[v]-s.x[v], s.x[v]-s.high[v]) }

// A weight estimates the squared length of the edge that would correct a
// variable, as in Harris's Devex rule.
func (s *solver) resetWeights() {
	for v := range s.weight {
		s.weight[v] = 1
	}
	s.listed = noKind
}

// updateWeights is called as the target leaves the basis. The system is
// symmetric but for signs, so the loaded column also serves as the pivot row.
func (s *solver) updateWeights(target, entering int) {
	const stale = 1e12 // weights only grow, and by then they say nothing about the edges
	pivot := s.column.Value[s.position[target]]
	perRate := s.weight[target] / (pivot * pivot)
	if perRate > stale {
		s.resetWeights()
		return
	}
	for _, at := range s.column.Index {
		v, rate := s.basic[at], s.column.Value[at]
		if rate*rate*perRate > s.weight[v] {
			s.weight[v] = rate * rate * perRate
		}
	}
	s.weight[entering], s.weight[target] = max(perRate, 1), 1
}
