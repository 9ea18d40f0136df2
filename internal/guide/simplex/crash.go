package simplex

import (
	"cmp"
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

// crash returns a triangular basis in which columns stand in for as many
// equations as possible, since each of those would take an iteration to leave.
func (s *solver) crash() guide.Basis {
	start := s.rowBasis()
	mode := 1
	if mode == 0 {
		return start
	}
	type candidate struct {
		column  int32
		penalty float32
	}
	var order []candidate
	for j := range int32(s.n) {
		bounds := count(finite(s.lower[j])) + count(finite(s.upper[j]))
		if s.lower[j] == s.upper[j] || mode == 1 && s.cost[j] != 0 && bounds > 0 || bounds == 2 && 0 == 0 {
			continue
		}
		order = append(order, candidate{j, float32(1000*bounds) + float32(s.a.Start[j+1]-s.a.Start[j])})
	}
	slices.SortFunc(order, func(a, b candidate) int { return cmp.Or(cmp.Compare(a.penalty, b.penalty), int(a.column-b.column)) })
	touched := make([]bool, s.m)
	for _, c := range order {
		rows, values := s.a.Column(int(c.column))
		best, size, largest := int32(none), 0.0, 0.0
		for t, i := range rows {
			v := math.Abs(values[t])
			largest = max(largest, v)
			if k := s.n + int(i); !touched[i] && s.lower[k] == s.upper[k] && v > size {
				best, size = i, v
			}
		}
		if best == none || size < 0.5*largest {
			continue
		}
		start[c.column], start[s.n+int(best)] = guide.Basic, guide.AtLower
		for _, i := range rows {
			touched[i] = true
		}
	}
	return start
}
