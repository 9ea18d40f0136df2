package simplex

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/lu"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const (
	// looseTolerance is the violation that the bulk of a solve ignores, and
	// tightTolerance the one that its end ignores.
	looseTolerance = 1e-7
	tightTolerance = 1e-10

	// resumeTolerance is wider, as the data of a refinement span more magnitudes.
	resumeTolerance = 1e-9

	// negligible is the size below which an element of the tableau is taken for zero.
	negligible = 1e-14

	// smallPivot is the size below which a pivot is taken only for want of another.
	smallPivot = 1e-5

	// wideRange is the distance between bounds from which an entry is not
	// moved across merely to suit its multiplier: the other values would drown.
	wideRange = 1e7

	// The ratio tests take smaller elements than firstPivotTolerance for zero. Each
	// singular basis makes that pivotToleranceStep times stricter, up to maxPivotTolerance.
	firstPivotTolerance, pivotToleranceStep, maxPivotTolerance = 1e-9, 10, 1e-6

	// Factors with about fewUpdates updates should still be as good as new.
	fewUpdates = 10

	// A violation proves infeasibility or unboundedness only if it exceeds proofMargin
	// times the size of the terms that it was computed from. Values and costs count
	// with the weight dataWeight there, or one large bound would hide a real violation.
	proofMargin, dataWeight = 1e-9, 1e-3

	// A failure of the factors adds failureWeight to the instability, and each step
	// takes 1 away. At maxInstability, failures are too frequent to be chance: that is
	// a breakdown. The first widens the tolerances, and maxBreakdowns end the solve.
	failureWeight, maxInstability, maxBreakdowns = 20, 200, 2

	// An ordinary solve seldom takes more than one step for each entry. After slowSteps for each, the
	// tolerances are widened, and after mostSteps it ends. Small problems get some extra.
	slowSteps, slowExtra = 4, 200
	mostSteps, mostExtra = 50, 1000

	// The context is looked at once in pollInterval steps.
	pollInterval = 16

	none = -1
)

// A basicEntry is what the solver keeps for one position of the basis.
type basicEntry struct{ value, lower, upper float64 }

// violation is the distance by which the value is below (negative) or above its bounds.
func (b *basicEntry) violation() float64 {
	switch {
	case b.value < b.lower:
		return b.value - b.lower
	case b.value > b.upper:
		return b.value - b.upper
	}
	return 0
}

// A solver works on the equations [A -I]·value = 0, in which rows and columns are alike.
type solver struct {
	ctx        context.Context
	meter      guide.Meter
	given      *guide.Problem
	problem    *guide.Problem // given, or a copy in which some bounds and costs were set aside
	solvable   bool
	cold       bool // the start is a crash basis, far from the optimum
	inPhaseOne bool // the bounds are those of the search for feasible multipliers
	n, m       int
	a          *sparse.Matrix[float64] // [A -I]
	rows       rowCopy

	// By entry. Costs and bounds are perturbed and shifted as the solve requires.
	cost, lower, upper []float64
	value              []float64 // 0 where Basic
	multiplier         []float64
	direction          []float64 // +1 or -1 where an entry can leave its bound, else 0
	state              guide.Basis
	free               int // entries AtZero

	// By position.
	basic  []int32
	basics []basicEntry

	factors                *lu.Factors
	factored               bool // the factors are those of the basis
	column, row, edge, sum *lu.Vector
	pivotRow               []term
	scatter                []float64 // by column: the rest of the pivot row if unpacked, else zero
	unpacked               bool

	rowWeight, entryWeight []float64 // squared edge lengths, for the dual and the primal method
	inReference            []bool
	candidates             guide.Shortlist
	breakpoints            []breakpoint

	primalTolerance, dualTolerance float64
	pivotTolerance                 float64
	perturbation                   float64 // the relative size of the next one
	perturbationLimit              float64 // to which the dual method may raise that
	random                         uint64

	iterations, steps, maxSteps int // steps also counts iterations that were given up
	degenerate                  int // consecutive iterations without progress
	nearTies                    int // rises with each dual step within the tolerance, and falls with each other
	instability                 int // rises whenever the factors fail, and falls with each step
	breakdowns                  int // how often that has passed maxInstability
	witness                     int
	stop                        fallback.Reason // what to report when the steps run out
}

