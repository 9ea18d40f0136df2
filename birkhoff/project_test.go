package birkhoff

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

type family struct {
	name  string
	entry func(random *rand.Rand, n, i, j int) rational.Number
}

func families() []family {
	power := func(exponent int) rational.Number { return rational.MustParse(fmt.Sprint("1e", exponent)) }
	whole := func(k int) rational.Number { return rational.Int(int64(k)) }
	return []family{
		{"four-decimals", func(r *rand.Rand, _, _, _ int) rational.Number { return rational.New(r.Int64N(1e4), 1e4) }},
		{"gaussian", func(r *rand.Rand, _, _, _ int) rational.Number { return rational.New(int64(1e4*r.NormFloat64()), 1e4) }},
		{"nearly-stochastic", func(r *rand.Rand, n, _, _ int) rational.Number { return rational.New(r.Int64N(2e4), int64(n)*1e4) }},
		{"ties", func(r *rand.Rand, _, _, _ int) rational.Number { return whole(r.IntN(4) - 1) }},
		{"sparse", func(r *rand.Rand, n, _, _ int) rational.Number { return whole(r.IntN(n+1) / n * r.IntN(5)) }},
		{"assignment", func(r *rand.Rand, _, _, _ int) rational.Number { return whole(r.IntN(1e6)) }},
		{"products", func(_ *rand.Rand, _, i, j int) rational.Number { return whole(i * j) }},
		{"band", func(_ *rand.Rand, _, i, j int) rational.Number { return whole(-(i - j) * (i - j)) }},
		{"triangle", func(_ *rand.Rand, _, i, j int) rational.Number { return whole(1000 * min(max(j-i, 0), 1)) }},
		{"fractions", func(r *rand.Rand, _, _, _ int) rational.Number { return rational.New(r.Int64N(20)-5, 1+r.Int64N(30)) }},
		{"broken-ties", func(r *rand.Rand, _, _, _ int) rational.Number { return whole(r.IntN(3)).Add(power(-r.IntN(40))) }},
		{"all-sizes", func(r *rand.Rand, _, _, _ int) rational.Number {
			return whole(r.IntN(5) - 2).Mul(power(r.IntN(80) - 40))
		}},
	}
}

func (f family) draw(random *rand.Rand, n int) []rational.Number {
	g := make([]rational.Number, n*n)
	for k := range g {
		g[k] = f.entry(random, n, k/n, k%n)
	}
	return g
}

// certified returns the projection once the general checker has accepted it too.
func certified(t testing.TB, n int, entries []rational.Number) rational.Vector {
	t.Helper()
	g := slices.Collect(slices.Chunk(entries, n))
	ctx, fallbacks := fallback.Record(t.Context())
	p, err := solveProjection(ctx, g)
	if err != nil || len(fallbacks.Reasons()) > 0 {
		t.Fatalf("%v and the fallbacks %v for n = %d: %v", err, fallbacks.Reasons(), n, entries[:min(len(entries), 100)])
	}
	x := rational.Vector{Den: p.Potentials.Den}
	for i := range n {
		x.Num = append(x.Num, p.Row(i).Num...)
	}
	c := certificateOf(p, x)
	if err := certify.Check(t.Context(), modelOf(g), c); err != nil {
		t.Fatalf("%v for %v", err, entries[:min(len(entries), 100)])
	}
	return x
}

func TestEveryFamilyIsSolvedAndDecomposed(t *testing.T) {
	for _, f := range families() {
		t.Run(f.name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 1))
			for trial := range 150 {
				n := 1 + trial%9
				if trial%50 == 49 {
					n = 25
				}
				checkDecomposition(t, n, certified(t, n, f.draw(random, n)))
			}
		})
	}
}

func TestTheGeneralSolverCanStandIn(t *testing.T) {
	const n = 4
	for _, f := range families() {
		entries := f.draw(rand.New(rand.NewPCG(3, 3)), n)
		g, want := slices.Collect(slices.Chunk(entries, n)), certified(t, n, entries)
		p := &problem{n: n, g: g, den: commonDenominator(t.Context(), g)}
		if got, err := p.solveAsModel(t.Context()); err != nil || !got.Row(0).Equal(vectors.Slice(want, 0, n)) {
			t.Errorf("%s: the duals give another projection: %v", f.name, err)
		}
	}
}

func checkDecomposition(t *testing.T, n int, x rational.Vector) {
	t.Helper()
	sum, terms := make([]rational.Number, n*n), 0
	for weight, permutation := range (&Projection{X: x, N: n}).Decompose() {
		if terms++; weight.Sign() <= 0 || len(slices.Compact(slices.Sorted(slices.Values(permutation)))) != n {
			t.Fatalf("the term %v × %v", weight, permutation)
		}
		for i, j := range permutation {
			sum[i*n+j] = sum[i*n+j].Add(weight)
		}
	}
	if !rational.VectorOf(sum).Equal(x) || terms > (n-1)*(n-1)+1 {
		t.Fatalf("%d terms sum to %v", terms, sum)
	}
}

func TestEntriesBeyondFloat64(t *testing.T) {
	var entries []rational.Number
	for _, text := range []string{"1e400", "1e400", "1e-400", "1e400", "1e400", "0", "-1e500", "3", "1e-500"} {
		entries = append(entries, rational.MustParse(text))
	}
	certified(t, 3, entries)
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cause := errors.New("enough")
	cancel(cause)
	if _, err := solveProjection(ctx, [][]rational.Number{{{}}}); !errors.Is(err, cause) {
		t.Fatal(err)
	}
}

// BenchmarkCertified times the solution and its check.
func BenchmarkCertified(b *testing.B) {
	for _, n := range []int{100, 300, 1000} {
		for _, f := range families() {
			b.Run(fmt.Sprintf("n=%d/%s", n, f.name), func(b *testing.B) {
				g := slices.Collect(slices.Chunk(f.draw(rand.New(rand.NewPCG(2, 2)), n), n))
				for b.Loop() {
					if _, err := solveProjection(b.Context(), g); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
