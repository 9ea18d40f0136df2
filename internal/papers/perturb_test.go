package papers

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/solver/levels"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/seesaw"
)

func survey(t *testing.T, m *model.Model) *depth {
	t.Helper()
	d, err := depthOf(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func isZeroColumn(c model.Column) bool {
	return !slices.ContainsFunc(c.Entries, func(a model.Entry) bool { return !a.Value.IsZero() })
}

func TestThreeCoefficientsDecideEveryDownwardEdge(t *testing.T) {
	random, helped := rand.New(rand.NewPCG(1, 0)), 0
	for seed := uint64(0); seed < 500; {
		m := RandomStandardLP(random, 1+random.IntN(4), 1+random.IntN(6), 1)
		if slices.ContainsFunc(m.Columns, isZeroColumn) {
			continue
		}
		seed++
		perturbed, _ := perturb(m, seed)
		if after := survey(t, perturbed); after.Coefficients > 3 || after.Tied > 0 {
			t.Fatalf("seed %d: %+v", seed, after)
		}
		if before := survey(t, m); before.Coefficients > 3 || before.Tied > 0 {
			helped++
		}
	}
	if t.Logf("%d of 500 LPs need more without the perturbation", helped); helped < 100 {
		t.Error("the sample is not degenerate enough")
	}
}

func TestTheAnswerMapsBack(t *testing.T) {
	random, statuses := rand.New(rand.NewPCG(2, 0)), map[certify.Status]int{}
	for seed := range uint64(300) {
		m := RandomGeneralLP(random, random.IntN(4), 1+random.IntN(5))
		s, err := OfModel(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		p, err := s.Perturb(t.Context(), seed)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		want, _, err := levels.SearchCube(t.Context(), m, seesaw.LeastIndex)
		if err != nil {
			t.Fatal(err)
		}
		got := p.Certificate
		statuses[got.Status]++
		if got.Status != want.Status || !got.Objective.Equal(want.Objective) ||
			got.Status == certify.Optimal && !got.Terms[1].X.Equal(want.Terms[1].X) {
			t.Fatalf("seed %d: got %s %v, want %s %v and the same x",
				seed, got.Status, got.Objective, want.Status, want.Objective)
		}
	}
	if len(statuses) != 3 {
		t.Errorf("the sample lacks a status: %v", statuses)
	}
}
