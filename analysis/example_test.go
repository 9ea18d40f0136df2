package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/model"
)

func ExampleFindDependence() {
	var b model.Builder
	b.Column("x", 0, 0, nil)
	b.Column("y", 0, 0, nil)
	b.Row("sum", 1, model.Terms{"x": 1, "y": 1}, 1)
	b.Row("twice", 3, model.Terms{"x": 2, "y": 2}, 3)
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	d, err := analysis.FindDependence(context.Background(), m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("rank:", d.Rank, "contradiction:", d.Equations[0].Contradicts)
	// Output: rank: 1 contradiction: true
}

// The objective xy is far from convex, so no repair applies unasked.
func ExampleMeasureDefect() {
	var b model.Builder
	b.Column("x", 0, 0, 1)
	b.Column("y", 0, 0, 1)
	b.Product(1, "x", "y")
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	_, err = uso.Solve(ctx, m, uso.Options{})
	if refusal, ok := errors.AsType[*uso.NonConvexError](err); ok {
		defect := analysis.MeasureDefect(ctx, m, refusal.Direction)
		fmt.Println("share:", defect.Share(), "rounding:", defect.IsRounding(), "limit:", defect.SufficientLimit())
	}
	_, err = analysis.Repair(ctx, m, analysis.RepairOptions{})
	fmt.Println("beyond repair:", errors.Is(err, analysis.ErrBeyondRepair))
	// Output:
	// share: 1 rounding: false limit: 2
	// beyond repair: true
}
