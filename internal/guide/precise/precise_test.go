package precise_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/precise"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func atZero(p *optimum.Problem) *precise.Problem {
	n, m := p.Size()
	return &precise.Problem{
		A: p.A, Rows: p.Rows(), Q: p.Q, Bounds: p.Bounds,
		Values:      [2]rational.Vector{rational.NewVector(n), p.Shift},
		Multipliers: [2]rational.Vector{p.Cost, rational.NewVector(m)},
	}
}

// guessFromNothing also reports whether the basis is exactly optimal.
func guessFromNothing(t *testing.T, m *model.Model, bits int) (guess guide.Guess, isOptimal bool) {
	t.Helper()
	p := optimum.FromModel(m)
	start, err := p.Solve(t.Context(), p.SlackBasis())
	if err != nil {
		t.Fatal(err)
	}
	guess = precise.Solve(t.Context(), atZero(p), start.Basis, bits)
	point, err := p.Solve(t.Context(), guess.Basis)
	if err == nil {
		point, err = p.PointAt(t.Context(), point.X, point.Y)
	}
	if err != nil {
		t.Fatal(err)
	}
	return guess, point.IsOptimal()
}

func TestEveryPrecisionSettlesTheListedCasesAlone(t *testing.T) {
	for i, c := range testutil.Cases(t) {
		m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name, modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		want, err := certify.Read(strings.NewReader(string(c.Certificate)), m)
		if err != nil {
			t.Fatal(err)
		}
		for _, bits := range []int{128, precise.Precisions[i%len(precise.Precisions)]} {
			guess, isOptimal := guessFromNothing(t, m, bits)
			holds := map[guide.Verdict]bool{
				guide.Optimal:    isOptimal,
				guide.Infeasible: !want.Terms[0].Y.IsZero(),
				guide.Unbounded:  !want.Terms[0].X.IsZero(),
			}
			if !holds[guess.Verdict] {
				t.Errorf("%s is %s, but %d bits give the verdict %d", c.Name, want.Status, bits, guess.Verdict)
			}
		}
	}
}

// hilbert maximises the sum of Hx subject to Hx ≤ H·1, whose only optimal basis is H.
func hilbert(n int) *model.Model {
	m := &model.Model{Maximize: true, Columns: make([]model.Column, n), Rows: make([]model.Row, n)}
	for j := range m.Columns {
		column := &m.Columns[j]
		for i := range n {
			entry := rational.FromFraction(big.NewInt(1), big.NewInt(int64(i+j+1)))
			column.Entries = append(column.Entries, model.Entry{Row: i, Value: entry})
			column.Cost = column.Cost.Add(entry)
		}
		m.Rows[j].Bounds = model.AtMost(column.Cost)
	}
	return m
}

func TestMoreDigitsResolveWhatFewerCannot(t *testing.T) {
	m := hilbert(40) // of condition 10⁵⁹
	if _, isOptimal := guessFromNothing(t, m, 128); isOptimal {
		t.Error("128 bits suffice, so this model tests nothing")
	}
	if guess, isOptimal := guessFromNothing(t, m, 512); guess.Verdict != guide.Optimal || !isOptimal {
		t.Errorf("512 bits give the verdict %d, and an optimal basis: %t", guess.Verdict, isOptimal)
	}
}

func TestDataBeyondTheRangeOfPairsAreSolvedWithoutThem(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		m := hilbert(6)
		for j := range m.Columns {
			m.Columns[j].Bounds = model.AtLeast(rational.Int(0))
			for k := range m.Columns[j].Entries {
				m.Columns[j].Entries[k].Value = rational.MustParse(fmt.Sprintf("%de%d", 1+r.IntN(9), r.IntN(600)))
			}
		}
		if guess, isOptimal := guessFromNothing(t, m, 4096); !isOptimal {
			t.Errorf("the verdict is %d, and the basis not optimal", guess.Verdict)
		}
	}
}

