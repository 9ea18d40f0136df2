package activeset

import (
	"fmt"
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

func (s *solver) trace(what string) {
	if !guide.TraceOn {
		return
	}
	var n [2]int
	var w, l [2]float64
	for v := range s.x {
		of := s.kindOf(v)
		l[of] = max(l[of], math.Abs(s.x[v]))
		if s.violation(v) > s.tolerance[of] {
			n[of]++
			w[of] = max(w[of], s.violation(v))
		}
	}
	guide.Trace(fmt.Sprintf("      %s it %d rebuilds %d viol %d %.1e tol %.1e max %.1e", what, s.iterations, s.rebuilds, n, w, s.tolerance, l))
}
