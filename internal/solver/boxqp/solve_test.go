package boxqp

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func TestSmallModelsTakeAtMostTwoPivotsAColumn(t *testing.T) {
	var exact, rounded tally
	statuses := map[certify.Status]int{}
	for seed := range uint64(5000) {
		m := SmallBoxQP(9, seed)
		solution := certified(t, m, Options{Exact: true})
		if solution.Pivots > 2*len(m.Columns) {
			t.Fatalf("seed %d: %d pivots for %d columns", seed, solution.Pivots, len(m.Columns))
		}
		statuses[solution.Certificate.Status]++
		exact.add(solution.events)
		rounded.add(certified(t, m, Options{}).events)
	}
	t.Log(statuses, exact, rounded)
	exact.require(t, pivotEnter, pivotLeave, pivotCross, pivotSwapUpper, foundRay, eliminated, mirrored)
	rounded.require(t, pivotEnter, pivotLeave, pivotCross, pivotSwapUpper, foundRay)
	if exact[pivotSwapLower] != 0 {
		t.Errorf("an n-step vector led to the pivot (5.10)")
	}
	if rounded[fellBack] > 50 {
		t.Errorf("float64 failed on %d models", rounded[fellBack])
	}
}

// The pivot (5.10) needs a kernel vector v with vᵢ > 0 > vⱼ and pᵀv > 0. But
// (4.1) for all variables except j says that pᵀv ≤ 0. So it takes another p.
func TestSwapToTheLowerBound(t *testing.T) {
	p := shift(boxModel(t, "1; 1 1", "-3 -4", "-1 -1")).problem
	s := &solver{ctx: t.Context()}
	found, err := newExactWalk(s, p, numbers(t, "1 2")).run(s, p)
	if err != nil {
		t.Fatal(err)
	}
	s.events.require(t, pivotSwapLower)
	if result, err := s.finish(p, found, 0); err != nil || !result.Equal(rational.VectorOf(numbers(t, "0 4"))) {
		t.Errorf("got %v, %v, want (0, 4)", result, err)
	}
}

func TestKnownAnswers(t *testing.T) {
	for _, c := range []struct {
		name, triangle, costs, upper, x string
		depth                           int
		kind                            event
	}{
		{"interior", "2; 1 2", "-3 -3", "5 5", "1 1", 0, pivotEnter},
		{"upper bound", "2; 1 2", "-9 -3", "2 5", "2 1/2", 0, pivotLeave},
		{"linear", "0", "-1", "3", "3", 0, pivotCross},
		{"swap", "1; -1 1", "-2 1", "3 -1", "3 2", 0, pivotSwapUpper},
		{"Lemma 6.2 (a)", "1; -1 2; 0 1 2", "-1 0 0", "-1 -1 -1", "2 1 0", 0, eliminated},
		{"Lemma 6.2 (b)", "1; -1 2; 0 1 2", "-1 0 0", "1 -1 -1", "1 1/2 0", 0, mirrored},
		{"(7.3)", "3; 2 3; 2 2 3", "0 -5 -5", "-1 -1 -1", "0 1 1", 1, fixedLower},
		{"(7.4)", "3; 2 3; 2 2 3", "-8 -7 -7", "1 -1 -1", "1 1 1", 1, fixedUpper},
		{"(7.4) with its missing term", "3; 2 3; 2 2 3", "-7 -7 -7", "2 2 2", "1 1 1", 1, foundInterior},
	} {
		t.Run(c.name, func(t *testing.T) {
			solution := certified(t, boxModel(t, c.triangle, c.costs, c.upper), Options{Exact: true, Depth: c.depth})
			solution.events.require(t, c.kind)
			if x := solution.Certificate.Terms[1].X; !x.Equal(rational.VectorOf(numbers(t, c.x))) {
				t.Errorf("got %v, want %s", vectors.Entries(x), c.x)
			}
		})
	}
}

func TestBranchingSolvesEveryDepth(t *testing.T) {
	var events tally
	var needed [4]int
	interiorRays := 0
	for seed := range uint64(900) {
		m := GramBoxQP(3+int(seed%3), seed)
		opts := Options{Exact: seed%2 == 0}
		for ; opts.Depth < len(m.Columns)-2; opts.Depth++ {
			if _, err := Solve(t.Context(), m, opts); !errors.Is(err, ErrOutsideClass) {
				break
			}
		}
		solution := certified(t, m, opts)
		needed[opts.Depth]++
		events.add(solution.events)
		if solution.Certificate.Status == certify.Unbounded && solution.events[foundRay] == 0 {
			interiorRays++
		}
	}
	t.Log(needed, interiorRays, events)
	events.require(t, fixedLower, fixedUpper, foundInterior, foundRay)
	if min(needed[1], needed[2], needed[3], interiorRays) == 0 {
		t.Errorf("models by depth: %v, with %d rays inside the box; want some of each", needed, interiorRays)
	}
}

