package uso

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// These models have a few dense rows or columns, or a long chain. Each has a known answer at any size.

const depots = 20

func built(t *testing.T, b *model.Builder) *model.Model {
	t.Helper()
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// shortSupply has depots with one unit too few each. With shortages, each of those costs its square.
func shortSupply(customers int, shortages bool) *model.Builder {
	b, random, shipped := new(model.Builder), rand.New(rand.NewPCG(1, 1)), [depots]model.Terms{}
	for i := range shipped {
		shipped[i] = model.Terms{}
	}
	for j := range customers {
		received := model.Terms{}
		for i := range depots {
			name, cost := fmt.Sprint("x", i, "_", j), 1+random.IntN(99)
			if shortages {
				cost = 0
			}
			b.Column(name, cost, 0, nil)
			shipped[i][name], received[name] = 1, 1
		}
		if name := fmt.Sprint("short", j); shortages {
			b.Column(name, 0, 0, nil)
			b.Product(1, name, name)
			received[name] = 1
		}
		b.Row(fmt.Sprint("order", j), depots, received, nil)
	}
	for i, terms := range shipped {
		b.Row(fmt.Sprint("stock", i), nil, terms, customers-1)
	}
	return b
}

// fit measures each of some random points twice, with the values 1 and -1. With errors, it maximises their sum.
func fit(points int, errors bool) *model.Builder {
	b, random := new(model.Builder), rand.New(rand.NewPCG(2, 2))
	b.Columns("b", make([]float64, 10), nil, nil)
	var terms model.Terms
	for i := range points {
		if i%2 == 0 {
			terms = model.Terms{}
			for j := range 10 {
				terms[fmt.Sprint("b", j+1)] = random.IntN(2000) - 1000
			}
		}
		under, over := fmt.Sprint("under", i), fmt.Sprint("over", i)
		if errors {
			b.Column(under, -1, 0, nil)
			b.Column(over, -1, 0, nil)
			terms[under], terms[over] = 1, -1
		}
		b.Row(fmt.Sprint("point", i), 1-2*(i%2), terms, 1-2*(i%2))
		delete(terms, under)
		delete(terms, over)
	}
	return b
}

// ring asks each column to exceed the one before it, all the way round.
func ring(n int) *model.Builder {
	b := new(model.Builder)
	b.Columns("x", make([]float64, n), 0, nil)
	for j := range n {
		b.Row(fmt.Sprint("step", j), 1, model.Terms{fmt.Sprint("x", (j+1)%n+1): 1, fmt.Sprint("x", j+1): -1}, nil)
	}
	return b
}

// chain keeps twice each stage, less 1. Only all ones is feasible, and the ties' multipliers double along it.
func chain(n int) *model.Builder {
	b := new(model.Builder)
	b.Columns("s", make([]float64, n), 0, 1)
	b.Row("start", 1, model.Terms{"s1": 1}, 1)
	for k := 1; k < n; k++ {
		b.Row(fmt.Sprint("stage", k), -1, model.Terms{fmt.Sprint("s", k+1): 1, fmt.Sprint("s", k): -2}, nil)
	}
	return b
}

func TestEverydayShapesReachTheirSinkInLittleMemory(t *testing.T) {
	n := 2000
	if testing.Short() {
		n = 200
	}
	shift := func(r *Result) rational.Number { return r.RowShift.At(0) }
	for name, c := range map[string]struct {
		builder *model.Builder
		status  certify.Status
		read    func(*Result) rational.Number
		want    rational.Number
	}{
		"short supply": {shortSupply(n, false), certify.Infeasible, shift, rational.New(-depots, int64(n+depots))},
		"shared shortage": {shortSupply(n, true), certify.Optimal,
			func(r *Result) rational.Number { return r.Objective }, rational.New(depots*depots, int64(n))},
		"exact fit": {fit(5*n, false), certify.Infeasible, shift, rational.Int(-1)},
		"wrong sense": {fit(5*n, true), certify.Unbounded,
			func(r *Result) rational.Number { return r.Ray.At(10) }, rational.Int(1)},
		"ring":  {ring(5 * n), certify.Infeasible, shift, rational.Int(-1)},
		"chain": {chain(2 * n), certify.Optimal, func(r *Result) rational.Number { return r.X.At(n) }, rational.Int(1)},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, release := machine.WithLimit(t.Context(), 500<<20)
			defer release()
			r, err := Solve(ctx, built(t, c.builder), Options{})
			if err != nil {
				t.Fatal(err)
			}
			if r.Status != c.status || r.Proved != certify.Sink || !c.read(r).Equal(c.want) {
				t.Errorf("got %s at the level %s with %v, want %s with %v", r.Status, r.Proved, c.read(r), c.status, c.want)
			}
		})
	}
}

// A countdown is a context that ends after it has been asked so many times for a value, as each stage does.
type countdown struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func (c *countdown) Value(key any) any {
	if c.left.Add(-1) == 0 {
		c.cancel()
	}
	return c.Context.Value(key)
}

func TestNoWorkOutlivesACancelledSolve(t *testing.T) {
	m := built(t, fit(1500, true))
	for asks, stopped := int64(1), true; stopped; asks += 1 + asks/3 {
		ctx := new(countdown)
		ctx.Context, ctx.cancel = context.WithCancel(t.Context())
		ctx.left.Store(asks)
		answered := false
		r, err := Solve(ctx, m, Options{Answered: func(*Result) { answered = true }})
		stacks := make([]byte, 1<<20)
		stacks = stacks[:runtime.Stack(stacks, true)]
		ctx.cancel()

		stopped = errors.Is(err, context.Canceled)
		if err != nil && !stopped || answered && (r == nil || r.Status != certify.Unbounded) {
			t.Fatalf("after %d asks: got %v and %v", asks, r, err)
		}
		for _, kernel := range []string{"guide/kkt", "guide/simplex", "guide/interior", "guide/activeset", "guide/lu", "linalg/padic"} {
			if strings.Contains(string(stacks), kernel) {
				t.Fatalf("after %d asks, %s is still at work:\n%s", asks, kernel, stacks)
			}
		}
	}
}

func TestTheAnswerSurvivesALackOfMemory(t *testing.T) {
	ctx, release := machine.WithLimit(t.Context(), 1<<30)
	defer release()
	useUp := func(*Result) { _ = machine.Reserve(ctx, 1<<30) }
	r, err := Solve(ctx, built(t, shortSupply(50, false)), Options{Answered: useUp})
	if r == nil || r.Status != certify.Infeasible || err == nil || !strings.Contains(err.Error(), "memory limit") {
		t.Errorf("got %v and %v, want the infeasibility and the memory limit", r, err)
	}
}
