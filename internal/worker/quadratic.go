package worker

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

const (
	// mirrorRounding is how far an entry of a symmetric matrix may be from its
	// mirror image, beside their diagonal entries, if it was computed in single
	// precision or by an inversion.
	mirrorRounding = 1e-6

	// cancellationNoise is what sums of doubles leave of a zero, beside the largest entry.
	cancellationNoise = 1e-14
)

// A mirrorPair is the entry of a matrix at (i, j), with i ≤ j, and the one at (j, i).
type mirrorPair struct {
	i, j         int
	upper, lower rational.Number
}

// triangleOf returns one triangle of a matrix that is symmetric but for rounding, which is averaged away.
func triangleOf(q triplets) ([]model.QuadraticEntry, error) {
	pairs := mirrorPairs(q)
	if err := requireSymmetry(pairs, q.rows); err != nil {
		return nil, err
	}
	var triangle []model.QuadraticEntry
	for _, p := range pairs {
		mean := p.upper
		if !p.upper.Equal(p.lower) {
			mean = p.upper.Add(p.lower).Mul(rational.New(1, 2))
		}
		if !mean.IsZero() {
			triangle = append(triangle, model.QuadraticEntry{I: p.i, J: p.j, Value: mean})
		}
	}
	return triangle, nil
}

// mirrorPairs adds up the values that share a place.
func mirrorPairs(q triplets) []mirrorPair {
	var all []mirrorPair
	for k, value := range q.values {
		if value.IsZero() {
			continue
		}
		i, j := int(q.i[k]), int(q.j[k])
		p := mirrorPair{i: min(i, j), j: max(i, j)}
		if i <= j {
			p.upper = value
		}
		if i >= j {
			p.lower = value
		}
		all = append(all, p)
	}
	byPlace := func(a, b mirrorPair) int { return cmp.Or(a.i-b.i, a.j-b.j) }
	slices.SortFunc(all, byPlace)
	pairs := all[:0]
	for _, p := range all {
		if last := len(pairs) - 1; last >= 0 && byPlace(pairs[last], p) == 0 {
			pairs[last].upper, pairs[last].lower = pairs[last].upper.Add(p.upper), pairs[last].lower.Add(p.lower)
		} else {
			pairs = append(pairs, p)
		}
	}
	return pairs
}

// requireSymmetry refuses a matrix that solvers read in different ways: some
// mirror one triangle, and others take ½xᵀQx as it stands.
func requireSymmetry(pairs []mirrorPair, n int) error {
	size := func(x rational.Number) float64 { return math.Abs(x.Float64()) }
	diagonal, largest := make([]float64, n), 0.0
	hasUpper, hasLower := false, false
	for _, p := range pairs {
		largest = max(largest, size(p.upper), size(p.lower))
		if p.i == p.j {
			diagonal[p.i] = size(p.upper)
		} else {
			hasUpper, hasLower = hasUpper || !p.upper.IsZero(), hasLower || !p.lower.IsZero()
		}
	}
	for _, p := range pairs {
		if p.upper.Equal(p.lower) {
			continue
		}
		scale := max(size(p.upper), size(p.lower), math.Sqrt(diagonal[p.i])*math.Sqrt(diagonal[p.j]))
		allowed := max(mirrorRounding*scale, cancellationNoise*largest)
		if !hasUpper || !hasLower { // rounding does not wipe out a whole triangle
			allowed = cancellationNoise * scale
		}
		if size(p.upper.Sub(p.lower)) >= allowed {
			const format = "the quadratic matrix P is not symmetric: it has %s at (%d, %d) and %s at (%d, %d). " +
				"If one triangle stands for the whole, as for OSQP, give triu(P) + triu(P, 1).T, or the same with " +
				"tril and -1. If x @ P @ x is meant as it stands, give its symmetric part (P + P.T) / 2"
			const digits = report.DefaultDigits
			return fmt.Errorf(format, p.upper.Decimal(digits), p.i, p.j, p.lower.Decimal(digits), p.j, p.i)
		}
	}
	return nil
}
