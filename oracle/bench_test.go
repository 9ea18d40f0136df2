package oracle_test

import (
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/oracle"
)

// BenchmarkOutmap evaluates uniformly drawn vertices of 8×16 LPs with one-digit entries.
func BenchmarkOutmap(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 0))
	oracles := make([]*oracle.Oracle, 64)
	for i := range oracles {
		oracles[i] = mustOracle(b, papers.RandomStandardLP(random, 8, 16, 9))
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if _, err := oracles[i%len(oracles)].Outmap(b.Context(), cube.FromBits(random.Uint64N(1<<16))); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "evaluations/s")
}
