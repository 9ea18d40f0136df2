package padic

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/rational"
)

func matrixOf(rows [][]int64) *sparse.Matrix[int64] {
	a := sparse.New[int64](len(rows), len(rows), 0)
	for _, row := range rows {
		for j, v := range row {
			if v != 0 {
				a.Add(j, v)
			}
		}
		a.EndColumn()
	}
	return a
}

// dominant returns a random system with entries up to size.
func dominant(r *rand.Rand, n int, size int64, density float64) (rows [][]int64, b []int64) {
	for i := range n {
		rows, b = append(rows, make([]int64, n)), append(b, r.Int64N(200*size)-100*size)
		rows[i][i] = 1 + r.Int64N(size)
		for j := range i {
			if v := r.Int64N(2*size+1) - size; r.Float64() < density {
				rows[i][j], rows[j][i] = v, v
				rows[i][i] += max(v, -v)
				rows[j][j] += max(v, -v)
			}
		}
	}
	return rows, b
}

func checkSolution(t *testing.T, rows [][]int64, x rational.Vector, b []int64) {
	t.Helper()
	for i, row := range rows {
		sum := new(big.Int).Mul(x.Den, big.NewInt(-b[i]))
		for j, v := range row {
			sum.Add(sum, new(big.Int).Mul(&x.Num[j], big.NewInt(v)))
		}
		if sum.Sign() != 0 || x.Den.Sign() <= 0 {
			t.Fatalf("equation %d of %v = %v does not hold", i, rows, b)
		}
	}
}

func TestSolveRandomSystems(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		rows, b := dominant(r, 1+r.IntN(40), 1<<r.IntN(45), r.Float64())
		x, ok := SolveDefinite(t.Context(), matrixOf(rows), b)
		if !ok {
			t.Fatalf("gave up on %v = %v", rows, b)
		}
		checkSolution(t, rows, x, b)
	}
}

func TestSolveFindsTheFactorThatCancelsInTheObjective(t *testing.T) {
	rows, b := [][]int64{{5, 0}, {0, 5}}, []int64{1, 2} // bᵀx = 1
	x, ok := SolveDefinite(t.Context(), matrixOf(rows), b)
	if !ok || x.Den.Int64() != 5 {
		t.Fatalf("got %v, %v, want the denominator 5", x, ok)
	}
	checkSolution(t, rows, x, b)
}

func TestSolveIsNeverWrongOnIllConditionedSystems(t *testing.T) {
	for bits := 1; bits < 63; bits++ {
		large := int64(1)<<bits - 1
		rows, b := [][]int64{{large, large - 1, 0}, {large - 1, large, 1}, {0, 1, 7}}, []int64{3, -large, 1}
		if x, ok := SolveDefinite(t.Context(), matrixOf(rows), b); ok {
			checkSolution(t, rows, x, b)
		} else if bits < 25 {
			t.Errorf("gave up at a condition number of 2^%d", bits)
		}
	}
}

func TestSolveDeclines(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, ok := SolveDefinite(ended, matrixOf([][]int64{{1}}), []int64{1}); ok {
		t.Error("went on after its context ended")
	}
	for name, rows := range map[string][][]int64{
		"singular":   {{1, 1}, {1, 1}},
		"indefinite": {{1, 2}, {2, 1}},
		"too long":   {{math.MaxInt64, math.MinInt64}, {math.MinInt64, math.MaxInt64}},
	} {
		if _, ok := SolveDefinite(t.Context(), matrixOf(rows), []int64{1, 2}); ok {
			t.Errorf("solved the %s system", name)
		}
	}
}

func TestLDLFollowsItsUpdates(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	rows, b := dominant(r, 40, 100, 0.5)
	var f DefiniteLDL
	var members []int
	rowOf := func(i int) (row []float64) {
		for _, j := range members {
			row = append(row, float64(rows[i][j]))
		}
		return row
	}
	for range 400 {
		i := r.IntN(len(rows))
		if k := slices.Index(members, i); k >= 0 {
			f.Delete(k)
			members = slices.Delete(members, k, k+1)
			continue
		}
		if !f.Append(rowOf(i), float64(rows[i][i]), float64(b[i])) {
			t.Fatal("refused a dominant matrix")
		}
		members = append(members, i)
		x := rowOf(members[0])
		f.Solve(x)
		x[0]--
		if worst := max(slices.Max(x), -slices.Min(x)); worst > 1e-12 {
			t.Fatalf("the inverse times the first column is off by %g", worst)
		}
		f.SolveCarried(x)
		if got := simd.Dot(rowOf(i), x); math.Abs(got-float64(b[i])) > 1e-8 {
			t.Fatalf("the carried solution gives %g, want %d", got, b[i])
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	rows, rhs := dominant(rand.New(rand.NewPCG(3, 3)), 670, 500_000, 0.3)
	a := matrixOf(rows)
	for b.Loop() {
		if _, ok := SolveDefinite(b.Context(), a, rhs); !ok {
			b.Fatal("gave up")
		}
	}
}
