package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// randomColumns returns n unit columns followed by 2n of small integers, which cancel often.
func randomColumns(rng *rand.Rand, n, perColumn int) *sparse.Matrix[float64] {
	a := sparse.New[float64](n, 3*n, 0)
	for i := range n {
		a.Add(i, 1)
		a.EndColumn()
	}
	for range 2 * n {
		for _, i := range rng.Perm(n)[:min(n, rng.IntN(perColumn+1))] {
			a.Add(i, float64(rng.IntN(3)+1)*float64(2*rng.IntN(2)-1))
		}
		a.EndColumn()
	}
	return a
}

func loadColumn(v *Vector, a *sparse.Matrix[float64], j int) {
	v.Clear()
	rows, values := a.Column(j)
	for t, i := range rows {
		v.Set(int(i), values[t])
	}
}

// checkSolves multiplies both kinds of solution back.
func checkSolves(t *testing.T, rng *rand.Rand, f *Factors, a *sparse.Matrix[float64], basic []int32) {
	t.Helper()
	n := a.Rows
	b, x, y := NewVector(n), NewVector(n), NewVector(n)
	for range 1 + rng.IntN(2)*n {
		b.Set(rng.IntN(n), rng.NormFloat64())
	}
	x.CopyFrom(b)
	y.CopyFrom(b)
	f.Solve(x)
	f.SolveTransposed(y)
	product, tolerance := make([]float64, n), 1e-9
	for i := range n {
		tolerance += 1e-9 * (math.Abs(x.Value[i]) + math.Abs(y.Value[i]))
	}
	for p, j := range basic {
		rows, values := a.Column(int(j))
		sum := 0.0
		for k, i := range rows {
			product[i] += values[k] * x.Value[p]
			sum += values[k] * y.Value[i]
		}
		if !(math.Abs(sum-b.Value[p]) <= tolerance) {
			t.Fatalf("(Bᵀy)[%d] = %g, want %g", p, sum, b.Value[p])
		}
	}
	for i, sum := range product {
		if !(math.Abs(sum-b.Value[i]) <= tolerance) {
			t.Fatalf("(Bx)[%d] = %g, want %g", i, sum, b.Value[i])
		}
	}
}

func TestSolvesAfterFactorAndUpdates(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		n := 1 + rng.IntN(140)
		a := randomColumns(rng, n, 2+rng.IntN(12))
		basic := make([]int32, n)
		for p := range basic {
			basic[p] = int32(rng.IntN(3 * n))
		}
		f, column, row := New(t.Context(), n), NewVector(n), NewVector(n)
		for _, d := range f.Factor(a, basic) {
			basic[d.Position] = int32(d.Row)
		}
		for range 100 {
			checkSolves(t, rng, f, a, basic)
			j := rng.IntN(3 * n)
			loadColumn(column, a, j)
			f.SolveForUpdate(column)
			p := largestAt(column.Value)
			if math.Abs(column.Value[p]) < 0.01 {
				continue
			}
			if rng.IntN(2) == 0 { // Update can reuse this solve, or do without.
				row.Clear()
				row.Set(p, 1)
				f.SolveTransposed(row)
			}
			basic[p] = int32(j)
			if !f.Update(p, column.Value[p]) {
				t.Fatal("an update on the largest pivot was unstable")
			}
			if f.Stale() && f.Factor(a, basic) != nil {
				t.Fatal("a regular basis was found singular")
			}
		}
	}
}

func TestUpdateNoticesAWrongPivot(t *testing.T) {
	a := randomColumns(rand.New(rand.NewPCG(3, 4)), 2, 2)
	f, v := New(t.Context(), 2), NewVector(2)
	f.Factor(a, []int32{0, 1})
	loadColumn(v, a, 0)
	f.SolveForUpdate(v)
	if f.Update(0, 1.001) {
		t.Error("Update accepted the pivot 1.001 in place of 1")
	}
}

func BenchmarkFactor(b *testing.B) {
	const n = 2000
	a := randomColumns(rand.New(rand.NewPCG(5, 6)), n, 8)
	basic := make([]int32, n)
	for p := range basic {
		basic[p] = int32(n + p)
	}
	f := New(b.Context(), n)
	for b.Loop() {
		f.Factor(a, basic)
	}
}

func TestIndependentColumnsAndTheirRowsMakeABasis(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 80 {
		n := 1 + rng.IntN(120)
		a := randomColumns(rng, n, 2+rng.IntN(30))
		columns := make([]int32, rng.IntN(2*n))
		for p := range columns {
			columns[p] = int32(n + rng.IntN(2*n))
		}
		picked, rows := Independent(t.Context(), a, columns, 1e-7)
		basic, f, v := slices.Concat(picked, rows), New(t.Context(), n), NewVector(n)
		if len(basic) != n || f.Factor(a, basic) != nil {
			t.Fatalf("%d columns and %d rows are no basis of order %d", len(picked), len(rows), n)
		}
		for _, j := range columns {
			loadColumn(v, a, int(j))
			f.Solve(v)
			if slices.ContainsFunc(v.Value[len(picked):], func(x float64) bool { return math.Abs(x) > 1e-6 }) {
				t.Fatalf("column %d is not in the span of those picked", j)
			}
		}
	}
}

// bordered returns a band matrix whose last rows and columns are two thirds full.
func bordered(rng *rand.Rand, n, border int) *sparse.Matrix[float64] {
	a := sparse.New[float64](n, n, 0)
	for j := range n {
		for i := max(j-1, 0); i < min(j+2, n-border) && j < n-border; i++ {
			a.Add(i, float64(1+3*guide.Count(i == j)))
		}
		for i := (n - border) * guide.Count(j < n-border); i < n; i++ {
			if value := rng.IntN(3) - 1; value != 0 {
				a.Add(i, float64(value))
			}
		}
		a.EndColumn()
	}
	return a
}

func TestDenseLinesAreFactoredInLinearWork(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	workAt := func(n int) (work int) {
		a, basic := bordered(rng, n, 5), make([]int32, n)
		for p := range basic {
			basic[p] = int32(p)
		}
		f := New(guide.WithMeter(t.Context(), func(more int) { work += more }), n)
		if dependent := f.Factor(a, basic); dependent != nil {
			t.Fatalf("a regular matrix has the dependent columns %v", dependent)
		}
		factorWork := work
		checkSolves(t, rng, f, a, basic)
		return factorWork
	}
	if small, large := workAt(4000), workAt(40_000); large > 10*small {
		t.Errorf("ten times the size takes %d work, after %d", large, small)
	}
}
