package padic

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/rational"
)

func randomInteger(r *rand.Rand, bitCount int) *big.Int {
	words := make([]big.Word, bitCount/64+1)
	for i := range words {
		words[i] = big.Word(r.Uint64())
	}
	n := new(big.Int).SetBits(words)
	n.Rsh(n, uint(64*len(words)-bitCount))
	if r.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

func randomNumber(r *rand.Rand, bitCount int) rational.Number {
	return rational.FromFraction(randomInteger(r, 1+r.IntN(bitCount)), big.NewInt([]int64{1, 1, 3, 1000}[r.IntN(4)]))
}

// randomSystem returns sparse equations, some of them sums of earlier ones,
// and the same as dense rows.
func randomSystem(r *rand.Rand, equations, unknowns, bitCount int, density float64) (*Sparse, [][]rational.Number) {
	a := sparse.New[rational.Number](unknowns, equations, 0)
	rows := make([][]rational.Number, equations)
	for i := range rows {
		rows[i] = make([]rational.Number, unknowns)
		first, second, dependent := r.IntN(i+1), r.IntN(i+1), r.IntN(8) == 0
		for j := range unknowns {
			if dependent {
				rows[i][j] = rows[first][j].Add(rows[second][j])
			} else if r.Float64() < density {
				rows[i][j] = randomNumber(r, bitCount)
			}
			if !rows[i][j].IsZero() {
				a.Add(j, rows[i][j])
			}
		}
		a.EndColumn()
	}
	return a, rows
}

// plainRank destroys rows.
func plainRank(rows [][]rational.Number) (rank int) {
	for i, row := range rows {
		for j, pivot := range row {
			if pivot.IsZero() {
				continue
			}
			for _, later := range rows[i+1:] {
				multiple := later[j].Quo(pivot)
				for k := range later {
					later[k] = later[k].Sub(multiple.Mul(row[k]))
				}
			}
			rank++
			break
		}
	}
	return rank
}

func TestSolveSatisfiesConsistentSystemsOfAnyRank(t *testing.T) {
	r, ctx := rand.New(rand.NewPCG(1, 2)), t.Context()
	for trial := range 600 {
		size := []int{3, 8, 14, 60}[trial%4]
		bitCount := []int{1, 3, 20, 62, 200}[trial%5]
		if size > 14 {
			bitCount = min(bitCount, 70)
		}
		a, rows := randomSystem(r, r.IntN(size), r.IntN(size), bitCount, r.Float64()*r.Float64())
		planted := rational.Vector{Num: make([]big.Int, a.Rows), Den: big.NewInt(1 + r.Int64N(100))}
		for j := range planted.Num {
			planted.Num[j].Set(randomInteger(r, []int{4, 100, 3000}[trial%3]))
		}
		b := Apply(a, planted)
		f, err := Factor(ctx, a)
		if err != nil {
			t.Fatal(err)
		}
		x, err := f.Solve(ctx, b)
		if err != nil || !Apply(a, x).Equal(b) {
			t.Fatalf("trial %d: not a solution (error %v)", trial, err)
		}
		kernel, solution := f.KernelSample(), f.SolutionSample(b)
		for i := range a.Columns() {
			if !kernel.Annuls(f.Forms, i) || solution.Annuls(f.Forms, i) != (b.Num[i].Sign() == 0) {
				t.Fatalf("trial %d: the samples are wrong about equation %d", trial, i)
			}
		}
		if size <= 14 && f.Rank() != plainRank(rows) {
			t.Fatalf("trial %d: wrong rank %d", trial, f.Rank())
		}
	}
}

func TestAFreshPrimeHoldsForItsContextAlone(t *testing.T) {
	a := sparse.New[rational.Number](1, 1, 1)
	a.Add(0, rational.Int(int64(defaultField().P)))
	a.EndColumn()
	for step, c := range []struct {
		ctx  context.Context
		rank int
	}{{t.Context(), 0}, {WithFreshPrime(t.Context()), 1}, {t.Context(), 0}} {
		f, err := Factor(c.ctx, a)
		if err != nil || f.Rank() != c.rank {
			t.Errorf("step %d: the rank is not %d (error %v)", step, c.rank, err)
		}
	}
}

func TestSolveStopsWithItsContext(t *testing.T) {
	a, _ := randomSystem(rand.New(rand.NewPCG(5, 6)), 20, 20, 30, 1)
	f, err := Factor(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	b := rational.NewVector(20)
	b.Num[f.Equations[0]].SetInt64(1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := f.Solve(ctx, b); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}
