package simplex

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/guidetest"
)

func TestEveryVerdictIsShownByItsBasis(t *testing.T) {
	seen := map[guide.Verdict]int{}
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		size := 4 + rng.IntN(30)
		p := guidetest.RandomLP(rng, rng.IntN(size), rng.IntN(size))
		cold := Solve(t.Context(), p)
		guidetest.Check(t, p, cold)
		seen[cold.Verdict]++

		start := make(guide.Basis, len(p.Cost))
		for k := range start {
			start[k] = guide.State(rng.IntN(4))
		}
		warm := Resume(t.Context(), p, start, false)
		guidetest.Check(t, p, warm)
		if warm.Verdict != cold.Verdict {
			t.Fatalf("seed %d: Resume says %d and Solve %d", seed, warm.Verdict, cold.Verdict)
		}
		if again := Resume(t.Context(), p, cold.Basis, false); cold.Verdict == guide.Optimal && again.Iterations > 0 {
			t.Fatalf("seed %d: an optimal start took %d iterations", seed, again.Iterations)
		}
		if forced := Resume(t.Context(), p, start, true); forced.Verdict != guide.Optimal {
			t.Fatalf("seed %d: a problem declared solvable has verdict %d", seed, forced.Verdict)
		}
	}
	if min(seen[guide.Optimal], seen[guide.Infeasible], seen[guide.Unbounded]) < 100 {
		t.Errorf("some verdict is hardly tested: %v", seen)
	}
}

// A refinement hands over an almost optimal basis, in which whatever is
// already right has been magnified along with the errors.
func TestResumeMendsSmallErrorsBesideHugeData(t *testing.T) {
	const huge = 1e12
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 12))
		p := guidetest.RandomLP(rng, 5+rng.IntN(25), 5+rng.IntN(25))
		first := Solve(t.Context(), p)
		s := newSolver(t.Context(), p)
		s.install(first.Basis)
		s.assess()
		for position, k := range s.basic {
			s.value[k] = s.basics[position].value
		}
		magnified := func(x float64) float64 { return math.Round(x*1e6) / 1e6 * huge }
		for k, x := range s.value {
			p.Cost[k] = magnified(s.multiplier[k]) + float64(rng.IntN(3)-1)
			p.Lower[k], p.Upper[k] = magnified(p.Lower[k]-x)-float64(rng.IntN(2)), magnified(p.Upper[k]-x)
		}
		g := Resume(t.Context(), p, first.Basis, true)
		if g.Verdict != guide.Optimal {
			t.Fatalf("seed %d: verdict %d, want Optimal", seed, g.Verdict)
		}
		guidetest.CheckBasis(t, p, g.Basis)
		if first.Verdict == guide.Optimal && g.Iterations > 2*len(p.Cost) {
			t.Errorf("seed %d: %d iterations for %d entries", seed, g.Iterations, len(p.Cost))
		}
	}
}

func TestWildDataStillGivesABasis(t *testing.T) {
	wild := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e308, -1e308, 1e-308, 1e150, 1e-150, 1e15, 0}
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p := guidetest.RandomLP(rng, 1+rng.IntN(20), 1+rng.IntN(60))
		for range 1 + rng.IntN(6) {
			if v := [][]float64{p.A.Value, p.Cost, p.Lower, p.Upper}[rng.IntN(4)]; len(v) > 0 {
				v[rng.IntN(len(v))] = wild[rng.IntN(len(wild))]
			}
		}
		for _, g := range []guide.Guess{Solve(t.Context(), p), Resume(t.Context(), p, nil, seed%2 == 0)} {
			basic := 0
			for _, state := range g.Basis {
				basic += guide.Count(state == guide.Basic)
			}
			if basic != p.A.Rows || len(g.Basis) != len(p.Cost) {
				t.Fatalf("seed %d: %d of %d entries are basic, want %d of %d", seed, basic, len(g.Basis), p.A.Rows, len(p.Cost))
			}
		}
	}
}

func TestCancellationStalls(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := guidetest.RandomLP(rand.New(rand.NewPCG(1, 3)), 200, 300)
	if g := Solve(ctx, p); g.Verdict != guide.Stalled || g.Iterations > 0 {
		t.Errorf("verdict %d after %d iterations, want Stalled after none", g.Verdict, g.Iterations)
	}
}

func TestAStopIsNamedUnlessTheContextEnded(t *testing.T) {
	for _, isCancelled := range []bool{false, true} {
		ctx, list := fallback.Record(t.Context())
		ctx, cancel := context.WithCancel(ctx)
		s := newSolver(ctx, guidetest.Banded(rand.New(rand.NewPCG(1, 2)), 30, 10))
		s.maxSteps = 1
		want := []fallback.Reason{fallback.SimplexIterationLimit}
		if isCancelled {
			cancel()
			want = nil
		}
		if verdict := s.solveFromCrash(); verdict != guide.Stalled || !slices.Equal(list.Reasons(), want) {
			t.Errorf("the verdict is %d and the reasons are %v, want %v", verdict, list.Reasons(), want)
		}
		cancel()
	}
}
