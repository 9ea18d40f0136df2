package simplex

import "github.com/uso-exact/uso/internal/guide"

// crash returns a starting basis.
func (s *solver) crash() guide.Basis {
	start := make(guide.Basis, len(s.state))
	for j := range s.n {
		start[j] = guide.AtZero
	}
	return start
}
