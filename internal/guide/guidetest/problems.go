// Package guidetest makes problems for the tests of the guides, and checks their guesses.
package guidetest

import (
	"math"
	"math/rand/v2"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
)

// RandomLP has small integer data, so it is degenerate, and every kind of
// bound. Most have an optimum, because they are built around a primal and a dual point.
func RandomLP(rng *rand.Rand, m, n int) *guide.Problem {
	p := &guide.Problem{A: sparse.New[float64](m, n, 0), Cost: make([]float64, n+m)}
	small := func() float64 { return float64(rng.IntN(7) - 3) }
	value, y := make([]float64, n+m), make([]float64, m)
	for i := range y {
		y[i] = small()
		p.Cost[n+i] = -y[i]
	}
	longest := 2 + rng.IntN(4)
	for j := range n {
		value[j] = small()
		for _, i := range rng.Perm(m)[:min(m, rng.IntN(longest+1))] {
			a := float64((1 + rng.IntN(3)) * (1 - 2*rng.IntN(2)))
			p.A.Add(i, a)
			value[n+i] += a * value[j]
			p.Cost[j] += a * y[i]
		}
		p.A.EndColumn()
	}
	for k, x := range value {
		lower, upper, multiplier := x-float64(rng.IntN(3)), x+float64(rng.IntN(3)), small()
		switch rng.IntN(8) {
		case 0:
			lower, upper, multiplier = math.Inf(-1), math.Inf(1), 0
		case 1, 2, 3:
			upper, multiplier = math.Inf(1), math.Abs(multiplier)
		case 4:
			lower, multiplier = math.Inf(-1), -math.Abs(multiplier)
		case 5, 6:
			if k >= n {
				lower, upper = x, x
			}
		}
		if rng.IntN(n+m) == 0 {
			lower, upper, multiplier = lower+9, upper+9, 3*small()
		}
		p.Lower, p.Upper, p.Cost[k] = append(p.Lower, lower), append(p.Upper, upper), p.Cost[k]+multiplier
	}
	return p
}

// Dense returns the matrix with the given rows.
func Dense(rows ...[]float64) *sparse.Matrix[float64] {
	return sparse.Collect(len(rows), len(rows[0]), func(add func(i, j int, v float64)) {
		for i, row := range rows {
			for j, v := range row {
				if v != 0 {
					add(i, j, v)
				}
			}
		}
	})
}

// Banded returns an LP with an optimum, m equations and 5m non-negative columns,
// each of which has three elements within the given number of rows.
func Banded(rng *rand.Rand, m, width int) *guide.Problem {
	p, right := &guide.Problem{A: sparse.New[float64](m, 5*m, 15*m)}, make([]float64, m)
	for j := range 5 * m {
		x := float64(rng.IntN(3))
		for _, offset := range rng.Perm(width)[:3] {
			i, element := (j/5+offset)%m, float64((1+rng.IntN(5))*(1-2*rng.IntN(2)))
			p.A.Add(i, element)
			right[i] += element * x
		}
		p.A.EndColumn()
		p.Cost = append(p.Cost, float64(1+rng.IntN(9)))
		p.Lower, p.Upper = append(p.Lower, 0), append(p.Upper, math.Inf(1))
	}
	p.Cost = append(p.Cost, make([]float64, m)...)
	p.Lower, p.Upper = append(p.Lower, right...), append(p.Upper, right...)
	return p
}

// FromModel rounds a model, as a minimisation, to float64.
func FromModel(m *model.Model) *guide.Problem {
	exact, p := optimum.FromModel(m), optimum.Rounded(m)
	for j := range m.Columns {
		p.Cost[j] = exact.Cost.Float64(j) // Rounded leaves out a fixed column's, which tests need for the objective
	}
	return p
}
