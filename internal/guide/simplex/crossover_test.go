package simplex

import (
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/guidetest"
	"github.com/uso-exact/uso/internal/guide/interior"
)

// The simplex method would mend a wrong push, so this checks the basis before it has had a say.
func TestPushesAloneReachAnOptimalBasis(t *testing.T) {
	crossed, pivots := 0, 0
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 13))
		p := guidetest.RandomLP(rng, 1+rng.IntN(25), 1+rng.IntN(25))
		end := interior.Run(t.Context(), p)
		if end.Verdict != guide.Optimal || !end.IsSharp {
			continue
		}
		s := newSolver(t.Context(), p)
		s.crossOver(end.Point, end.States)
		if _, ok := guidetest.Optimal(p, s.guess(guide.Optimal).Basis); !ok {
			t.Errorf("seed %d: the basis is not optimal", seed)
		}
		crossed, pivots = crossed+1, pivots+s.iterations
	}
	if crossed < 100 || pivots < 100 {
		t.Errorf("only %d crossovers took %d pivots", crossed, pivots)
	}
}