func TestFamiliesOfThePaper(t *testing.T) {
	unbounded := TridiagonalBoxQP(150, 1)
	for j := range unbounded.Columns {
		unbounded.Columns[j].Upper.Finite = false
	}
	for _, m := range []*model.Model{
		RandomBoxQP(120, 0.05, 1), RandomBoxQP(150, 0.9, 1), TridiagonalBoxQP(1000, 1), unbounded,
	} {
		exact, rounded := certified(t, m, Options{Exact: true}), certified(t, m, Options{})
		n := len(m.Columns)
		if max(exact.Pivots, rounded.Pivots) > 2*n || rounded.events[fellBack]+rounded.events[repaired] > 0 {
			t.Errorf("%d columns: the events were %v, and %v in float64", n, exact.events, rounded.events)
		}
		if !Promising(m) {
			t.Errorf("%d columns do not look promising", len(m.Columns))
		}
	}
}

func TestWhatFloat64GetsWrongIsMended(t *testing.T) {
	for _, c := range []struct {
		name, triangle, costs, upper string
		kind                         event
	}{
		{"near tie", "1; -1/2 1", "-1 0.49999999999999999999999", "-1 -1", repaired},
		{"nearly singular", "1; -1 1.00000000000000000000001", "-1 -1", "-1 -1", fellBack},
		{"underflow", "2e-400; 1e-400 2e-400", "-1e-400 -1e-400", "-1 -1", repaired},
		{"overflow", "2e400; 1e400 2e400", "-1e400 -1e400", "1e400 -1", repaired},
	} {
		t.Run(c.name, func(t *testing.T) {
			certified(t, boxModel(t, c.triangle, c.costs, c.upper), Options{}).events.require(t, c.kind)
		})
	}
}

func TestTentativeDeclinesWhereFloat64Fails(t *testing.T) {
	// A Laplacian that only a hair keeps from being singular.
	m := TridiagonalBoxQP(40, 1)
	for k := range m.Quadratic {
		q := &m.Quadratic[k]
		switch q.Value = rational.Int(2); {
		case q.I != q.J:
			q.Value = rational.Int(-1)
		case q.I == 0 || q.I == 39:
			q.Value = numbers(t, "1.00000000000000000000001")[0]
		}
		m.Columns[q.I].Cost, m.Columns[q.I].Upper.Finite = rational.Int(-1), false
	}
	certified(t, m, Options{}).events.require(t, fellBack)
	ctx, fallbacks := fallback.Record(t.Context())
	if _, err := Solve(ctx, m, Options{Tentative: true}); !errors.Is(err, ErrOutsideClass) {
		t.Errorf("got %v, want a refusal", err)
	}
	if got := fallbacks.Reasons(); !slices.Equal(got, []fallback.Reason{fallback.FloatPivoting}) {
		t.Errorf("the fallbacks are %v", got)
	}
}

func TestRefusalsSayWhy(t *testing.T) {
	withRow, withFree := boxModel(t, "1", "1", "1"), boxModel(t, "1", "1", "1")
	withRow.Rows, withFree.Columns[0].Bounds = []model.Row{{Name: "budget"}}, model.Bounds{}
	full := boxModel(t, "1; 1 1; 1 1 1; 1 1 1 1", "1 1 1 1", "1 1 1 1")
	for _, c := range []struct {
		m      *model.Model
		depth  int
		reason string
	}{
		{withRow, 0, `the row "budget"`},
		{withFree, 0, `"x1" has no lower bound`},
		{full, 0, `4 columns that Q connects to "x1" is not positive semidefinite`},
		{full, 1, "leaving out 1 of them"},
	} {
		_, err := Solve(t.Context(), c.m, Options{Depth: c.depth})
		if !errors.Is(err, ErrOutsideClass) || !strings.Contains(err.Error(), c.reason) || Promising(c.m) {
			t.Errorf("got %v, promising %v; want a refusal with %q", err, Promising(c.m), c.reason)
		}
	}
}

func TestEdgeCases(t *testing.T) {
	crossed := boxModel(t, "1", "1", "1")
	crossed.Columns[0].Lower.Value = rational.Int(2)
	for want, m := range map[certify.Status]*model.Model{
		certify.Optimal: {}, certify.Infeasible: crossed, certify.Unbounded: boxModel(t, "0", "-1", "-1"),
	} {
		if got := certified(t, m, Options{}).Certificate.Status; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSolveReturnsTheCauseOfItsContext(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cause := errors.New("enough")
	cancel(cause)
	if _, err := Solve(ctx, RandomBoxQP(30, 0.5, 1), Options{}); !errors.Is(err, cause) {
		t.Errorf("got %v, want %v", err, cause)
	}
}
