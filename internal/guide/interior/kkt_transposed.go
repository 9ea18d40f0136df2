package interior

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// A transposed eliminates the inequalities first, which suits a tall system with a
// diagonal Q. With v = -u the equations read
//
//	⎡ D    A    ⎤ ⎡v⎤   ⎡ g⎤
//	⎣ Aᵀ  −Q−P  ⎦ ⎣x⎦ = ⎣−f⎦
//
// and so are those of a schur with the roles of rows and columns exchanged.
type transposed struct {
	exchanged          factorizer
	curvature          []float64 // Q's diagonal
	diagonal, floor, b []float64 // rows first
}

// planTransposed plans to eliminate the inequalities that are not dense.
func planTransposed(ctx context.Context, s *kktSystem) plan {
	n, m := s.A.Columns(), s.A.Rows
	other := &kktSystem{A: s.byRow, byRow: s.A, Q: sparse.Zero[float64](m, m)}
	_, short := separableColumns(other)
	for i, equality := range s.isEquality {
		short[i] = short[i] && !equality
	}
	if !slices.Contains(short, true) {
		return impossible
	}
	p := planSchur(ctx, other, short, math.Inf(1))
	if p.build == nil {
		return p
	}
	buildExchanged := p.build
	p.method, p.build = transposedMethod, func() factorizer {
		t := &transposed{exchanged: buildExchanged(), curvature: make([]float64, n)}
		t.diagonal, t.floor, t.b = make([]float64, m+n), make([]float64, m+n), make([]float64, m+n)
		for j := range t.curvature {
			t.curvature[j] = s.Q.At(j, j)
		}
		return t
	}
	return p
}

// exchange copies from to to, with the first so many entries moved to the end.
func exchange(to, from []float64, first int) {
	rest := copy(to, from[first:])
	copy(to[rest:], from[:first])
}

func (t *transposed) factor(ctx context.Context, diagonal, floor []float64) error {
	n, m := len(t.curvature), len(t.b)-len(t.curvature)
	exchange(t.diagonal, diagonal, n)
	exchange(t.floor, floor, n)
	for j, curvature := range t.curvature {
		t.diagonal[m+j] = max(t.diagonal[m+j]+curvature, floor[j])
	}
	return t.exchanged.factor(ctx, t.diagonal, t.floor)
}

// solve negates g and so finds (-v, -x) for the right-hand side (-g, f).
func (t *transposed) solve(b []float64) {
	n, m := len(t.curvature), len(t.b)-len(t.curvature)
	for i, g := range b[n:] {
		t.b[i] = -g
	}
	copy(t.b[m:], b[:n])
	t.exchanged.solve(t.b)
	copy(b[n:], t.b[:m])
	for j, x := range t.b[m:] {
		b[j] = -x
	}
}
