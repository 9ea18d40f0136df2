package simplex

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

// rowBasis returns the basis of all rows.
func (s *solver) rowBasis() guide.Basis {
	start := make(guide.Basis, len(s.state))
	for j := range s.n {
		start[j] = guide.AtZero
	}
	return start
}

// crash returns a triangular basis in which columns stand in for equations,
// each of which would take an iteration to leave. It uses free columns, and
// those without cost, which leave the multipliers as they are.
func (s *solver) crash() guide.Basis {
	const threshold = 0.5 // the least ratio of a pivot to the largest element of its column
	start, touched := s.rowBasis(), make([]bool, s.m)
	for _, key := range s.crashOrder() {
		j := int(uint32(key))
		rows, values := s.a.Column(j)
		best, size, largest := none, 0.0, 0.0
		for t, i := range rows {
			v := math.Abs(values[t])
			largest = max(largest, v)
			if k := s.n + int(i); !touched[i] && s.lower[k] == s.upper[k] && v > size {
				best, size = k, v
			}
		}
		if best == none || size < threshold*largest {
			continue
		}
		start[j], start[best] = guide.Basic, guide.AtLower
		for _, i := range rows {
			touched[i] = true
		}
	}
	return start
}

// crashOrder returns the eligible columns, in the low halves of the keys: the free ones first, then the short ones.
func (s *solver) crashOrder() (keys []uint64) {
	for j := range s.n {
		bounds := guide.Count(finite(s.lower[j])) + guide.Count(finite(s.upper[j]))
		if bounds == 0 || bounds == 1 && s.cost[j] == 0 {
			keys = append(keys, uint64(bounds)<<63|uint64(s.a.Length(j))<<32|uint64(j))
		}
	}
	slices.Sort(keys)
	return keys
}
