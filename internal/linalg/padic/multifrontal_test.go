package padic

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// symmetric returns a matrix with entries ±1 in the places that list gives.
// They often cancel, and so make zero pivots that no pattern foretells.
func symmetric(r *rand.Rand, f *field, n int, list func(add func(i, j int))) *sparse.Matrix[uint64] {
	var places [][2]int
	list(func(i, j int) { places = append(places, [2]int{max(i, j), min(i, j)}) })
	slices.SortFunc(places, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	places = slices.Compact(places)
	values := make([]uint64, len(places))
	for k := range values {
		values[k] = f.entry(rational.Int(2*r.Int64N(2) - 1))
	}
	return sparse.Symmetric(n, func(add func(i, j int, value uint64)) {
		for k, place := range places {
			add(place[0], place[1], values[k])
		}
	})
}

func randomMatrix(r *rand.Rand, f *field, n int) *sparse.Matrix[uint64] {
	diagonalShare, bipartite := float64(r.IntN(3))/2, r.IntN(2) == 0
	return symmetric(r, f, n, func(add func(i, j int)) {
		for i := range n {
			if r.Float64() < diagonalShare {
				add(i, i)
			}
		}
		for range n * []int{1, 2, 4, n}[r.IntN(4)] {
			i, j := r.IntN(n), r.IntN(n)
			if !bipartite || (i < n/3) != (j < n/3) {
				add(i, j)
			}
		}
	})
}

// gridKKT has the pattern of a control problem on a square grid.
func gridKKT(r *rand.Rand, f *field, side int) *sparse.Matrix[uint64] {
	n := side * side
	return symmetric(r, f, 2*n, func(add func(i, j int)) {
		for i := range n {
			if i%3 == 0 {
				add(i, i)
			}
			for _, j := range []int{i - side, i - 1, i, i + 1, i + side} {
				if j >= 0 && j < n {
					add(n+i, j)
				}
			}
		}
	})
}

// gauss returns the rank of a square matrix, and its determinant if that is full.
func gauss(f *field, a *sparse.Matrix[uint64]) (rank int, determinant uint64) {
	rows := make([][]uint64, a.Rows)
	for i := range rows {
		rows[i] = make([]uint64, a.Rows)
		index, values := a.Column(i)
		for k, j := range index {
			rows[i][j] = values[k]
		}
	}
	determinant = f.one
	for j := range a.Rows {
		i := slices.IndexFunc(rows, func(row []uint64) bool { return row[j] != 0 })
		if i < 0 {
			continue
		}
		pivot, inverse := rows[i], f.Inverse(rows[i][j])
		rows, rank, determinant = slices.Delete(rows, i, i+1), rank+1, f.Mul(determinant, pivot[j])
		if i%2 == 1 {
			determinant = f.Neg(determinant)
		}
		for _, row := range rows {
			multiple := f.Mul(row[j], inverse)
			for k := j; k < len(row); k++ {
				row[k] = f.Sub(row[k], f.Mul(multiple, pivot[k]))
			}
		}
	}
	return rank, determinant
}

func noPreference(int) (int, bool) { return 0, false }

// factorAndSolve checks one solution, and returns the factors and the part that they belong to.
func factorAndSolve(t *testing.T, r *rand.Rand, f *field, a *sparse.Matrix[uint64],
) (*frontalLDL, *sparse.Matrix[uint64]) {
	t.Helper()
	l, err := analyzeFronts(a, noPreference).factor(t.Context(), f)
	if err != nil {
		t.Fatal(err)
	}
	pivots, want, x := make([]int, len(l.pivots)), make([]uint64, len(l.pivots)), l.newVector()
	for k, row := range l.pivots {
		pivots[k], want[k] = int(row), r.Uint64N(f.P)
	}
	part := a.Select(pivots, pivots)
	for range 2 { // the second time with used scratch space
		for k := range pivots {
			index, values := part.Column(k)
			x[k] = f.Gather(index, values, want)
		}
		l.solve(x)
		if !slices.Equal(x[:len(want)], want) {
			t.Fatalf("wrong solution for order %d and rank %d", a.Rows, len(want))
		}
	}
	return l, part
}

func TestRankDeterminantAndSolutionOfIndefiniteMatrices(t *testing.T) {
	r, f := rand.New(rand.NewPCG(1, 1)), randomField()
	for trial := range 120 {
		a := randomMatrix(r, f, r.IntN([]int{6, 20, 60, 200}[trial%4]))
		l, part := factorAndSolve(t, r, f, a)
		rank, _ := gauss(f, a)
		_, determinant := gauss(f, part)
		if len(l.pivots) != rank || l.determinant != determinant {
			t.Fatalf("trial %d: rank %d and determinant %d, want %d and %d",
				trial, len(l.pivots), l.determinant, rank, determinant)
		}
	}
}

func TestPanelsTallerThanOneKernelCall(t *testing.T) {
	const n = 600
	r, f := rand.New(rand.NewPCG(2, 2)), randomField()
	factorAndSolve(t, r, f, symmetric(r, f, n, func(add func(i, j int)) {
		for range 50 * n {
			add(r.IntN(n), r.IntN(n))
		}
	}))
}

func TestPivotsDoNotDependOnTheProcessors(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	r, f := rand.New(rand.NewPCG(3, 3)), randomField()
	a := gridKKT(r, f, 70)
	alone, _ := factorAndSolve(t, r, f, a)
	runtime.GOMAXPROCS(3)
	shared, _ := factorAndSolve(t, r, f, a)
	if len(alone.subtrees) != 0 || len(shared.subtrees) != 3 || !slices.Equal(alone.pivots, shared.pivots) {
		t.Errorf("%d and %d subtrees, or other pivots", len(alone.subtrees), len(shared.subtrees))
	}
}

func TestFactorStopsWithItsContext(t *testing.T) {
	f := randomField()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a := analyzeFronts(gridKKT(rand.New(rand.NewPCG(4, 4)), f, 10), noPreference)
	if _, err := a.factor(ctx, f); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkSolveGrid(b *testing.B) {
	f := randomField()
	const side = 200
	ownPoint := func(row int) (int, bool) { return (row + side*side) % (2 * side * side), true }
	l, err := analyzeFronts(gridKKT(rand.New(rand.NewPCG(5, 5)), f, side), ownPoint).factor(b.Context(), f)
	if err != nil {
		b.Fatal(err)
	}
	x := l.newVector()
	for b.Loop() {
		l.solve(x)
	}
	b.ReportMetric(float64(l.entries), "entries")
}

// Many equations in a few unknowns are all delayed to one front, which would be 4 GB.
func TestDependentColumnsDoNotFillAFront(t *testing.T) {
	const unknowns, equations = 10, 30_000
	r, f := rand.New(rand.NewPCG(5, 5)), randomField()
	a := symmetric(r, f, unknowns+equations, func(add func(i, j int)) {
		for i := range unknowns * equations {
			add(unknowns+i/unknowns, i%unknowns)
		}
	})
	ctx, release := machine.WithLimit(t.Context(), 1<<30)
	defer release()
	if _, err := analyzeFronts(a, noPreference).factor(ctx, f); err != nil {
		t.Fatal(err)
	}
	if l, _ := factorAndSolve(t, r, f, a); len(l.pivots) != 2*unknowns {
		t.Errorf("got the rank %d, want %d", len(l.pivots), 2*unknowns)
	}
}

func TestAFrontThatDoesNotFitIsRefused(t *testing.T) {
	r, f := rand.New(rand.NewPCG(6, 6)), randomField()
	ctx, release := machine.WithLimit(t.Context(), 1<<20)
	defer release()
	_, err := analyzeFronts(gridKKT(r, f, 200), noPreference).factor(ctx, f)
	if !errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), "memory limit") {
		t.Errorf("got %v, want the memory limit", err)
	}
}
