package strategy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/guidetest"
	"github.com/uso-exact/uso/internal/guide/simplex"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// The exact solver mends any guess, so a fault here would only cost time. These
// tests ask that the first guess be right.

var methods = []Method{Automatic, Simplex, ActiveSet, InteriorPoint}

func TestEachMethodGuessesTheOptimumOfAnLP(t *testing.T) {
	solved := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 30))
		p := guidetest.RandomLP(rng, 1+rng.IntN(25), 1+rng.IntN(25))
		hasOptimum := simplex.Solve(t.Context(), p).Verdict == guide.Optimal
		for _, method := range methods {
			guess := Guide{First: method}.Start(t.Context(), p, false)
			if (guess.Verdict == guide.Optimal) != hasOptimum {
				t.Fatalf("seed %d: method %d has the verdict %d", seed, method, guess.Verdict)
			}
			if hasOptimum {
				guidetest.Check(t, p, guess)
				solved++
			}
		}
	}
	if solved < 300 {
		t.Errorf("only %d optima were checked", solved)
	}
}

// nearestInSimplex asks for the point of x ≥ 0, Σx = 3 nearest to one whose
// first three coordinates are 2 and whose others are below 1. That is (1, 1, 1, 0, …).
func nearestInSimplex(n int) (*guide.Problem, guide.Basis) {
	p := &guide.Problem{A: guidetest.Dense(slices.Repeat([]float64{1}, n)), Q: sparse.New[float64](n, n, n)}
	optimum := slices.Repeat(guide.Basis{guide.AtLower}, n+1)
	for j := range n {
		p.Q.Add(j, 1)
		p.Q.EndColumn()
		target := 0.5 - float64(j%7)
		if j < 3 {
			target, optimum[j] = 2, guide.Basic
		}
		p.Cost, p.Lower, p.Upper = append(p.Cost, -target), append(p.Lower, 0), append(p.Upper, math.Inf(1))
	}
	p.Cost, p.Lower, p.Upper = append(p.Cost, 0), append(p.Lower, 3), append(p.Upper, 3)
	return p, optimum
}

func TestEachRouteGuessesTheOptimumOfAQP(t *testing.T) {
	for _, n := range []int{10, 2 * PivotingSize, largeProblem + 1} {
		p, want := nearestInSimplex(n)
		for _, method := range methods {
			for _, solvable := range []bool{false, true} {
				guess := Guide{First: method}.Start(t.Context(), p, solvable)
				if guess.IfSingular != nil && !slices.Equal(guess.IfSingular().Basis, want) {
					t.Errorf("%d columns, method %d: the second guess is wrong", n, method)
				}
				if guess.Verdict != guide.Optimal || !slices.Equal(guess.Basis, want) {
					t.Errorf("%d columns, method %d, solvable %t: the guess is wrong", n, method, solvable)
				}
			}
		}
	}
}

// With x₃ = 0 as a row too, the bounds that hold at the optimum are dependent.
func TestALargeDegenerateQPGetsAnIndependentGuessAtOnce(t *testing.T) {
	p, _ := nearestInSimplex(largeProblem)
	sum, third := slices.Repeat([]float64{1}, largeProblem), make([]float64, largeProblem)
	third[3] = 1
	p.A = guidetest.Dense(sum, third)
	p.Cost, p.Lower, p.Upper = append(p.Cost, 0), append(p.Lower, math.Inf(-1)), append(p.Upper, 0)
	basis := Guide{}.Start(t.Context(), p, false).Basis
	if basis[3] != guide.AtLower || basis[largeProblem+1] != guide.Basic {
		t.Errorf("the column is in state %d and the row in %d", basis[3], basis[largeProblem+1])
	}
}

func TestAnOptimalStartNeedsNoPivot(t *testing.T) {
	quadratic, optimum := nearestInSimplex(20)
	linear := *quadratic
	linear.Q = nil
	for p, start := range map[*guide.Problem]guide.Basis{
		quadratic: optimum,
		&linear:   simplex.Solve(t.Context(), &linear).Basis,
	} {
		guess := Guide{From: start}.Start(t.Context(), p, false)
		if guess.Verdict != guide.Optimal || guess.Iterations > 0 {
			t.Errorf("the verdict is %d after %d pivots", guess.Verdict, guess.Iterations)
		}
	}
}
