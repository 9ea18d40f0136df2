package convexity

import (
	"cmp"
	"math"
	"slices"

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
	pairs := mirrorPairs(rows, columns, values)
	if mismatch := firstMismatch(pairs, n); mismatch != nil {
		return nil, mismatch
	}
	var triangle []model.QuadraticEntry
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
func mirrorPairs(rows, columns []int32, values []rational.Number) []MirrorPair {
	var all []MirrorPair
	for k, value := range values {
		if value.IsZero() {
			continue
		}
		i, j := int(rows[k]), int(columns[k])
		p := MirrorPair{I: min(i, j), J: max(i, j)}
		if i <= j {
			p.Upper = value
		}
		if i >= j {
			p.Lower = value
		}
		all = append(all, p)
	}
	byPlace := func(a, b MirrorPair) int { return cmp.Or(a.I-b.I, a.J-b.J) }
	slices.SortFunc(all, byPlace)
	pairs := all[:0]
	for _, p := range all {
		if last := len(pairs) - 1; last >= 0 && byPlace(pairs[last], p) == 0 {
			pairs[last].Upper, pairs[last].Lower = pairs[last].Upper.Add(p.Upper), pairs[last].Lower.Add(p.Lower)
		} else {
			pairs = append(pairs, p)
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
