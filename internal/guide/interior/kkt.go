package interior

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

// The Newton equations of a convex quadratic program are
//
//	⎡ Q+P  Aᵀ ⎤ ⎡x⎤   ⎡f⎤
//	⎣  A   −D ⎦ ⎣u⎦ = ⎣g⎦
//
// for fixed A and Q and a series of diagonal P, D ≥ 0. There are three ways to factor
// this KKT matrix, listed under [kktMethod]. The one with the least predicted work is
// chosen once, from the pattern (kkt_choose.go). The matrix may be singular: each
// method factors a slightly regularised one, and a Krylov iteration on the true
// matrix then removes the difference (kkt_refine.go).

// A kktSystem is the fixed part of the equations. Its entries should be scaled to about 1.
type kktSystem struct {
	A          *sparse.Matrix[float64] // each column in the order of the rows
	byRow      *sparse.Matrix[float64] // A.Transpose()
	Q          *sparse.Matrix[float64] // both triangles; may have no entries
	isEquality []bool                  // the rows in which D is always negligible

	// maxEntries, if not 0, is the size of the largest factor that may be made.
	maxEntries float64
}

// kktMethod is a way to factor the equations.
type kktMethod uint8

// The methods.
const (
	// fullMethod factors the whole matrix. It suits a Q that couples most columns.
	fullMethod kktMethod = iota
	// rangeSpaceMethod eliminates x first and factors A(Q+P)⁻¹Aᵀ + D. Columns that are
	// dense or coupled by Q are not eliminated and border that matrix. It suits
	// linear and nearly separable objectives.
	rangeSpaceMethod
	// transposedMethod eliminates the inequalities first. It suits many short rows and a diagonal Q.
	transposedMethod
)

// A factorizer is one method at work on one system.
type factorizer interface {
	factor(ctx context.Context, diagonal, floor []float64) error
	// solve replaces (f, g) by an approximation of (x, u).
	solve(b []float64)
}

// A kktSolver solves one system. It is not safe for concurrent use.
type kktSolver struct {
	// wasRefined says that the last call of refine had to change the solution.
	wasRefined bool

	meter                 guide.Meter
	factorWork, solveWork int // for the meter

	system     *kktSystem
	factorizer factorizer
	diagonal   []float64
	residual   []float64
	krylov     []searchDirection
}

// newKKTSolver prepares to solve the system by the given plan. It returns nil if
// the context has ended, or the factor has more than maxEntries or does not fit in memory.
func newKKTSolver(ctx context.Context, s *kktSystem, chosen plan) *kktSolver {
	if ctx.Err() != nil || math.IsInf(chosen.work, 0) || s.maxEntries > 0 && chosen.entries > s.maxEntries {
		return nil
	}
	const usualIterations, solvesPerIteration = 42, 4
	size := s.A.Columns() + s.A.Rows
	factorWork, solveWork := int(chosen.work*workTime), int(1.5*chosen.entries)+3*len(s.A.Index)+len(s.Q.Index)+30*size
	guide.Expected.Report(ctx, usualIterations*(factorWork+solvesPerIteration*solveWork))
	if machine.Reserve(ctx, factorEntryBytes*chosen.entries) != nil {
		return nil
	}
	return &kktSolver{
		system:     s,
		factorizer: chosen.build(),
		residual:   make([]float64, size),
		meter:      guide.MeterOf(ctx),
		factorWork: factorWork,
		solveWork:  solveWork,
	}
}

// factor sets P and D from their diagonals, given one after the other, which
// must stay as they are until the last refine. The only error is the context's.
//
// A tiny pivot that comes before its neighbours wipes out their entries. In the
// matrix that is factored, such a pivot k is therefore at least floor[k] > 0.
func (s *kktSolver) factor(ctx context.Context, diagonal, floor []float64) error {
	s.diagonal = diagonal
	s.meter(s.factorWork)
	return s.factorizer.factor(ctx, diagonal, floor)
}

func (s *kktSolver) solve(b []float64) {
	s.meter(s.solveWork)
	s.factorizer.solve(b)
}

// weightedResidual sets out to b less the matrix times v, each entry times its weight.
func (s *kktSolver) weightedResidual(out, b, v, weight []float64) {
	a, q, n := s.system.A, s.system.Q, s.system.A.Columns()
	x, u := v[:n], v[n:]
	finish := func(from, to int, sign float64) {
		for k := from; k < to; k++ {
			out[k] = (out[k] - sign*s.diagonal[k]*v[k]) * weight[k]
		}
	}
	inRanges(n, len(a.Index)+len(q.Index), func(from, to int) {
		subtractDots(out[from:to], b[from:to], a, from, u)
		if len(q.Index) > 0 {
			subtractDots(out[from:to], out[from:to], q, from, x)
		}
		finish(from, to, 1)
	})
	eachColumn(s.system.byRow, func(from, to int) {
		subtractDots(out[n+from:n+to], b[n+from:n+to], s.system.byRow, from, x)
		finish(n+from, n+to, -1)
	})
}

// subtractDots sets out to b less the products of x with the columns of a from the given one on.
func subtractDots(out, b []float64, a *sparse.Matrix[float64], from int, x []float64) {
	index, value, p := a.Index, a.Value[:len(a.Index)], int(a.Start[from])
	for k, end := range a.Start[from+1:][:len(out)] {
		sum := 0.0
		for ; p < int(end); p++ {
			sum += value[p] * x[index[p]]
		}
		out[k] = b[k] - sum
	}
}

// inRanges covers n lines, which have so many non-zeros in all, and shares them among the processors if that pays.
func inRanges(n, nonzeros int, do func(from, to int)) { machine.InParallel(n, 1+nonzeros/(n+1), do) }

func eachColumn(a *sparse.Matrix[float64], do func(from, to int)) {
	inRanges(a.Columns(), len(a.Index), do)
}
