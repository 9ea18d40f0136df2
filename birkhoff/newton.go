package birkhoff

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// A newton minimises the dual function ½Σ max(0, residual)² - Σ potentials. It
// tracks only the residual and the gradient, so it keeps its precision when the
// problem is a magnified view of what an earlier round left.
type newton struct {
	n        int
	residual []float64 // G[i][j] + u[i] + v[j]
	deficit  []float64 // what each line's sum lacks: the gradient, negated
	chosen   *support  // the last result of choose, whose memory the next one takes
}

// growth returns max(0, residual+change) - max(0, residual) without cancellation.
func growth(residual, change float64) float64 {
	if residual > 0 {
		return max(change, -residual)
	}
	return max(residual+change, 0)
}

// solve returns the change of the potentials that brings every deficit within
// the tolerance, or the best it finds.
func (m *newton) solve(ctx context.Context, tolerance float64) []float64 {
	// The damping makes the Hessian regular. In proportion to the gradient, it
	// keeps the convergence quadratic and a step into the unknown of bounded length.
	const damping = 0.01
	const (
		roughest   = 0.01 // the share of the deficit that a step may leave; it too shrinks with the gradient
		spareSteps = 200  // beyond one for each line, which a support that grows entry by entry can take
	)
	total := make([]float64, 2*m.n)
	for range spareSteps + 2*m.n {
		worst := largest(m.deficit)
		if !(worst > tolerance) || ctx.Err() != nil {
			break
		}
		step := newtonStep(ctx, m.above(0), m.deficit, damping*min(worst, 1), max(worst*min(worst, roughest), tolerance/4))
		length := m.lineSearch(ctx, step)
		for line := range step {
			step[line] *= length
			total[line] += step[line]
		}
		m.take(step)
	}
	return total
}

func largest(x []float64) float64 { return max(slices.Max(x), -slices.Min(x)) }

// above returns the entries whose residual is at least the threshold.
func (m *newton) above(threshold float64) *support {
	return m.choose(func(_, _ int, residual float64) bool { return residual >= threshold })
}

// choose returns the entries that are wanted. The next call overwrites them.
func (m *newton) choose(isWanted func(i, j int, residual float64) bool) *support {
	s := m.chosen
	s.Start, s.Index, s.Value = s.Start[:1], s.Index[:0], s.Value[:0]
	for i := range m.n {
		for j, r := range m.residual[i*m.n : (i+1)*m.n] {
			if isWanted(i, j, r) {
				s.Add(j, struct{}{})
			}
		}
		s.EndColumn()
	}
	return s
}

// lineSearch returns the length, at most 1, near which the function is least along the step.
func (m *newton) lineSearch(ctx context.Context, step []float64) float64 {
	// Only the entries that are positive somewhere along the step count.
	moving := m.choose(func(i, j int, r float64) bool { return r > 0 || r+(step[i]+step[m.n+j]) > 0 })
	descent := simd.Dot(step, m.deficit)
	// The slope is piecewise linear and rising: find its zero by guarded Newton steps.
	const (
		closeEnough = 0.01 // of the slope at the start
		maxSteps    = 60   // so many halvings exhaust a float64
	)
	low, high, length := 0.0, 1.0, 1.0
	for range maxSteps {
		slope, curvature := -descent, 0.0
		for i := range m.n {
			columns, _ := moving.Column(i)
			for _, j := range columns {
				r, rate := m.residual[i*m.n+int(j)], step[i]+step[m.n+int(j)]
				slope += rate * growth(r, length*rate)
				if r+length*rate > 0 {
					curvature += rate * rate
				}
			}
		}
		if math.Abs(slope) <= closeEnough*descent || slope < 0 && length == 1 || ctx.Err() != nil {
			break
		}
		if slope < 0 {
			low = length
		} else {
			high = length
		}
		if length -= slope / curvature; !(low < length && length < high) {
			length = (low + high) / 2
		}
	}
	return length
}

func (m *newton) take(step []float64) {
	columnSteps, columnDeficits := step[m.n:], m.deficit[m.n:]
	for i := range m.n {
		row := m.residual[i*m.n : (i+1)*m.n]
		for j, r := range row {
			change := step[i] + columnSteps[j]
			if row[j] = r + change; r > 0 || row[j] > 0 {
				gain := growth(r, change)
				m.deficit[i] -= gain
				columnDeficits[j] -= gain
			}
		}
	}
}

// newtonStep solves the Hessian of the support, plus damping·I, for the deficits,
// until no entry of the remainder passes the tolerance.
func newtonStep(ctx context.Context, s *support, deficit []float64, damping, tolerance float64) []float64 {
	n := s.Columns()
	diagonal := slices.Repeat([]float64{damping}, 2*n)
	for i := range n {
		diagonal[i] += float64(s.Length(i))
	}
	for _, j := range s.Index {
		diagonal[n+int(j)]++
	}
	search := sparse.NewConjugateGradients(func(image, x []float64) {
		for line := range image {
			image[line] = diagonal[line] * x[line]
		}
		for i := range n {
			columns, _ := s.Column(i)
			for _, j := range columns {
				image[i] += x[n+int(j)]
				image[n+int(j)] += x[i]
			}
		}
	}, diagonal, deficit)
	// Without rounding, one step for each line would do.
	const stepsPerLine, spareSteps = 2, 20
	for range stepsPerLine*len(deficit) + spareSteps {
		if !(largest(search.Residual) > tolerance && ctx.Err() == nil && search.Step() > 0) {
			break
		}
	}
	return search.X
}
