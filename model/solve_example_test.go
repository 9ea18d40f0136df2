package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

// Build a model, solve it, and check the proof.
func Example() {
	var b model.Builder
	b.Maximize()
	b.Column("x", 1, 0, nil)
	b.Column("y", 1, 0, nil)
	b.Row("budget", nil, model.Terms{"x": 3, "y": 3}, "0.1")
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	result, err := uso.Solve(context.Background(), m, uso.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, "at", result.X.At(0), result.X.At(1))
	fmt.Println("verified:", certify.Check(context.Background(), m, result.Certificate) == nil)
	// Output:
	// optimal 1/30 at 1/60 1/60
	// verified: true
}
