package fuzz_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/uso-exact/uso/fuzz"
)

// simplex wraps the solver under test, here gonum's.
func simplex(_ context.Context, p *fuzz.Problem) (fuzz.Answer, error) {
	a := mat.NewDense(len(p.A), len(p.C), slices.Concat(p.A...))
	objective, x, err := lp.Simplex(p.C, a, p.RowLower, 1e-10, nil)
	switch {
	case errors.Is(err, lp.ErrInfeasible):
		return fuzz.Answer{Status: fuzz.Infeasible}, nil
	case errors.Is(err, lp.ErrUnbounded):
		return fuzz.Answer{Status: fuzz.Unbounded}, nil
	}
	return fuzz.Answer{Status: fuzz.Optimal, Objective: objective, X: x}, err
}

// In a test, call fuzz.Test(t, simplex, options) or fuzz.Fuzz(f, simplex, options) instead.
func Example() {
	options := fuzz.Options{Count: 20, Families: []string{"dual-degenerate"}, Rows: 2, Columns: 4, StandardForm: true}
	findings, err := fuzz.Run(context.Background(), simplex, options)
	fmt.Println(len(findings), err)
	// Output: 0 <nil>
}

// A finding comes with the plainest problem that still shows it.
func ExampleRun() {
	pessimist := func(context.Context, *fuzz.Problem) (fuzz.Answer, error) {
		return fuzz.Answer{Status: fuzz.Infeasible}, nil
	}
	findings, err := fuzz.Run(context.Background(), pessimist, fuzz.Options{Count: 10, Families: []string{"klee-minty"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(findings[0])
	// Output:
	// wrong status: says infeasible, is optimal
	// problem: {C:[0] Q:[] A:[[0]] RowLower:[-Inf] RowUpper:[0] Lower:[0] Upper:[+Inf]}
	// proved: optimal, objective 0
	// solver:
	// # status: infeasible
}
