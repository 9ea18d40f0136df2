package uso_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// solveText solves a model that is given in the LP format.
func solveText(text string) (*model.Model, *uso.Result) {
	m, err := modelfile.Read(strings.NewReader(text), "example", modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := uso.Solve(context.Background(), m, uso.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return m, result
}

const workshop = `Maximize
 profit: 3 tables + 2 chairs
Subject To
 wood: 2 tables + chairs <= 10
 hours: tables + chairs <= 12
End`

func ExampleResult_Farkas() {
	m, result := solveText("Minimize\n x\nSubject To\n high: x >= 3\n low: x <= 2\nEnd")
	fmt.Println("weights:", result.Farkas())
	fmt.Println("some row must move by", result.LeastShift(m))
	// Output:
	// weights: [1/2 -1/2]
	// some row must move by 1/2
}

func ExampleResult_CostChange() {
	m, result := solveText("Maximize\n 3 x - y\nSubject To\n x - y <= 1\nEnd")
	fmt.Println(result.Status, result.CostChange(m))
	// Output: unbounded [-1 -1]
}

func ExampleVerify() {
	m, result := solveText(workshop)
	compact := result.Compact(m)
	full, err := uso.Verify(context.Background(), m, compact, uso.VerifyOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(full.Status, full.Objective)

	compact.Objective = rational.Int(21)
	_, err = uso.Verify(context.Background(), m, compact, uso.VerifyOptions{})
	fmt.Println(err)
	// Output:
	// optimal 20
	// the objective is not the optimal value, which is about 20
}

func ExampleVerifyOptimum() {
	m, _ := solveText(workshop)
	pair := func(a, b int64) rational.Vector {
		return rational.VectorOf([]rational.Number{rational.Int(a), rational.Int(b)})
	}
	for _, x := range []rational.Vector{pair(0, 10), pair(5, 0)} {
		_, err := uso.VerifyOptimum(context.Background(), m, rational.Int(20), x, pair(2, 0))
		fmt.Println(x, "is optimal:", err == nil)
	}
	// Output:
	// [0 10] is optimal: true
	// [5 0] is optimal: false
}
