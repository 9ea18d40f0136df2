package solution_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

// thirds is: minimise x subject to 3x ≥ 1.
func thirds() *model.Model {
	var b model.Builder
	b.Column("x", 1, 0, nil)
	b.Row("need", 1, model.Terms{"x": 3}, nil)
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	return m
}

func ExampleCheck() {
	m := thirds()
	options := solution.Options{Tolerance: rational.MustParse("1e-6")}
	for _, x := range []float64{1.0 / 3, 0.33} {
		point, err := solution.Floats([]float64{x})
		if err != nil {
			log.Fatal(err)
		}
		report, err := solution.Check(context.Background(), m, &solution.Solution{X: point}, options)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s [%s]\n", report.Verdict, report.Reason)
		options.Certificate = report.Certificate // so the model is solved only once
	}
	// Output:
	// optimal within tolerance []
	// infeasible point [row need is 0.01 below its lower bound]
}

func ExampleRead() {
	m := thirds()
	text := `{"status": "optimal", "x": ["1/3"], "duals": [0.5]}`
	file, err := solution.Read(strings.NewReader(text), "answer.json", solution.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	answer, err := file.Parse(m)
	if err != nil {
		log.Fatal(err)
	}
	report, err := solution.Check(context.Background(), m, answer, solution.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %s\n", report.Verdict, report.Reason)
	// Output: wrong duals: column x has the reduced cost -0.5, of the wrong sign: when minimising, it can be negative only with an upper bound
}
