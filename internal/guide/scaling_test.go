package guide

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

func TestScalingUndoesBadUnits(t *testing.T) {
	const m, n = 12, 20
	rng := rand.New(rand.NewPCG(1, 2))
	p := &Problem{A: sparse.New[float64](m+1, n+1, 0)} // the last row and column stay empty
	unit := make([]float64, n+m+2)
	for k := range unit {
		unit[k] = math.Pow(10, float64(rng.IntN(7)-3))
		p.Cost, p.Lower, p.Upper = append(p.Cost, 3), append(p.Lower, 5), append(p.Upper, math.Inf(1))
	}
	for j := range n {
		for i := range m {
			p.A.Add(i, (1+rng.Float64())*unit[j]*unit[n+1+i])
		}
		p.A.EndColumn()
	}
	p.A.EndColumn()
	s := ScalingOf(p)
	scaled := Scale(p, s)
	for _, a := range scaled.A.Value {
		if a < 0.1 || a > 1.5 {
			t.Errorf("a scaled entry is %g", a)
		}
	}
	for k, scale := range s {
		if fraction, _ := math.Frexp(scale); fraction != 0.5 {
			t.Errorf("scale %d is %g, not a power of two", k, scale)
		}
		if got := scaled.Cost[k] * scaled.Lower[k]; got != 15 {
			t.Errorf("entry %d adds %g to the objective, want 15", k, got)
		}
	}
}
