package activeset

import "math"

// worst returns the variable of a kind that is furthest outside its limits,
// measured against its weight, or -1 if none is outside.
func (s *solver) worst(of kind) int {
	first := int(of) * s.size
	x, low, high := s.x[first:first+s.size], s.low[first:first+s.size], s.high[first:first+s.size]
	worst, best, tolerance := -1, 0.0, s.tolerance[of]
	for k, v := range x {
		if low[k]-v > tolerance || v-high[k] > tolerance {
			if score := s.violation(first+k) / s.weight[first+k]; score > best && !s.setAside[first+k] {
				worst, best = first+k, score
			}
		}
	}
	return worst
}

func (s *solver) violation(v int) float64 { return max(s.low[v]-s.x[v], s.x[v]-s.high[v]) }

// A weight estimates the length of the edge that would correct a variable, as
// in Harris's Devex rule.
func (s *solver) resetWeights() {
	for v := range s.weight {
		s.weight[v] = 1
	}
}

// updateWeights is called as the target leaves the basis. The system is
// symmetric but for signs, so the loaded column also serves as the pivot row.
func (s *solver) updateWeights(target, entering int) {
	const stale = 1e6
	perRate := s.weight[target] / math.Abs(s.column.Value[s.position[target]])
	if perRate > stale {
		s.resetWeights()
		return
	}
	for _, at := range s.column.Index {
		v := s.basic[at]
		s.weight[v] = max(s.weight[v], math.Abs(s.column.Value[at])*perRate)
	}
	s.weight[entering], s.weight[target] = max(perRate, 1), 1
}
