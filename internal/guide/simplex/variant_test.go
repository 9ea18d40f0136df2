package simplex

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/guidetest"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model/modelfile"
)

// shuffled returns p with its rows and columns in another order, and in units up to spread times larger or smaller.
func shuffled(rng *rand.Rand, p *guide.Problem, spread float64) *guide.Problem {
	n, m := p.A.Columns(), p.A.Rows
	q := &guide.Problem{A: sparse.New[float64](m, n, 0), Cost: make([]float64, n+m), Lower: make([]float64, n+m), Upper: make([]float64, n+m)}
	unit := make([]float64, n+m)
	move := func(from, to int) {
		unit[from] = math.Pow(spread, 2*rng.Float64()-1)
		q.Cost[to], q.Lower[to], q.Upper[to] = p.Cost[from]*unit[from], p.Lower[from]/unit[from], p.Upper[from]/unit[from]
	}
	rowAt := rng.Perm(m)
	for i, to := range rowAt {
		move(n+i, n+to)
	}
	for to, j := range rng.Perm(n) {
		move(j, to)
		rows, values := p.A.Column(j)
		for t, i := range rows {
			q.A.Add(rowAt[i], values[t]*unit[j]/unit[n+int(i)])
		}
		q.A.EndColumn()
	}
	return q
}

// dualOf returns the dual of p, which has no row costs, as a minimisation. Its optimum is minus p's.
func dualOf(p *guide.Problem) *guide.Problem {
	n, byRow := p.A.Columns(), p.A.Transpose()
	q := &guide.Problem{A: sparse.New[float64](n, 0, 0)}
	addEntry := func(cost, lower, upper float64) {
		q.Cost, q.Lower, q.Upper = append(q.Cost, cost), append(q.Lower, lower), append(q.Upper, upper)
	}
	addMultiplier := func(k int, bound, lower, upper float64) {
		if !finite(bound) {
			return
		}
		addEntry(-bound, lower, upper)
		if k < n {
			q.A.Add(k, 1)
		} else {
			columns, values := byRow.Column(k - n)
			q.A.Index, q.A.Value = append(q.A.Index, columns...), append(q.A.Value, values...)
		}
		q.A.EndColumn()
	}
	for k := range p.Cost {
		if p.Lower[k] == p.Upper[k] {
			addMultiplier(k, p.Lower[k], math.Inf(-1), math.Inf(1))
			continue
		}
		addMultiplier(k, p.Lower[k], 0, math.Inf(1))
		addMultiplier(k, p.Upper[k], math.Inf(-1), 0)
	}
	for _, cost := range p.Cost[:n] {
		addEntry(0, cost, cost)
	}
	return q
}

func TestAProblemAndItsShuffledDualAgree(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 5))
		p := guidetest.RandomLP(rng, 20+rng.IntN(400), 20+rng.IntN(400))
		foldRowCosts(p)
		checkAgainstDual(t, rng, p)
	}
}

func TestCorpus(t *testing.T) {
	for _, c := range testutil.Corpus(t) {
		if strings.Contains(c.Path, "maros"+string(filepath.Separator)) || c.Nonzeros > 6000 {
			continue
		}
		t.Run(filepath.Base(c.Path), func(t *testing.T) {
			m, err := modelfile.ReadFile(c.Path, modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			p := guidetest.FromModel(m)
			if verdict := checkAgainstDual(t, rand.New(rand.NewPCG(1, 6)), p); (verdict == guide.Optimal) != (c.Status == "optimal") {
				t.Errorf("verdict %d on a model that is %s", verdict, c.Status)
			}
		})
	}
}

func foldRowCosts(p *guide.Problem) {
	n := p.A.Columns()
	for j := range n {
		rows, values := p.A.Column(j)
		for t, i := range rows {
			p.Cost[j] += values[t] * p.Cost[n+int(i)]
		}
	}
	clear(p.Cost[n:])
}

// checkAgainstDual solves p and a disguised copy of its dual, and returns p's verdict.
func checkAgainstDual(t *testing.T, rng *rand.Rand, p *guide.Problem) guide.Verdict {
	t.Helper()
	q := shuffled(rng, dualOf(p), 30)
	primal, dual := Solve(t.Context(), p), Solve(t.Context(), q)
	if primal.Verdict == guide.Stalled || dual.Verdict == guide.Stalled || (primal.Verdict == guide.Optimal) != (dual.Verdict == guide.Optimal) {
		t.Fatalf("the verdicts are %d and, on the dual, %d", primal.Verdict, dual.Verdict)
	}
	if primal.Verdict == guide.Optimal {
		if a, b := objective(t, p, primal.Basis), -objective(t, q, dual.Basis); math.Abs(a-b) > 1e-8*(1+math.Abs(a)) {
			t.Errorf("the optima are %.12g and, on the dual, %.12g", a, b)
		}
	}
	return primal.Verdict
}

func objective(t *testing.T, p *guide.Problem, basis guide.Basis) (sum float64) {
	s := newSolver(t.Context(), p)
	s.install(basis)
	s.assess()
	for k, x := range s.value {
		sum += x * p.Cost[k]
	}
	for position, k := range s.basic {
		sum += s.basics[position].value * p.Cost[k]
	}
	return sum
}
