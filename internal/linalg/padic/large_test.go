package padic

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// A shape describes a random system [Q -Aᵀ; A 0].
type shape struct {
	columns, rows int
	length        int // of a column of A
	bits          int // of its entries
	curved        int // one column in so many has an entry of Q; 0 for none
	repeatedRows  int // beyond rows
}

func (s shape) system(r *rand.Rand) *Sparse {
	size := s.columns + s.rows + s.repeatedRows
	seed := r.Uint64()
	return sparse.Collect(size, size, func(add func(unknown, equation int, value rational.Number)) {
		r := rand.New(rand.NewPCG(seed, 0))
		for j := range s.columns {
			if s.curved > 0 && j%s.curved == 0 {
				add(j, j, rational.New(1+r.Int64N(6), 4))
			}
			for _, i := range r.Perm(s.rows)[:1+r.IntN(s.length)] {
				value := randomNumber(r, s.bits).Add(rational.New(1, 2))
				for ; i < s.rows+s.repeatedRows; i += s.rows {
					add(s.columns+i, j, value.Neg())
					add(j, s.columns+i, value)
				}
			}
		}
	})
}

func mustFactor(t *testing.T, a *Sparse) *Factors {
	t.Helper()
	f, err := Factor(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// checkSolve solves for a random right-hand side, which holds in the pivot equations.
func checkSolve(t *testing.T, r *rand.Rand, f *Factors, bitCount int) {
	t.Helper()
	b := rational.NewVector(len(f.Forms.Scale))
	for i := range b.Num {
		b.Num[i].Set(randomInteger(r, bitCount))
	}
	x, err := f.Solve(t.Context(), b)
	if err != nil {
		t.Fatal(err)
	}
	for i, scale := range f.Forms.Scale {
		b.Num[i].Mul(&b.Num[i], scale.Num(new(big.Int)))
	}
	if !ApplySome(f.Forms.Integers, x, f.Equations).Equal(vectors.Gather(b, f.Equations)) {
		t.Fatalf("no solution for a right-hand side of %d bits", bitCount)
	}
	// Any other denominator would depend on the prime and the probe.
	if vectors.Reduced(t.Context(), x).Den.Cmp(x.Den) != 0 {
		t.Errorf("the denominator for %d bits is not the least", bitCount)
	}
}

// withRowsReversed returns the same equations in an order that hides their symmetry.
func withRowsReversed(a *Sparse) *Sparse {
	order := make([]int, a.Columns())
	for i := range order {
		order[i] = len(order) - 1 - i
	}
	return a.Select(sparse.All(a.Rows), order)
}

func TestSymmetricSystemsAgreeWithTheirUnsymmetricForms(t *testing.T) {
	for name, c := range map[string]struct {
		shape
		hasCore bool
	}{
		"sparse":       {shape{columns: 150, rows: 70, length: 3, bits: 3, curved: 1}, false},
		"wide":         {shape{columns: 80, rows: 30, length: 3, bits: 70, curved: 1}, false},
		"linear":       {shape{columns: 100, rows: 100, length: 8, bits: 2}, false},
		"dense rows":   {shape{columns: 800, rows: 4, length: 4, bits: 8, curved: 1}, false},
		"heavy fill":   {shape{columns: 300, rows: 200, length: 30, bits: 1, curved: 2}, true},
		"and singular": {shape{columns: 300, rows: 200, length: 30, bits: 1, curved: 1, repeatedRows: 8}, true},
	} {
		t.Run(name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, 1))
			a := c.system(r)
			f, plain := mustFactor(t, a), mustFactor(t, withRowsReversed(a))
			if f.signs == nil || plain.signs != nil || c.hasCore != (len(f.cores) > 0) {
				t.Fatalf("symmetric: %v and %v, with %d cores", f.signs != nil, plain.signs != nil, len(f.cores))
			}
			got, prime := f.Determinant()
			want, _ := plain.Determinant()
			if a.Rows/2%2 == 1 {
				want.Mod(want.Neg(want), prime)
			}
			if f.Rank() != plain.Rank() || got.Cmp(want) != 0 {
				t.Errorf("rank %d and determinant %v, want %d and %v", f.Rank(), got, plain.Rank(), want)
			}
			kernel := f.KernelSample()
			for i := range a.Columns() {
				if !kernel.Annuls(f.Forms, i) {
					t.Fatalf("the kernel sample fails equation %d", i)
				}
			}
			for _, bitCount := range []int{2, 130, 3000} {
				checkSolve(t, r, f, bitCount)
			}
			checkSolve(t, r, plain, 2)
		})
	}
}

