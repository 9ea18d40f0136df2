package levels

import (
	"context"
	"math/rand/v2"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/rational"
)

// tiesArePermanent reports whether, at the vertex where every tied side is
// active, the tied multipliers vanish for all ε. It tries one random ε modulo a
// prime; the certifier makes the proof.
//
// The vertex's unknowns solve (M + εI)z = r, so each tied multiplier is a ratio
// of polynomials in ε of degree at most the order of M. One that is not zero has
// few roots, and a random ε almost surely misses them. Often no solve is needed:
// z is zero wherever no chain of non-zeros of M leads from r, and a tie that
// meets only such unknowns cannot break.
func tiesArePermanent(ctx context.Context, p *optimum.Problem, d decisions) (bool, error) {
	if d.ties() == 0 {
		return true, nil
	}
	n, m := p.Size()
	states := d.activeSet()
	pinned := p.RestingValues(states, 0, sparse.All(n))
	// The entries that matter are the unknowns of the vertex and the tied columns.
	columns := sparse.Where(n, func(j int) bool { return states[j] == guide.Basic || d[j].tied != 0 })
	rows := sparse.Where(m, func(i int) bool { return states[n+i] != guide.Basic })
	isTied := func(t int) bool {
		if t < len(columns) {
			return d[columns[t]].tied != 0
		}
		return d[n+rows[t-len(columns)]].tied != 0
	}
	isUnknown := func(t int) bool { return t >= len(columns) || !isTied(t) }
	rhs := vectors.Concat(
		vectors.Negated(p.Gradient(pinned, columns)),
		vectors.Sum(p.RestingValues(states, n, rows), vectors.Negated(p.RowValues(pinned, rows))))
	for t, j := range columns {
		if isTied(t) && (pinned.Num[j].Sign() != 0 || rhs.Num[t].Sign() != 0) {
			return false, nil
		}
	}

	coupling := p.Coupling(columns, rows)
	reached := reachable(coupling, rhs, isUnknown)
	touched := sparse.Where(len(reached), func(t int) bool { return reached[t] && isTied(t) })
	if len(touched) == 0 {
		return true, nil
	}
	moving := sparse.Where(len(reached), func(t int) bool { return reached[t] && isUnknown(t) })
	const choices = 1 << 40 // far more than a polynomial of any model has roots
	epsilon := rational.Int(1 + rand.Int64N(choices))
	factors, err := padic.Factor(ctx, plusDiagonal(coupling.Select(moving, moving), epsilon))
	if err != nil {
		return false, err
	}
	z, place := factors.SolutionSample(vectors.Gather(rhs, moving)), sparse.Places(moving, len(reached))
	multipliers := padic.NewForms(coupling.Select(moving, touched))
	for i, t := range touched {
		if (isUnknown(t) && !z.IsZero(place[t])) || (!isUnknown(t) && !z.Annuls(multipliers, i)) {
			return false, nil
		}
	}
	return true, nil
}

// reachable marks the entries that a non-zero of rhs can affect through unknowns.
func reachable(coupling *padic.Sparse, rhs rational.Vector, isUnknown func(int) bool) []bool {
	reached := make([]bool, rhs.Len())
	stack := sparse.Where(rhs.Len(), func(t int) bool { return rhs.Num[t].Sign() != 0 })
	for _, t := range stack {
		reached[t] = true
	}
	for len(stack) > 0 {
		neighbours, _ := coupling.Column(stack[len(stack)-1])
		stack = stack[:len(stack)-1]
		for _, t := range neighbours {
			if !reached[t] && isUnknown(int(t)) {
				stack = append(stack, int(t))
			}
			reached[t] = true
		}
	}
	return reached
}

// plusDiagonal returns a + εI.
func plusDiagonal(a *padic.Sparse, epsilon rational.Number) *padic.Sparse {
	sum := sparse.New[rational.Number](a.Rows, a.Rows, len(a.Index)+a.Rows)
	for j := range a.Rows {
		diagonal := epsilon
		index, values := a.Column(j)
		for k, i := range index {
			if int(i) == j {
				diagonal = diagonal.Add(values[k])
			} else {
				sum.Add(int(i), values[k])
			}
		}
		sum.Add(j, diagonal)
		sum.EndColumn()
	}
	return sum
}
