package interior

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

// A shape describes a random system. Q links each column to the next coupling ones.
type shape struct {
	columns, equalities, inequalities int
	length, denseColumns, coupling    int
}

func (s shape) system(random *rand.Rand) *kktSystem {
	m := s.equalities + s.inequalities
	a, q := sparse.New[float64](m, s.columns, 0), sparse.New[float64](s.columns, s.columns, 0)
	for j := range s.columns {
		length := s.length
		if j < s.denseColumns {
			length = m
		}
		for k := range min(length, m) {
			a.Add((j+k)%m, random.NormFloat64())
		}
		a.EndColumn()
		for i := max(0, j-s.coupling); i < min(s.columns, j+s.coupling+1); i++ {
			q.Add(i, 1/float64(1+max(i-j, j-i)))
		}
		q.EndColumn()
	}
	equality := make([]bool, m)
	for i := range s.equalities {
		equality[i] = true
	}
	return &kktSystem{A: a.Transpose().Transpose(), byRow: a.Transpose(), Q: q, isEquality: equality}
}

func randomDiagonal(random *rand.Rand, s *kktSystem) []float64 {
	n := s.A.Columns()
	diagonal := make([]float64, n+s.A.Rows)
	for k := range diagonal {
		if k < n || !s.isEquality[k-n] {
			diagonal[k] = 1 + 10*random.Float64()
		}
	}
	return diagonal
}

func randomVector(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func factored(t *testing.T, s *kktSystem, method kktMethod, diagonal []float64, floor float64) *kktSolver {
	t.Helper()
	solver := newKKTSolver(t.Context(), s, planners[method](t.Context(), s))
	if err := solver.factor(t.Context(), diagonal, slices.Repeat([]float64{floor}, len(diagonal))); err != nil {
		t.Fatal(err)
	}
	return solver
}

func distance(x, y []float64) (d float64) {
	for i := range x {
		d = max(d, math.Abs(x[i]-y[i]))
	}
	return d
}

func TestEachMethodIsChosenAndAllAgree(t *testing.T) {
	for name, c := range map[string]struct {
		shape
		want kktMethod
	}{
		"separable":         {shape{columns: 300, equalities: 60, inequalities: 40, length: 3}, rangeSpaceMethod},
		"one dense column":  {shape{columns: 300, equalities: 100, inequalities: 100, length: 3, denseColumns: 1}, rangeSpaceMethod},
		"coupled":           {shape{columns: 300, equalities: 100, length: 3, coupling: 1}, fullMethod},
		"many inequalities": {shape{columns: 8, equalities: 2, inequalities: 300, denseColumns: 8}, transposedMethod},
		"long columns":      {shape{columns: 3000, equalities: 60, length: 4, denseColumns: 200}, rangeSpaceMethod},
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 1))
			s := c.system(random)
			if got := choose(t.Context(), s).method; got != c.want {
				t.Errorf("chose method %d, want %d", got, c.want)
			}
			diagonal := randomDiagonal(random, s)
			want := randomVector(random, len(diagonal))
			b, got := make([]float64, len(want)), make([]float64, len(want))
			for _, method := range []kktMethod{fullMethod, rangeSpaceMethod, c.want} {
				solver := factored(t, s, method, diagonal, 1e-8)
				multiply(solver, b, want)
				if estimate(solver, got, b); !(distance(got, want) < 1e-4) {
					t.Errorf("method %d is off by %g before refinement", method, distance(got, want))
				}
				solver.refine(got, b, slices.Repeat([]float64{1e13}, len(b)))
				if !(distance(got, want) < 1e-10) {
					t.Errorf("method %d is off by %g", method, distance(got, want))
				}
			}
		})
	}
}

func TestDependentEqualities(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	s := shape{columns: 6, equalities: 10, inequalities: 3, denseColumns: 6}.system(random)
	diagonal := randomDiagonal(random, s)
	want := randomVector(random, len(diagonal))
	b, got := make([]float64, len(want)), make([]float64, len(want))
	for _, method := range []kktMethod{fullMethod, rangeSpaceMethod, transposedMethod} {
		solver := factored(t, s, method, diagonal, 1e-8)
		multiply(solver, b, want)
		estimate(solver, got, b)
		// The multipliers are not unique, but the columns are.
		flaw := solver.refine(got, b, slices.Repeat([]float64{1e11}, len(b)))
		if !(flaw <= 1 && distance(got[:6], want[:6]) < 1e-9) {
			t.Errorf("method %d leaves %g tolerances and is off by %g", method, flaw, distance(got[:6], want[:6]))
		}
	}
}

func TestRefinementUndoesHeavyRegularisation(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	s := shape{columns: 40, equalities: 10, length: 3}.system(random)
	s.Q = sparse.Map(s.Q, func(int, int, float64) float64 { return 0 })
	diagonal := randomDiagonal(random, s)
	clear(diagonal[:3])
	want := randomVector(random, len(diagonal))
	b, got := make([]float64, len(want)), make([]float64, len(want))
	solver := factored(t, s, rangeSpaceMethod, diagonal, 1)
	multiply(solver, b, want)
	estimate(solver, got, b)
	forCrossover := distance(got, want)
	solver.refine(got, b, slices.Repeat([]float64{1e12}, len(b)))
	if forCrossover < 1e-2 || !(distance(got, want) < 1e-10) {
		t.Errorf("refinement took the error from %g to %g", forCrossover, distance(got, want))
	}
}

var planners = map[kktMethod]func(context.Context, *kktSystem) plan{
	fullMethod:       chooseFull,
	transposedMethod: planTransposed,
	rangeSpaceMethod: func(ctx context.Context, s *kktSystem) plan {
		_, short := separableColumns(s)
		return planSchur(ctx, s, short, math.Inf(1))
	},
}

// estimate sets x to the solution for the right-hand side b that the factor gives, unrefined.
func estimate(s *kktSolver, x, b []float64) {
	copy(x, b)
	s.solve(x)
}

// The range space of a tall system with dense columns would have 200 million entries.
func TestNoFactorIsPlannedThatDoesNotFit(t *testing.T) {
	s := shape{columns: 2500, equalities: 20_000, length: 2, denseColumns: 3}.system(rand.New(rand.NewPCG(9, 9)))
	ctx, release := machine.WithLimit(t.Context(), 1<<30)
	defer release()
	if newKKTSolver(ctx, s, choose(ctx, s)) == nil {
		t.Error("the dense columns were not kept apart")
	}
	separable, _ := separableColumns(s)
	small, release := machine.WithLimit(t.Context(), 64<<20)
	defer release()
	if p := planSchur(small, s, separable, math.Inf(1)); !math.IsInf(p.work, 1) {
		t.Errorf("a factor of %g entries was planned in 64 MiB", p.entries)
	}

	cancelled, cancel := context.WithCancel(t.Context())
	work := 0
	cancel()
	cancelled = guide.WithMeter(cancelled, func(more int) { work += more })
	if solver := newKKTSolver(cancelled, s, choose(cancelled, s)); solver != nil || work > 0 {
		t.Errorf("a cancelled call made a solver: %t, after %d work", solver != nil, work)
	}
}

// multiply sets out to the matrix times v.
func multiply(s *kktSolver, out, v []float64) {
	s.weightedResidual(out, make([]float64, len(v)), v, slices.Repeat([]float64{-1}, len(v)))
}