func TestSymmetryHalvesTheSteps(t *testing.T) {
	for _, bitCount := range []int{10, 80} {
		r := rand.New(rand.NewPCG(2, 2))
		f := mustFactor(t, shape{columns: 150, rows: 20, length: 4, bits: bitCount, curved: 1}.system(r))
		rhs := make([]numeral, f.Rank())
		for i := range rhs {
			rhs[i] = numeral{r.Int64N(100)}
		}
		l := f.block(0, f.Rank(), make([]uint64, f.Rank())).lifter(rhs)
		q := newQuadraticForm(l)
		p := &probe{lifter: l, weights: make([]int64, l.size), quadratic: q}
		den, _, err := l.block.lifter(rhs).findDenominator(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for range den.BitLen()/digitBits + 10 {
			p.advance()
		}
		got, ok := q.denominator()
		if !ok || new(big.Int).GCD(nil, nil, got, den).BitLen() < den.BitLen()-missingBits {
			t.Errorf("%d bits: %d steps did not give a denominator of %d bits", bitCount, l.steps(), den.BitLen())
		}
	}
}

func TestBlocksWithLongDenominatorsAreJoined(t *testing.T) {
	const length = 150
	seed := uint64(3)
	chains := sparse.Collect(2*length, 2*length, func(add func(unknown, equation int, value rational.Number)) {
		r := rand.New(rand.NewPCG(seed, seed))
		for i := range 2 * length {
			add(i, i, rational.Int(r.Int64N(1<<60)))
			add(i-i%length+(i+1)%length, i, rational.Int(r.Int64N(1<<60)))
		}
	})
	checkSolve(t, rand.New(rand.NewPCG(seed, 0)), mustFactor(t, chains), 10)
}

func TestAChainNeedsFewSeeds(t *testing.T) {
	const links = 200
	// Each link has a control, tied to its state by an equation of two terms.
	chain := sparse.Collect(2*links, 2*links, func(add func(unknown, equation int, value rational.Number)) {
		for i := range links {
			add(links+i, links+i, rational.Int(2))
			add(i, links+i, rational.Int(1))
			add(links+i, i, rational.Int(1))
			for j := max(i-3, 0); j < min(i+4, links); j++ {
				add(j, i, rational.Int(int64(3+i*j)))
			}
		}
	})
	p := mustFactor(t, chain).block(0, 2*links, nil).makePlan(1000)
	if len(p.seeds) > 8 || len(p.seeds)+len(p.steps) != 2*links {
		t.Errorf("%d seeds and %d steps", len(p.seeds), len(p.steps))
	}
}

// Neither direction of this chain is triangular: each link is two equations in two new unknowns.
func TestPairedEquationsNeedNoSeeds(t *testing.T) {
	const n = 400
	ring := sparse.Collect(n, n, func(add func(unknown, equation int, value rational.Number)) {
		r := rand.New(rand.NewPCG(4, 4))
		for i := range n {
			for k := range 4 {
				add((i&^1+k)%n, i, rational.Int(1+r.Int64N(1<<30)))
			}
		}
	})
	f := mustFactor(t, ring)
	seeds := len(f.block(0, n, nil).makePlan(1000).seeds)
	if seeds > 4 {
		t.Errorf("%d seeds", seeds)
	}
	for _, bitCount := range []int{3, 4000} {
		checkSolve(t, rand.New(rand.NewPCG(5, 5)), f, bitCount)
	}
}

// The chain x₀ + x₂ = 7, 2x₁ = x₀, 3x₂ = x₁ has the solution (6, 3, 1).
func TestDeriveSuppliesMissingFactorsAndRejectsWrongSeeds(t *testing.T) {
	a := sparse.New[rational.Number](3, 3, 6)
	for i, row := range [][2]int64{{1, 1}, {2, -1}, {3, -1}} {
		a.Add(i, rational.Int(row[0]))
		a.Add((i+2)%3, rational.Int(row[1]))
		a.EndColumn()
	}
	f := mustFactor(t, a)
	place := sparse.Places(f.Equations, 3)
	at := func(j int) int { return int(f.position[j]) }
	for _, c := range []struct {
		seed          int64
		certainDigits int
		passes        bool
	}{{6, 0, true}, {5, 0, false}, {6, 2, true}, {6 + 6*int64(f.P), 1, false}} {
		b := f.block(0, 3, make([]uint64, 3))
		b.plan = &plan{seeds: []int{at(0)}, steps: []derivation{{place[1], at(1), false}, {place[2], at(2), false}}}
		b.needsCheck, b.certainDigits = true, c.certainDigits
		x, rhs := rational.NewVector(3), make([]big.Int, 3)
		x.Num[at(0)].SetInt64(c.seed)
		rhs[place[0]].SetInt64(7)
		passed, err := b.derive(t.Context(), x, rhs)
		if err != nil || passed != c.passes || !x.At(at(2)).Equal(rational.New(c.seed, 6)) {
			t.Errorf("seed %d: got %v, %v, %v", c.seed, x, passed, err)
		}
	}
}
