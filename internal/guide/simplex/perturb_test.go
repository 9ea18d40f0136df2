package simplex

import (
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/internal/guide/guidetest"
)

func TestThePerturbationRisesOnlyWhileMostStepsAreTies(t *testing.T) {
	after := func(tiesInFour int) float64 {
		s := newSolver(t.Context(), guidetest.RandomLP(rand.New(rand.NewPCG(1, 2)), 5, 5))
		s.install(s.rowBasis())
		for step := range 4000 {
			size := 1.0
			if step%4 < tiesInFour {
				size = s.dualTolerance / 2
			}
			s.noteDualStep(size)
			s.breakDualTies()
		}
		return s.perturbation
	}
	if got := after(2); got != firstPerturbation {
		t.Errorf("with every other step a tie, the perturbation is %g", got)
	}
	if got := after(3); got != largestPerturbation {
		t.Errorf("with three steps in four a tie, the perturbation is %g", got)
	}
}
