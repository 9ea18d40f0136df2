package presolve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/guidetest"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// A solver would pivot on from a wrong way back and so hide it. These tests use
// none: they find the optimal bases of the smaller problem by trying them all.

// eachOptimum visits the optimal bases of a tiny problem, with their multipliers.
func eachOptimum(p *guide.Problem, visit func(guide.Basis, []float64)) {
	basis := make(guide.Basis, len(p.Cost))
	var fill func(k, basic int)
	fill = func(k, basic int) {
		if k == len(basis) {
			if multiplier, ok := guidetest.Optimal(p, basis); ok {
				visit(slices.Clone(basis), multiplier)
			}
			return
		}
		for _, state := range []guide.State{guide.Basic, guide.AtLower, guide.AtUpper, guide.AtZero} {
			basis[k] = state
			switch {
			case state == guide.Basic && basic < p.A.Rows:
				fill(k+1, basic+1)
			case state != guide.Basic && p.NearestState(k, state) == state && len(basis)-k > p.A.Rows-basic:
				fill(k+1, basic)
			}
		}
	}
	fill(0, 0)
}

// repeatFirstRow adds a multiple of the first row, with bounds near its own.
func repeatFirstRow(rng *rand.Rand, p *guide.Problem) {
	n, m := p.A.Columns(), p.A.Rows
	factor, a := float64(2-3*rng.IntN(2)), sparse.New[float64](m+1, n, 0)
	for j := range n {
		rows, values := p.A.Column(j)
		for t, i := range rows {
			a.Add(int(i), values[t])
			if i == 0 {
				a.Add(m, factor*values[t])
			}
		}
		a.EndColumn()
	}
	bounds := interval{p.Lower[n] - float64(rng.IntN(2)), p.Upper[n] + float64(rng.IntN(2))}.times(factor)
	shift := float64(rng.IntN(3) - 1)
	p.A, p.Cost = a, append(p.Cost, 0)
	p.Lower, p.Upper = append(p.Lower, bounds.low+shift), append(p.Upper, bounds.high+shift)
}

func TestEveryOptimalBasisIsRestoredToOne(t *testing.T) {
	var undone [kinds]int
	for seed := range uint64(2500) {
		rng := rand.New(rand.NewPCG(seed, 20))
		p := guidetest.RandomLP(rng, 1+rng.IntN(4), 1+rng.IntN(5))
		if seed%4 == 0 {
			repeatFirstRow(rng, p)
		}
		r := Reduce(t.Context(), p)
		if r == nil {
			continue
		}
		solved, solvable := false, false
		eachOptimum(r.Problem, func(basis guide.Basis, multiplier []float64) {
			solved = true
			restored := r.Restore(guide.Guess{Verdict: guide.Optimal, Basis: basis}, multiplier)
			if _, ok := guidetest.Optimal(p, restored.Basis); !ok {
				t.Fatalf("seed %d: the steps %+v turn %v into %v", seed, r.steps, basis, restored.Basis)
			}
			for s := range r.steps.backward {
				undone[s.kind]++
			}
		})
		if !solved {
			eachOptimum(p, func(guide.Basis, []float64) { solvable = true })
		}
		if solvable {
			t.Fatalf("seed %d: the steps %+v lose the optimum", seed, r.steps)
		}
	}
	undone[cancelledEquation] = math.MaxInt // needs longer rows, and has the next test
	if slices.Min(undone[:]) < 10 {
		t.Errorf("some kind of step is hardly tested: %v", undone)
	}
}

func TestAnEquationIsCancelledFromARowThatContainsIt(t *testing.T) {
	p := &guide.Problem{
		A:     guidetest.Dense([]float64{1, 2, 1, 3, 1, 2, 0, 0}, []float64{2, 4, 2, 6, 2, 4, 1, 1}),
		Cost:  []float64{1, 3, 5, 2, 4, 7, 1, 2, 0, 0},
		Lower: []float64{0, 0, 0, 0, 0, 0, 0, 0, 3.5, 8.5},
		Upper: []float64{1, 1, 1, 1, 1, 1, 1, 1, 3.5, 20},
	}
	r := Reduce(t.Context(), p)
	if r == nil || r.steps.blocks[0][0].kind != cancelledEquation || len(r.Problem.A.Index) > 8 {
		t.Fatalf("nothing was cancelled: %+v", r)
	}
	optima := 0
	eachOptimum(r.Problem, func(basis guide.Basis, multiplier []float64) {
		guidetest.Check(t, p, r.Restore(guide.Guess{Verdict: guide.Optimal, Basis: basis}, multiplier))
		optima++
	})
	if optima == 0 {
		t.Error("the optimum was lost")
	}
}

