package simplex

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/guidetest"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model/modelfile"
)

func benchmarkSolve(b *testing.B, problems ...*guide.Problem) {
	b.ReportAllocs()
	iterations := 0
	for k := 0; b.Loop(); k++ {
		iterations += Solve(b.Context(), problems[k%len(problems)]).Iterations
	}
	b.ReportMetric(float64(iterations)/float64(b.N), "pivots/op")
}

func BenchmarkTiny(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 4))
	problems := make([]*guide.Problem, 64)
	for k := range problems {
		problems[k] = guidetest.RandomLP(rng, 4, 9)
	}
	benchmarkSolve(b, problems...)
}

func BenchmarkNetlib(b *testing.B) {
	for _, c := range testutil.Corpus(b) {
		if strings.HasPrefix(c.Name, "maros/") {
			continue
		}
		b.Run(c.Name, func(b *testing.B) {
			m, err := modelfile.ReadFile(c.Path, modelfile.Options{})
			if err != nil {
				b.Fatal(err)
			}
			benchmarkSolve(b, guidetest.FromModel(m))
		})
	}
}

// equations returns the problem of least random cost with ax = right and x ≥ 0.
func equations(rng *rand.Rand, a *sparse.Matrix[float64], right []float64) *guide.Problem {
	p := &guide.Problem{A: a}
	for range a.Columns() {
		p.Cost, p.Lower, p.Upper = append(p.Cost, float64(1+rng.IntN(100))), append(p.Lower, 0), append(p.Upper, math.Inf(1))
	}
	p.Cost, p.Lower, p.Upper = append(p.Cost, make([]float64, a.Rows)...), append(p.Lower, right...), append(p.Upper, right...)
	return p
}

func BenchmarkTransportation(b *testing.B) {
	const size = 400
	rng := rand.New(rand.NewPCG(1, 7))
	a, right := sparse.New[float64](2*size, 0, 0), make([]float64, 2*size)
	for from := range size {
		for to := size; to < 2*size; to++ {
			a.Add(from, 1)
			a.Add(to, 1)
			a.EndColumn()
			flow := float64(rng.IntN(3))
			right[from], right[to] = right[from]+flow, right[to]+flow
		}
	}
	benchmarkSolve(b, equations(rng, a, right))
}

func BenchmarkStaircase(b *testing.B) {
	const stages, height = 3000, 10
	rng := rand.New(rand.NewPCG(1, 8))
	a, right := sparse.New[float64]((stages+1)*height, 0, 0), make([]float64, (stages+1)*height)
	for j := range 3 * stages * height {
		x := float64(rng.IntN(3))
		for _, i := range rng.Perm(height + 2)[:3] {
			i += j / (3 * height) * height
			value := float64(1 + rng.IntN(5))
			a.Add(i, value)
			right[i] += value * x
		}
		a.EndColumn()
	}
	benchmarkSolve(b, equations(rng, a, right))
}
