package simplex

import (
	"cmp"
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/presolve"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// smallProblem is the number of non-zeros up to which presolve costs more than it saves.
const smallProblem = 40

// A Presolved is an LP that has been scaled and reduced, so that several
// methods can work on what is left, even at the same time.
type Presolved struct {
	Problem *guide.Problem // what is left
	Whole   *guide.Problem // scaled

	extended  *sparse.Matrix[float64] // [A -I] of Problem, whose own A is the start of this
	reduction *presolve.Reduction     // nil if Problem is the whole
}

// An Outcome is a guess for what presolve has left.
type Outcome struct {
	guide.Guess
	evidence []float64
}

// Presolve scales and reduces p.
func Presolve(ctx context.Context, p *guide.Problem) *Presolved {
	whole := normalized(p)
	presolved := &Presolved{Problem: whole, Whole: whole}
	if len(p.A.Index) > smallProblem || hasShortRow(p) {
		presolved.reduction = presolve.Reduce(ctx, whole)
	}
	if presolved.reduction != nil {
		presolved.Problem = presolved.reduction.Problem
	}
	left := presolved.Problem
	presolved.extended = withRowColumns(left.A)
	left.A = presolved.extended.FirstColumns(left.A.Columns())
	return presolved
}

// hasShortRow reports whether a row has fewer than two elements, and so is sure to be presolved away.
func hasShortRow(p *guide.Problem) bool {
	lengths := make([]int, p.A.Rows)
	for _, i := range p.A.Index {
		lengths[i]++
	}
	return slices.ContainsFunc(lengths, func(length int) bool { return length < 2 })
}

// Solve runs the simplex method from nothing.
func (p *Presolved) Solve(ctx context.Context) Outcome {
	conflict := none
	if p.reduction != nil {
		conflict = p.reduction.Conflict
	}
	s := newSolverWith(ctx, p.Problem, p.extended)
	return p.outcome(s, s.solveCold(conflict))
}

// CrossOver finds an optimal basis near an approximate optimum. The states say
// which bounds hold there, and are Basic for the entries that are between theirs.
func (p *Presolved) CrossOver(ctx context.Context, near guide.Point, states []guide.State) Outcome {
	s := newSolverWith(ctx, p.Problem, p.extended)
	s.crossOver(near, states)
	verdict := s.optimizeInTwoSteps()
	if verdict != guide.Optimal {
		fallback.Note(ctx, fallback.CrossoverFailed)
	}
	return p.outcome(s, verdict)
}

func (p *Presolved) outcome(s *solver, verdict guide.Verdict) Outcome {
	if verdict == guide.Optimal && p.reduction != nil && slices.Contains(p.reduction.Subtracted, true) {
		s.pushOut(p.reduction.Subtracted)
	}
	return Outcome{s.guess(verdict), s.evidence(verdict)}
}

// Restore turns an outcome into a guess for the whole LP, and confirms or corrects it there.
func (p *Presolved) Restore(ctx context.Context, o Outcome) guide.Guess {
	if p.reduction == nil {
		return o.Guess
	}
	s := newSolver(ctx, p.Whole)
	verdict := s.finish(p.reduction.Restore(o.Guess, o.evidence))
	if verdict != o.Verdict && verdict != guide.Stalled && !o.IsStalled() {
		fallback.Note(ctx, fallback.PresolveMisled)
	}
	return s.guess(verdict)
}

// largestTypicalBound is the size down to which larger bounds are scaled. Up to
// there they are left alone, since the tolerances are still far above rounding errors.
const largestTypicalBound = 256

// normalized returns p with its matrix scaled, and with costs and bounds of a size that suits the tolerances.
func normalized(p *guide.Problem) *guide.Problem {
	linear := *p
	linear.Q = nil
	q := guide.Scale(&linear, guide.ScalingOf(p))
	multiply(1/typicalSize(q.Cost), q.Cost)
	bound := typicalSize(q.Lower, q.Upper)
	multiply(min(max(bound, 1), largestTypicalBound)/bound, q.Lower, q.Upper)
	return q
}

// typicalSize returns a power of two near the median magnitude.
func typicalSize(vectors ...[]float64) float64 {
	const limit = 0x1p64 // so that dividing by it makes no other number overflow
	return min(max(cmp.Or(guide.MedianSize(vectors...), 1), 1/limit), limit)
}

func multiply(factor float64, vectors ...[]float64) {
	for _, v := range vectors {
		for k := range v {
			v[k] *= factor
		}
	}
}
