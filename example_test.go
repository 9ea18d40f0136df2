package uso_test

import (
	"context"
	"fmt"
	"log"

	"github.com/uso-exact/uso"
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
