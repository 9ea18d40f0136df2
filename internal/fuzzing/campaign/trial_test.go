package campaign

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func testerOf(solver *target.Target) Tester {
	return Tester{solver, Tolerance{Size: rational.MustParse("1e-6")}, time.Minute}
}

func TestClasses(t *testing.T) {
	optimal := func(objective float64, x ...float64) target.Answer {
		return target.Answer{Status: certify.Optimal, Objective: objective, X: x}
	}
	infeasible, unbounded := target.Answer{Status: certify.Infeasible}, target.Answer{Status: certify.Unbounded}
	for _, c := range []struct {
		objective, rows string
		answer          target.Answer
		want            Class
	}{
		{"x", "x >= 1", optimal(1, 1), Agreed},
		{"x", "x >= 1", optimal(0.9999999, 0.9999999), Agreed},
		{"x", "x >= 1", optimal(0.999, 0.999), InfeasiblePoint},
		{"x", "x >= -1", optimal(-1, -1), InfeasiblePoint},
		{"x", "x >= 1", optimal(1.001, 1.001), WrongObjective},
		{"x", "x >= 1", optimal(2, 1), WrongObjective},
		{"x", "x >= 1", infeasible, WrongStatus},
		{"x", "x >= 1", unbounded, WrongStatus},
		{"x", "x >= 1", optimal(1), Crash},
		{"x", "x >= 1", target.Answer{}, GaveUp},
		{"0 x + 0 y", "1e6 x - 1e6 y = 0", optimal(0, 1, 1+1e-9), Tolerated},
		{"-1e-7 x", "x <= 1e6", optimal(0, 0), Tolerated},
		{"-1e-5 x", "x <= 1e6", optimal(0, 0), WrongObjective},
		{"x", "x <= -1e-7", infeasible, Agreed},
		{"x", "x <= -1e-7", optimal(0, 0), Tolerated},
		{"x", "x <= -1e-4", optimal(0, 0), WrongStatus},
		{"x", "x <= -1", unbounded, WrongStatus},
		{"x - y", "x <= -1", unbounded, WrongStatus},
		{"x - y", "x <= -1e-7", unbounded, Tolerated},
		{"-1e-7 x", "x >= 0", optimal(0, 0), Tolerated},
		{"-1e-4 x", "x >= 0", optimal(0, 0), WrongStatus},
		{"-1e-7 x", "x >= 0", infeasible, WrongStatus},
	} {
		m, err := modelfile.Read(strings.NewReader("Minimize\n obj: "+c.objective+"\nSubject To\n r: "+c.rows+"\nEnd"), "test", modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		solver := target.Function(func(context.Context, *target.Problem) (target.Answer, error) {
			if c.answer.Status == "" {
				return c.answer, errors.New("singular basis")
			}
			return c.answer, nil
		})
		if result, err := testerOf(solver).Try(t.Context(), m); err != nil || result.Class != c.want {
			t.Errorf("%+v: got %s, %v", c, result.Title(), err)
		}
	}
}

func TestShrinkingLeavesOnlyTheTrigger(t *testing.T) {
	solver := target.Function(func(_ context.Context, d *target.Problem) (target.Answer, error) {
		if slices.Max(slices.Concat(d.A...)) >= 2 {
			panic("large entry")
		}
		return target.Answer{}, errors.New("gives up")
	})
	generator, err := generate.New(generate.Options{Families: []string{"qp-rank-deficient"}, Rows: 6, Columns: 10})
	if err != nil {
		t.Fatal(err)
	}
	tester := testerOf(solver)
	found, err := tester.Try(t.Context(), generator.Case(0).Model)
	if err != nil || found.Title() != "crash: panic: large entry" {
		t.Fatalf("got %+v, %v", found, err)
	}
	shrunk, err := tester.Shrink(t.Context(), found)
	if err != nil {
		t.Fatal(err)
	}
	nonzeros := 0
	generate.EachNumber(shrunk.Model, func(_ generate.Item, x *rational.Number) { nonzeros += x.Abs().Sign() })
	if shrunk.Symptom != found.Symptom || len(shrunk.Model.Rows) != 1 || len(shrunk.Model.Columns) != 1 || nonzeros != 1 {
		t.Errorf("got %+v", target.NewProblem(shrunk.Model))
	}
}

func TestOwnSolverRaisesNoAlarm(t *testing.T) {
	solver, targetErr := target.Named(t.Context(), "uso-exact", nil)
	generator, err := generate.New(generate.Options{Seed: 99, Quadratic: true})
	if err = errors.Join(targetErr, err); err != nil {
		t.Fatal(err)
	}
	tester := testerOf(solver)
	for index := range uint64(300) {
		if result, err := tester.Try(t.Context(), generator.Case(index).Model); err != nil || result.Class != Agreed {
			t.Errorf("case %d: %+v, %v", index, result, err)
		}
	}
}

func TestShrinkingKeepsStandardForm(t *testing.T) {
	solver := target.Function(func(context.Context, *target.Problem) (target.Answer, error) {
		return target.Answer{Status: certify.Unbounded}, nil
	})
	solver.Needs.Standard = true
	generator, err := generate.New(generate.Options{Families: []string{"hilbert"}})
	if err != nil {
		t.Fatal(err)
	}
	tester := testerOf(solver)
	for index := range uint64(5) {
		result, err := tester.Try(t.Context(), tester.adapt(generator.Case(index).Model))
		if err == nil {
			result, err = tester.Shrink(t.Context(), result)
		}
		if err != nil || result.Class != WrongStatus || len(result.Model.Rows) != 1 || len(result.Model.Columns) != 1 {
			t.Errorf("case %d: got %+v, %v", index, result, err)
		}
	}
}
