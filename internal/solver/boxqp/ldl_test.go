package boxqp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/internal/linalg/simd"
)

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

func TestLDLFollowsItsUpdates(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	rows, b := dominant(r, 40, 100, 0.5)
	var f ldl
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
			f.deleteRow(k)
			members = slices.Delete(members, k, k+1)
			continue
		}
		if !f.appendRow(rowOf(i), float64(rows[i][i]), float64(b[i])) {
			t.Fatal("refused a dominant matrix")
		}
		members = append(members, i)
		x := rowOf(members[0])
		f.solve(x)
		x[0]--
		if worst := max(slices.Max(x), -slices.Min(x)); worst > 1e-12 {
			t.Fatalf("the inverse times the first column is off by %g", worst)
		}
		f.solveCarried(x)
		if got := simd.Dot(rowOf(i), x); math.Abs(got-float64(b[i])) > 1e-8 {
			t.Fatalf("the carried solution gives %g, want %d", got, b[i])
		}
	}
}
