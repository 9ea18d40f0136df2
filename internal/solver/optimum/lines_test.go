package optimum

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// draw returns numbers that float64 must round, each times one of the powers of ten.
func draw(r *rand.Rand, count int, exponents []int) []rational.Number {
	values := make([]rational.Number, count)
	for k := range values {
		power := rational.MustParse("1e" + strconv.Itoa(exponents[r.IntN(len(exponents))]))
		values[k] = rational.New(r.Int64N(7)-3, 7).Mul(power)
	}
	return values
}

// closeCalls returns a problem whose multipliers and slacks at x and y are zero, tiny or plain.
func closeCalls(r *rand.Rand, x, y rational.Vector, exponents []int) *Problem {
	n, m := x.Len(), y.Len()
	a := sparse.New[rational.Number](m, n, 0)
	for range n {
		for i, v := range draw(r, m, exponents) {
			if !v.IsZero() {
				a.Add(i, v)
			}
		}
		a.EndColumn()
	}
	q := sparse.Symmetric(n, func(add func(i, j int, value rational.Number)) { add(0, 1, rational.New(1, 3)) })
	if r.IntN(2) == 0 {
		q = nil
	}
	shift := rational.VectorOf(draw(r, m, exponents))
	p := &Problem{NewMatrices(a, q), rational.NewVector(n), shift, make([]model.Bounds, n+m)}
	near := func(v rational.Number) rational.Number {
		return v.Add(v.Mul(draw(r, 1, []int{0, -5, -7, -16, -40})[0]))
	}
	multipliers, costs := p.ColumnMultipliers(x, y, sparse.All(n)), make([]rational.Number, n)
	for j := range costs {
		costs[j] = near(multipliers.At(j)).Neg()
	}
	p.Cost = rational.VectorOf(costs)
	values := p.RowValues(x, sparse.All(m))
	for i := range m {
		p.Bounds[n+i].Lower = model.Bound{Value: near(values.At(i)), Finite: r.IntN(4) > 0}
		p.Bounds[n+i].Upper = model.Bound{Value: near(values.At(i)), Finite: r.IntN(4) > 0}
	}
	return p
}

func TestLinesAreReadWithTheirExactSigns(t *testing.T) {
	const n, m = 4, 3
	r := rand.New(rand.NewPCG(7, 3))
	sizes := [][]int{{0}, {-8, 0, 8}, {-139}, {139}, {-139, 139}, {-200}, {0, 200}, {-400, 0, 400}}
	for trial := range 640 {
		ofPoint, ofMatrix := sizes[trial%len(sizes)], sizes[trial/len(sizes)%len(sizes)]
		x, y := rational.VectorOf(draw(r, n, ofPoint)), rational.VectorOf(draw(r, m, ofPoint))
		p := closeCalls(r, x, y, ofMatrix)
		got, want := NewReadings(n+m), NewReadings(n+m)
		p.ReadLines(got, x, y, sparse.All(n), sparse.All(m))
		multipliers, values := p.ColumnMultipliers(x, y, sparse.All(n)), p.RowValues(x, sparse.All(m))
		for j := range n {
			want.Multiplier[j] = Reading(multipliers, j)
		}
		for i := range m {
			want.ReadValue(n+i, p.Bounds[n+i], values, i)
		}
		agree := func(a, b float64) bool { return a == b || math.Abs(a/b-1) < 1e-8 }
		for k := range n + m {
			if !agree(got.Multiplier[k], want.Multiplier[k]) ||
				!agree(got.AboveLower[k], want.AboveLower[k]) || !agree(got.BelowUpper[k], want.BelowUpper[k]) {
				t.Fatalf("trial %d, entry %d: got %v, want %v", trial, k, got, want)
			}
		}
	}
}