// delsarte is the linear programming bound on binary codes of a length and a distance.
func delsarte(length, distance int) *model.Model {
	m := &model.Model{Maximize: true, Rows: make([]model.Row, length)}
	for weight := range length + 1 {
		column := model.Column{Cost: rational.Int(1), Bounds: model.AtLeast(rational.Int(0))}
		before, value := rational.Int(0), rational.Int(1) // Krawtchouk's polynomials, by their recurrence
		for k := range length {
			next := value.Mul(rational.Int(int64(length - 2*weight))).Sub(before.Mul(rational.Int(int64(length - k + 1))))
			before, value = value, next.Quo(rational.Int(int64(k+1)))
			column.Entries = append(column.Entries, model.Entry{Row: k, Value: value})
			if weight == 0 {
				m.Rows[k].Bounds = model.AtLeast(value.Neg())
			}
		}
		if weight >= distance {
			m.Columns = append(m.Columns, column)
		}
	}
	return m
}

func TestACodingBoundTakesFewPivots(t *testing.T) {
	const length = 80
	guess, isOptimal := guessFromNothing(t, delsarte(length, 6), 256)
	if !isOptimal || guess.Iterations > 3*length {
		t.Errorf("%d pivots give an optimal basis: %t", guess.Iterations, isOptimal)
	}
}

func TestAnOriginShowsSlacksBeyondThePrecision(t *testing.T) {
	// The row is tighter than the bound by 10⁻¹⁰⁰, which 128 bits cannot see from 0.
	one := rational.Int(1)
	m := &model.Model{
		Maximize: true,
		Columns:  []model.Column{{Cost: one, Bounds: model.AtMost(one), Entries: []model.Entry{{Value: one}}}},
		Rows:     []model.Row{{Bounds: model.AtMost(one.Sub(rational.MustParse("1e-100")))}},
	}
	p, x := optimum.FromModel(m), rational.VectorOf([]rational.Number{one})
	problem := atZero(p)
	problem.Values = [2]rational.Vector{x, x}
	guess := precise.Solve(t.Context(), problem, guide.Basis{guide.AtUpper, guide.Basic}, 128)
	if want := (guide.Basis{guide.Basic, guide.AtUpper}); guess.Verdict != guide.Optimal || !slices.Equal(guess.Basis, want) {
		t.Errorf("got %+v, want the basis %v", guess, want)
	}
}

func TestARunThatLacksMemoryEndsTheContext(t *testing.T) {
	ctx, stop := machine.WithLimit(t.Context(), 1<<20)
	defer stop()
	p := optimum.FromModel(hilbert(40))
	guess := precise.Solve(ctx, atZero(p), p.SlackBasis(), 4096)
	if guess.Verdict != guide.Stalled || guess.Iterations != 0 || ctx.Err() == nil {
		t.Errorf("got %+v, and the context has the error %v", guess, ctx.Err())
	}
}

// A fuse is a context that ends once it has been looked at so many times.
type fuse struct {
	context.Context
	looks atomic.Int64
}

func (f *fuse) Err() error {
	if f.looks.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestAStopAtAnyMomentEndsTheRun(t *testing.T) {
	const mostLateLooks = 60 // a few for each entry
	p := optimum.FromModel(delsarte(12, 4))
	for name, finishes := range map[string]func(context.Context) bool{
		"pivots": func(ctx context.Context) bool {
			return precise.Solve(ctx, atZero(p), p.SlackBasis(), 128).Verdict == guide.Optimal
		},
		"an estimate": func(ctx context.Context) bool {
			_, ok := precise.Estimator(ctx, atZero(p), 1000)(p.SlackBasis())
			return ok
		},
	} {
		for looks := int64(0); ; looks++ {
			ctx := &fuse{Context: t.Context()}
			ctx.looks.Store(looks)
			finished, late := finishes(ctx), -ctx.looks.Load()
			if late > mostLateLooks || late <= 0 && !finished {
				t.Fatalf("%s, stopped after %d looks: %d more follow, and it finishes: %t", name, looks, late, finished)
			}
			if late <= 0 {
				break
			}
		}
	}
}