func TestAChainOfEquationsVanishes(t *testing.T) {
	inf := math.Inf(1)
	p := &guide.Problem{
		A:     guidetest.Dense([]float64{1, -1, 0, 0}, []float64{0, 1, -2, 0}, []float64{0, 0, 1, -1}),
		Cost:  []float64{1, 0, 0, 0, 0, 0, 0},
		Lower: []float64{0, 0, 0, 1, 0, 0, 0},
		Upper: []float64{inf, inf, inf, inf, 0, 0, 0},
	}
	r := Reduce(t.Context(), p)
	if r == nil || len(r.Problem.Cost) > 0 {
		t.Fatalf("something is left: %+v", r)
	}
	got := r.Restore(guide.Guess{Verdict: guide.Optimal}, nil).Basis[:4]
	if want := (guide.Basis{guide.Basic, guide.Basic, guide.Basic, guide.AtLower}); !slices.Equal(got, want) {
		t.Errorf("the columns are %v, want %v", got, want)
	}
}

func TestARowOutOfReachIsAConflict(t *testing.T) {
	p := &guide.Problem{
		A:    guidetest.Dense([]float64{1, 1}),
		Cost: make([]float64, 3), Lower: []float64{0, 0, 3}, Upper: []float64{1, 1, 4},
	}
	if r := Reduce(t.Context(), p); r == nil || r.Conflict != 2 {
		t.Errorf("got %+v, want the conflict at entry 2", r)
	}
}

func TestOnlyABoundThatItsRowImpliesIsDropped(t *testing.T) {
	inf := math.Inf(1)
	for _, sign := range []float64{1, -1} {
		for least, isImplied := range map[float64]bool{1: true, 0: true, -1: false} {
			own := interval{0, inf}.times(sign)
			p := &guide.Problem{
				A:     guidetest.Dense([]float64{sign, -1, -1}, []float64{0, 1, 2}),
				Cost:  []float64{sign, 1, 1, 0, 0},
				Lower: []float64{own.low, 0, 0, least, 1},
				Upper: []float64{own.high, 1, 1, inf, inf},
			}
			first := newReducer(p)
			first.reduceRows()
			first.reduceColumns()
			if isFree := first.bounds(0) == (interval{-inf, inf}); isFree != isImplied {
				t.Fatalf("sign %g, row from %g: the column has the bounds %v", sign, least, first.bounds(0))
			}
			if !isImplied {
				continue
			}
			r, optima := Reduce(t.Context(), p), 0
			eachOptimum(r.Problem, func(basis guide.Basis, multiplier []float64) {
				guidetest.Check(t, p, r.Restore(guide.Guess{Verdict: guide.Optimal, Basis: basis}, multiplier))
				optima++
			})
			if optima == 0 {
				t.Errorf("sign %g, row from %g: the optimum was lost", sign, least)
			}
		}
	}
}

// A ring of inequalities has no reductions, so only the free row beside it can go.
func TestOneReductionIsWorthTheWayBackIfItRemovesManyElements(t *testing.T) {
	const n = 100
	for length, isWorthIt := range map[int]bool{2: false, n: true} {
		p := &guide.Problem{A: sparse.New[float64](n+1, n, 0)}
		for j := range n {
			p.A.Add(j, 1)
			p.A.Add((j+1)%n, 2)
			if j < length {
				p.A.Add(n, 1)
			}
			p.A.EndColumn()
		}
		ones := slices.Repeat([]float64{1}, n)
		p.Cost = slices.Concat(ones, make([]float64, n+1))
		p.Lower = slices.Concat(make([]float64, n), ones, []float64{math.Inf(-1)})
		p.Upper = slices.Concat(ones, slices.Repeat([]float64{math.Inf(1)}, n+1))
		if r := Reduce(t.Context(), p); (r != nil) != isWorthIt || r != nil && r.steps.size != 1 {
			t.Errorf("a free row of %d elements gives %+v", length, r)
		}
	}
}
