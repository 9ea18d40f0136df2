package ldl

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// randomQuasiDefinite returns the lower triangle of a matrix whose diagonal blocks are dominant.
func randomQuasiDefinite(random *rand.Rand, n, positive int, density float64) *sparse.Matrix[float64] {
	lower, sums := sparse.New[float64](n, n, 0), make([]float64, n)
	for j := range n {
		for i := j + 1; i < n; i++ {
			if random.Float64() < density {
				v := random.NormFloat64()
				lower.Add(i, v)
				sums[i], sums[j] = sums[i]+math.Abs(v), sums[j]+math.Abs(v)
			}
		}
		lower.Add(j, math.Copysign(1+sums[j], float64(positive-j)-0.5))
		lower.EndColumn()
	}
	return lower
}

func multiply(lower *sparse.Matrix[float64], x []float64) []float64 {
	y := make([]float64, len(x))
	for j := range x {
		rows, values := lower.Column(j)
		for p, i := range rows {
			y[i] += values[p] * x[j]
			if int(i) != j {
				y[j] += values[p] * x[i]
			}
		}
	}
	return y
}

func randomVector(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func requireClose(t *testing.T, got, want []float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) < 1e-10) {
			t.Fatalf("element %d of %d is %g, want %g", i, len(want), got[i], want[i])
		}
	}
}

func TestSolvesRandomSystems(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 200 {
		n := random.IntN(2 + 2*trial)
		positive := random.IntN(n + 1)
		lower := randomQuasiDefinite(random, n, positive, math.Pow(random.Float64(), 6))
		f := AnalyzeWithin(lower, nil).NewFactor(positive)
		for range 2 { // the second factorisation must not see the first
			if err := f.Compute(t.Context(), lower.Value); err != nil {
				t.Fatal(err)
			}
			want := randomVector(random, n)
			got := multiply(lower, want)
			f.Solve(got)
			requireClose(t, got, want)
		}
	}
}

func TestSolvesConsistentSingularSystem(t *testing.T) {
	lower := &sparse.Matrix[float64]{
		Rows: 3, Start: []int32{0, 2, 3, 3}, Index: []int32{0, 1, 1}, Value: []float64{1, 2, 4},
	}
	f := AnalyzeWithin(lower, nil).NewFactor(3)
	if err := f.Compute(t.Context(), lower.Value); err != nil {
		t.Fatal(err)
	}
	x := []float64{3, 6, 0}
	f.Solve(x)
	requireClose(t, multiply(lower, x), []float64{3, 6, 0})
}

func TestStopsWithTheContext(t *testing.T) {
	lower := randomQuasiDefinite(rand.New(rand.NewPCG(2, 2)), 200, 200, 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := AnalyzeWithin(lower, nil).NewFactor(200).Compute(ctx, lower.Value); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestTheFactorDoesNotDependOnTheProcessors(t *testing.T) {
	const n = 800
	lower := randomQuasiDefinite(rand.New(rand.NewPCG(5, 5)), n, n/2, 0.2)
	factor := func(processors int) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		f := AnalyzeWithin(lower, nil).NewFactor(n / 2)
		if err := f.Compute(t.Context(), lower.Value); err != nil {
			t.Fatal(err)
		}
		return f.pivots
	}
	if !slices.Equal(factor(1), factor(3)) {
		t.Error("the factors differ")
	}
}

func TestHalvesAndTrunkSolveAlikeOnAnyProcessors(t *testing.T) {
	const n = 2000
	random := rand.New(rand.NewPCG(6, 6))
	lower, want := randomQuasiDefinite(random, n, n/2, 0.002), randomVector(random, n)
	solve := func(processors int) (x []float64) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		f := AnalyzeWithin(lower, nil).NewFactor(n / 2)
		if len(f.halves[0]) == 0 || len(f.halves[1]) == 0 || len(f.trunk) < 2 {
			t.Fatalf("the schedule is %+v", f.schedule)
		}
		for range 2 { // the second round must not see the first
			if err := f.Compute(t.Context(), lower.Value); err != nil {
				t.Fatal(err)
			}
			x = multiply(lower, want)
			f.Solve(x)
			requireClose(t, x, want)
		}
		return x
	}
	if !slices.Equal(solve(1), solve(3)) {
		t.Error("the solutions differ")
	}
}

func BenchmarkCompute(b *testing.B) {
	const n = 3000
	lower := randomQuasiDefinite(rand.New(rand.NewPCG(4, 4)), n, n/2, 0.003)
	f := AnalyzeWithin(lower, nil).NewFactor(n / 2)
	for b.Loop() {
		if err := f.Compute(b.Context(), lower.Value); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(2*f.Work*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "Gflop/s")
}
