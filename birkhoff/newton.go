package birkhoff

import (
	"context"
	"math"
	"slices"
)

// A newton minimises the dual function ½Σ max(0, residual)² - Σ potentials. It
// tracks only the residual and the gradient, so it keeps its precision when the
// problem is a magnified view of what an earlier round left.
type newton struct {
	n        int
	residual []float64 // G[i][j] + u[i] + v[j]
	deficit  []float64 // what each line's sum lacks: the gradient, negated
	chosen   support   // the last result of choose, whose memory the next one takes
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
	const damping, roughest = 0.01, 0.01
	total := make([]float64, 2*m.n)
	for range 200 + 2*m.n {
		worst := largest(m.deficit)
		if !(worst > tolerance) || ctx.Err() != nil {
			break
		}
		step := m.above(0).solve(ctx, m.deficit, damping*min(worst, 1), max(worst*min(worst, roughest), tolerance/4))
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
func (m *newton) above(threshold float64) support {
	return m.choose(func(_, _ int, residual float64) bool { return residual >= threshold })
}

// choose returns the entries that are wanted. The next call overwrites them.
func (m *newton) choose(isWanted func(i, j int, residual float64) bool) support {
	s := &m.chosen
	if s.index == nil {
		s.index = make([]int32, 0, len(m.residual)) // memory that is never written costs nothing
	}
	s.start, s.index = append(s.start[:0], 0), s.index[:0]
	for i := range m.n {
		for j, r := range m.residual[i*m.n : (i+1)*m.n] {
			if isWanted(i, j, r) {
				s.index = append(s.index, int32(j))
			}
		}
		s.start = append(s.start, len(s.index))
	}
	return *s
}

// lineSearch returns the length, at most 1, near which the function is least along the step.
func (m *newton) lineSearch(ctx context.Context, step []float64) float64 {
	// Only the entries that are positive somewhere along the step count.
	moving := m.choose(func(i, j int, r float64) bool { return r > 0 || r+(step[i]+step[m.n+j]) > 0 })
	descent := dot(step, m.deficit)
	// The slope is piecewise linear and rising: find its zero by guarded Newton steps.
	const closeEnough, maxSteps = 0.01, 60
	low, high, length := 0.0, 1.0, 1.0
	for range maxSteps {
		slope, curvature := -descent, 0.0
		for i := range m.n {
			for _, j := range moving.row(i) {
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

// solve applies conjugate gradients, preconditioned by the diagonal, to the
// line matrix plus damping·I, until no entry of the remainder passes the tolerance.
func (s support) solve(ctx context.Context, rhs []float64, damping, tolerance float64) []float64 {
	n := s.size()
	diagonal := slices.Repeat([]float64{damping}, 2*n)
	for i := range n {
		diagonal[i] += float64(len(s.row(i)))
	}
	for _, j := range s.index {
		diagonal[n+int(j)]++
	}
	x, remainder := make([]float64, 2*n), slices.Clone(rhs)
	direction, image := make([]float64, 2*n), make([]float64, 2*n)
	lastNorm := 1.0
	for step := 0; step < 4*n+20 && largest(remainder) > tolerance && ctx.Err() == nil; step++ {
		norm := 0.0
		for line, r := range remainder {
			norm += r * r / diagonal[line]
		}
		for line, r := range remainder {
			direction[line] = r/diagonal[line] + norm/lastNorm*direction[line]
			image[line] = diagonal[line] * direction[line]
		}
		for i := range n {
			for _, j := range s.row(i) {
				image[i] += direction[n+int(j)]
				image[n+int(j)] += direction[i]
			}
		}
		curvature := dot(direction, image)
		if !(curvature > 0) {
			break
		}
		for line := range x {
			x[line] += norm / curvature * direction[line]
			remainder[line] -= norm / curvature * image[line]
		}
		lastNorm = norm
	}
	return x
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
