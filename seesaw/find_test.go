package seesaw_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/seesaw"
)

// bounds are the most evaluations in the dimensions 0 to 12.
var bounds = map[seesaw.Rule][]int{
	seesaw.Improved:   {1, 2, 3, 5, 7, 13, 20, 33, 48, 85, 133, 218, 326},
	seesaw.Fibonacci:  {1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233, 377},
	seesaw.Product:    {1, 2, 3, 5, 7, 14, 21, 35, 49, 98, 147, 245, 343},
	seesaw.LeastIndex: {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096},
}

func orientation(t *testing.T, outmaps []int) *cube.Orientation {
	t.Helper()
	o, err := cube.New(outmaps)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// checkFind requires the true sink within the rule's bound, and an honest trace.
func checkFind(t *testing.T, o *cube.Orientation, opts seesaw.Options) int {
	t.Helper()
	var traced int
	var last, lastOutmap cube.Set
	opts.Trace = func(vertex, outmap cube.Set) { traced, last, lastOutmap = traced+1, vertex, outmap }
	found, err := seesaw.Find(t.Context(), o, opts)
	if found.Looped && (opts.Rule != seesaw.BottomAntipodal || o.Cycle() == nil) {
		t.Fatalf("%s from %v claims a loop on %v", opts.Rule, opts.Start, o)
	}
	if err != nil || found.Sink != last || !lastOutmap.IsEmpty() || found.Evaluations != traced {
		t.Fatalf("%s from %v on %v: %+v after %d traced evaluations, %v", opts.Rule, opts.Start, o, found, traced, err)
	}
	if bound := bounds[opts.Rule]; bound != nil && traced > bound[o.Dimension()] {
		t.Fatalf("%s from %v took %d evaluations on %v", opts.Rule, opts.Start, traced, o)
	}
	return traced
}

func TestEveryRuleOnEveryUSOUpToDimension3(t *testing.T) {
	for dimension := range 4 {
		for uso := range papers.AllOrientations(dimension) {
			for _, rule := range seesaw.Rules() {
				checkFind(t, orientation(t, uso.Outmaps(dimension)), seesaw.Options{Rule: rule})
			}
		}
	}
}

// The command "uso-exact cube exhaust" takes all of them.
func TestSevenEvaluationsOnASampleOfThe4Cube(t *testing.T) {
	random, most := rand.New(rand.NewPCG(4, 0)), 0
	for uso := range papers.AllOrientations(4) {
		if random.IntN(100) == 0 {
			most = max(most, checkFind(t, orientation(t, uso.Outmaps(4)), seesaw.Options{Rule: seesaw.Improved}))
		}
	}
	if most != 7 {
		t.Errorf("the sample took at most %d evaluations, want 7", most)
	}
}

func TestBoundsOnSampledCubesUpToDimension12(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 0))
	for dimension := range 13 {
		most := map[seesaw.Rule]int{}
		for range max(1, 512>>dimension) {
			o := orientation(t, papers.RandomOrientation(random, dimension, 3))
			for range 200 {
				start := cube.FromBits(random.Uint64N(1 << dimension))
				for _, rule := range seesaw.Rules() {
					opts := seesaw.Options{Rule: rule, Start: start, Seed: random.Uint64()}
					most[rule] = max(most[rule], checkFind(t, o, opts))
				}
				if dimension < 5 {
					break
				}
			}
		}
		t.Logf("dimension %d: at most %v", dimension, most)
	}
}

func TestEveryRuleEndsOnArbitraryOutmaps(t *testing.T) {
	random, failures := rand.New(rand.NewPCG(5, 0)), map[seesaw.Rule]int{}
	for range 3000 {
		outmaps := make([]int, 1<<random.IntN(8))
		for v := range outmaps {
			outmaps[v] = random.IntN(len(outmaps))
		}
		for _, rule := range seesaw.Rules() {
			found, err := seesaw.Find(t.Context(), orientation(t, outmaps), seesaw.Options{Rule: rule})
			if errors.Is(err, seesaw.ErrNotUSO) {
				failures[rule]++
			} else if err != nil || outmaps[found.Sink.Bits()] != 0 {
				t.Fatalf("%s on %v: %+v, %v", rule, outmaps, found, err)
			}
		}
	}
	if len(failures) != len(seesaw.Rules()) {
		t.Errorf("some rule never met a fault: %v", failures)
	}
}

// uniform is the cube in which every edge points toward the sink.
type uniform struct {
	dimension int
	sink      cube.Set
}

func (u uniform) Dimension() int { return u.dimension }

func (u uniform) Outmap(_ context.Context, vertex cube.Set) (cube.Set, error) {
	return vertex.Xor(u.sink), nil
}

func TestDirectionsBeyondAWord(t *testing.T) {
	o := uniform{300, cube.SetOf(2, 63, 64, 299)}
	for _, rule := range []seesaw.Rule{seesaw.LeastIndex, seesaw.RandomEdge, seesaw.BottomAntipodal} {
		if found, err := seesaw.Find(t.Context(), o, seesaw.Options{Rule: rule}); err != nil || found.Sink != o.sink {
			t.Errorf("%s: %+v, %v", rule, found, err)
		}
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	for name, c := range map[string]struct {
		oracle uniform
		opts   seesaw.Options
	}{
		"rule":      {uniform{dimension: 2}, seesaw.Options{Rule: "steepest"}},
		"start":     {uniform{dimension: 2}, seesaw.Options{Start: cube.SetOf(2)}},
		"outmap":    {uniform{2, cube.SetOf(5)}, seesaw.Options{}},
		"dimension": {uniform{dimension: -1}, seesaw.Options{}},
	} {
		if _, err := seesaw.Find(t.Context(), c.oracle, c.opts); err == nil {
			t.Errorf("a bad %s is accepted", name)
		}
	}
}

func TestEveryRuleStopsWithTheContext(t *testing.T) {
	for _, rule := range seesaw.Rules() {
		ctx, cancel := context.WithCancel(t.Context())
		opts := seesaw.Options{Rule: rule, Trace: func(_, _ cube.Set) { cancel() }}
		found, err := seesaw.Find(ctx, uniform{9, cube.SetOf(1, 7)}, opts)
		if !errors.Is(err, context.Canceled) || found.Evaluations != 1 {
			t.Errorf("%s: %+v, %v", rule, found, err)
		}
	}
}

func TestAMissingOracleIsAnError(t *testing.T) {
	for _, oracle := range []cube.Oracle{nil, (*cube.Orientation)(nil), &cube.Orientation{}} {
		if _, err := seesaw.Find(t.Context(), oracle, seesaw.Options{}); err == nil {
			t.Errorf("%#v is accepted", oracle)
		}
	}
}
