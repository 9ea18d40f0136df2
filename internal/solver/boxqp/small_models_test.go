package boxqp

import (
	"math/rand/v2"
	"strconv"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// SmallBoxQP returns a model of up to n columns whose comparison matrix is positive
// semidefinite. Its numbers are few and short, so that ties are common, and so
// are singular, reducible, tridiagonal and unbounded models.
func SmallBoxQP(n int, seed uint64) *model.Model {
	r := rand.New(rand.NewPCG(seed, 0))
	n = 1 + r.IntN(n)
	density, positive, slack := pick(r, 0, 0.3, 1), pick(r, 0, 0.15, 0.5), pick(r, 0, 0, 0.3, 1)
	isChain, isSigned := density == 0 || r.IntN(2) == 0, r.IntN(3) == 0

	// Scaling a dominant matrix on both sides keeps it in the class.
	scale, largestScale := make([]int64, n), pick[int64](r, 1, 3)
	for i := range scale {
		scale[i] = 1 + r.Int64N(largestScale)
		if isSigned && r.IntN(3) == 0 {
			scale[i] = -scale[i]
		}
	}
	q := square(n)
	for i := range n {
		for j := range i {
			if isChain && j == i-1 || r.Float64() < density {
				weight := 1 + r.Int64N(3)
				q[i][i] += weight * scale[i] * scale[i]
				q[j][j] += weight * scale[j] * scale[j]
				q[i][j] = -weight * scale[i] * scale[j]
				if r.Float64() < positive {
					q[i][j] = -q[i][j]
				}
			}
		}
		if r.Float64() < slack {
			q[i][i] += 1 + r.Int64N(2)
		}
	}
	return dress(r, q)
}

// GramBoxQP returns a convex model of n columns with Q = AᵀA. Leaving out n - 2 of
// them puts it in the class of [SmallBoxQP], which it is seldom in as it stands.
func GramBoxQP(n int, seed uint64) *model.Model {
	r := rand.New(rand.NewPCG(seed, 1))
	q, hasRay := square(n), r.IntN(4) == 0
	for range 1 + r.IntN(n+1) {
		row := make([]int64, n)
		var total int64
		for i := range row {
			row[i] = r.Int64N(5) - 2
			total += row[i]
		}
		if hasRay {
			row[0] -= total
		}
		for i := range n {
			for j := range i + 1 {
				q[i][j] += row[i] * row[j]
			}
		}
	}
	return dress(r, q)
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func square(n int) [][]int64 {
	rows := make([][]int64, n)
	for i := range rows {
		rows[i] = make([]int64, n)
	}
	return rows
}

// dress gives the lower triangle of a matrix its costs, bounds, order and sense.
func dress(r *rand.Rand, q [][]int64) *model.Model {
	m := &model.Model{Name: "box", Maximize: r.IntN(4) == 0, Constant: rational.New(r.Int64N(3), 2)}
	sense := rational.New(1, pick[int64](r, 1, 1, 3, 10))
	if m.Maximize {
		sense = sense.Neg()
	}
	order, bounded, shifted := r.Perm(len(q)), pick(r, 0, 0.5, 1), pick(r, 0, 0.5)
	for i, row := range q {
		for j, value := range row[:i+1] {
			if value != 0 {
				entry := model.QuadraticEntry{I: order[i], J: order[j], Value: sense.Mul(rational.Int(value))}
				m.Quadratic = append(m.Quadratic, entry)
			}
		}
		var lower rational.Number
		if r.Float64() < shifted {
			lower = rational.New(r.Int64N(7)-3, 2)
		}
		bounds := model.AtLeast(lower)
		if r.Float64() < bounded {
			bounds = model.Between(lower, lower.Add(rational.New(r.Int64N(12), 2)))
		}
		cost := sense.Mul(rational.Int(r.Int64N(11) - 7))
		m.Columns = append(m.Columns, model.Column{Name: "x" + strconv.Itoa(i+1), Cost: cost, Bounds: bounds})
	}
	return m
}
