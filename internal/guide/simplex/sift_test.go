package simplex

import (
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/guidetest"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

func TestAWideProblemIsSiftedToItsOptimum(t *testing.T) {
	const m, n = 80, 3000
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 14))
		a, right := sparse.New[float64](m, n, 0), make([]float64, m)
		for j := range n {
			for _, i := range rng.Perm(m)[:6] {
				a.Add(i, 1)
				right[i] += float64(guide.Count(j%20 == 0))
			}
			a.EndColumn()
		}
		p := equations(rng, a, right)
		for j := range n * int(seed%2) {
			p.Upper[j] = 1
		}
		s := newSolver(t.Context(), p)
		guidetest.Check(t, p, s.guess(s.solveFromCrash()))
		if len(s.sifter.working) == 0 || s.sifter.active {
			t.Errorf("seed %d: %d columns were in the working set; still sifting: %t", seed, len(s.sifter.working), s.sifter.active)
		}
	}
}