// A term is an element of a sparse vector over the entries.
type term struct {
	entry int32
	value float64
}

func newSolver(ctx context.Context, p *guide.Problem) *solver {
	return newSolverWith(ctx, p, withRowColumns(p.A))
}

// newSolverWith takes [A -I], which it does not change.
func newSolverWith(ctx context.Context, p *guide.Problem, extended *sparse.Matrix[float64]) *solver {
	n, m := p.A.Columns(), p.A.Rows
	total := n + m
	floats := make([]float64, 6*total+m+n)
	part := func(k int) []float64 { return floats[k*total : (k+1)*total : (k+1)*total] }
	s := &solver{
		ctx: ctx, meter: guide.MeterOf(ctx), given: p, problem: p, n: n, m: m, a: extended,
		cost: part(0), lower: part(1), upper: part(2), value: part(3),
		multiplier: part(4), direction: part(5), scatter: floats[6*total+m:], rowWeight: floats[6*total:][:m],
		state: make(guide.Basis, total), basic: make([]int32, 0, m), basics: make([]basicEntry, m),
		factors: lu.New(ctx, m), breakpoints: make([]breakpoint, 0, min(total, 64)),
		column: lu.NewVector(m), row: lu.NewVector(m), edge: lu.NewVector(m), sum: lu.NewVector(m),
		primalTolerance: looseTolerance, dualTolerance: looseTolerance, pivotTolerance: firstPivotTolerance,
		perturbation: firstPerturbation, perturbationLimit: largestPerturbation,
		maxSteps: stepLimit(total), stop: fallback.SimplexIterationLimit, witness: none,
	}
	copy(s.cost, p.Cost)
	copy(s.lower, p.Lower)
	copy(s.upper, p.Upper)
	s.resetRowWeights()
	s.meter(40*total + 5*len(p.A.Index))
	return s
}

func stepLimit(entries int) int { return mostExtra + mostSteps*entries }

// withRowColumns returns [A -I].
func withRowColumns(a *sparse.Matrix[float64]) *sparse.Matrix[float64] {
	b := sparse.New[float64](a.Rows, a.Columns()+a.Rows, len(a.Index)+a.Rows)
	b.Start = append(b.Start[:0], a.Start...)
	b.Index, b.Value = append(b.Index, a.Index...), append(b.Value, a.Value...)
	for i := range a.Rows {
		b.Add(i, -1)
		b.EndColumn()
	}
	return b
}

func (s *solver) resetRowWeights() {
	for p := range s.rowWeight {
		s.rowWeight[p] = 1
	}
}

// exhausted counts a step and reports whether the solve must end.
func (s *solver) exhausted() bool {
	s.steps++
	s.meter(300 + 8*len(s.column.Index) + 6*len(s.row.Index) + 2*s.candidates.Len())
	if s.steps%pollInterval == 1 && s.ctx.Err() != nil {
		s.maxSteps = 0
	}
	s.instability = max(s.instability-1, 0)
	if s.instability > maxInstability {
		s.breakdowns++
		s.stopUnless(s.breakdowns < maxBreakdowns, fallback.SimplexUnstable)
	}
	if s.instability > maxInstability || s.steps%(slowExtra+slowSteps*len(s.state)) == 0 {
		s.instability = 0
		s.widenTolerances()
	}
	return s.steps > s.maxSteps
}

// requestRefactor asks for fresh factors before the next step.
func (s *solver) requestRefactor() {
	s.factored = false
	s.instability += failureWeight
}

// stopUnless ends the solve before its next step, if it is not sound.
func (s *solver) stopUnless(sound bool, why fallback.Reason) {
	if !sound {
		s.maxSteps, s.stop = 0, why
	}
}

// randomFactor returns a pseudo-random number in [1, 2), from a linear congruential generator.
func (s *solver) randomFactor() float64 {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return 1 + float64(s.random>>11)/(1<<53)
}

func (s *solver) guess(verdict guide.Verdict) guide.Guess {
	for k, state := range s.state {
		if state == guide.AtUpper && s.given.Lower[k] == s.given.Upper[k] {
			s.state[k] = guide.AtLower
		}
	}
	if verdict != guide.Infeasible && verdict != guide.Unbounded {
		s.witness = none
	}
	return guide.Guess{Verdict: verdict, Basis: s.state, Witness: s.witness, Iterations: s.iterations}
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
