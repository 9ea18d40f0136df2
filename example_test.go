package uso_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

func ExampleSolve() {
	m, err := modelfile.ReadFile("examples/degenerate.mps", modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := uso.Solve(context.Background(), m, uso.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, "proved to the level", result.Proved)
	fmt.Println(m.Columns[0].Name, "=", result.X.At(0))
	fmt.Println("shadow price of", m.Rows[0].Name, "=", result.Duals.At(0))
	// Output:
	// optimal 18 proved to the level sink
	// north_harbour = 35/4
	// shadow price of north_mill = 4/25
}

// Under a deadline, Solve may return both an error and the best result proved so far.
func ExampleSolve_deadline() {
	m, err := modelfile.ReadFile("examples/degenerate.mps", modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := uso.Solve(ctx, m, uso.Options{})
	switch {
	case result == nil:
		fmt.Println("nothing is proved:", err)
	case errors.Is(err, context.DeadlineExceeded):
		fmt.Println(result.Status, "but proved only to the level", result.Proved)
	default:
		fmt.Println(result.Status)
	}
	// Output: optimal
}

func ExampleSolve_infeasible() {
	var b model.Builder
	b.Column("x", 1, nil, nil)
	b.Row("high", 3, model.Terms{"x": 1}, nil)
	b.Row("low", nil, model.Terms{"x": 1}, 2)
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	result, err := uso.Solve(context.Background(), m, uso.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status)
	for i, row := range m.Rows {
		fmt.Println("move", row.Name, "by", result.RowShift.At(i))
	}
	// Output:
	// infeasible
	// move high by -1/2
	// move low by 1/2
}
