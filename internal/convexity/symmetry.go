package convexity

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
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

// A MirrorPair is the entry of a matrix at (I, J), with I ≤ J, and the one at (J, I).
type MirrorPair struct {
	I, J         int
	Upper, Lower rational.Number
}

// Symmetrize returns one triangle of the n×n matrix that has the values at the
// given rows and columns. Values that share a place are added, and rounding between
// mirror images is averaged away. If a pair differs by more, it returns only that.
func Symmetrize(n int, rows, columns []int32, values []rational.Number) ([]model.QuadraticEntry, *MirrorPair) {
	pairs := mirrorPairs(n, rows, columns, values)
	if mismatch := firstMismatch(pairs, n); mismatch != nil {
		return nil, mismatch
	}
	triangle := slices.Grow([]model.QuadraticEntry(nil), len(pairs))
	for _, p := range pairs {
		mean := p.Upper
		if !p.Upper.Equal(p.Lower) {
			mean = p.Upper.Add(p.Lower).Mul(rational.New(1, 2))
		}
		if !mean.IsZero() {
			triangle = append(triangle, model.QuadraticEntry{I: p.I, J: p.J, Value: mean})
		}
	}
	return triangle, nil
}

// mirrorPairs adds up the values that share a place.
func mirrorPairs(n int, rows, columns []int32, values []rational.Number) []MirrorPair {
	// Transposing sorts the positions of the values, first by the lower index and then by the higher.
	byPlace := sparse.Collect(n, n, func(add func(low, high int, k int32)) {
		for k, value := range values {
			if !value.IsZero() {
				add(int(min(rows[k], columns[k])), int(max(rows[k], columns[k])), int32(k))
			}
		}
	}).Transpose()
	pairs := make([]MirrorPair, 0, min(len(values), len(values)/2+n))
	for i := range n {
		highs, positions := byPlace.Column(i)
		for t, k := range positions {
			if t == 0 || highs[t] != highs[t-1] {
				pairs = append(pairs, MirrorPair{I: i, J: int(highs[t])})
			}
			p := &pairs[len(pairs)-1]
			if rows[k] <= columns[k] {
				p.Upper = p.Upper.Add(values[k])
			}
			if rows[k] >= columns[k] {
				p.Lower = p.Lower.Add(values[k])
			}
		}
	}
	return pairs
}

// firstMismatch returns a pair that rounding does not explain, or nil. Solvers read such a
// matrix in different ways: some mirror one triangle, and others take ½xᵀQx as it stands.
func firstMismatch(pairs []MirrorPair, n int) *MirrorPair {
	size := func(x rational.Number) float64 { return math.Abs(x.Float64()) }
	diagonal, largest := make([]float64, n), 0.0
	hasUpper, hasLower := false, false
	for _, p := range pairs {
		largest = max(largest, size(p.Upper), size(p.Lower))
		if p.I == p.J {
			diagonal[p.I] = size(p.Upper)
		} else {
			hasUpper, hasLower = hasUpper || !p.Upper.IsZero(), hasLower || !p.Lower.IsZero()
		}
	}
	for _, p := range pairs {
		if p.Upper.Equal(p.Lower) {
			continue
		}
		scale := max(size(p.Upper), size(p.Lower), math.Sqrt(diagonal[p.I])*math.Sqrt(diagonal[p.J]))
		allowed := max(mirrorRounding*scale, cancellationNoise*largest)
		if !hasUpper || !hasLower { // rounding does not wipe out a whole triangle
			allowed = cancellationNoise * scale
		}
		if size(p.Upper.Sub(p.Lower)) >= allowed {
			return new(p)
		}
	}
	return nil
}
