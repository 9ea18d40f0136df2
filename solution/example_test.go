package solution_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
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
	// Output: wrong duals: column x has the reduced cost -0.5 but no upper bound
}

func ExampleCheckFiles() {
	file, err := solution.ReadFile("testdata/sense.clp.sol", solution.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	judgement, err := solution.CheckFiles(context.Background(), solution.Request{
		Files:     []*solution.File{file},
		Tolerance: rational.MustParse("1e-6"),
		ReadModel: func(options modelfile.Options) (*modelfile.Document, error) {
			return modelfile.ReadDocumentFile("testdata/sense.mps", options)
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s's answer is %s\n", file.Dialect(), judgement.Verdict) // Clp has ignored the model's sense
	// Output: clp's answer is suboptimal
}

// Another solver's rounded point is a good start for an exact solve.
func ExampleFile_Start() {
	m := thirds()
	file, err := solution.Read(strings.NewReader("x 0.333333333333"), "answer.txt", solution.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	start, err := file.Start(&modelfile.Document{Model: m})
	if err != nil {
		log.Fatal(err)
	}
	result, err := uso.Solve(context.Background(), m, uso.Options{Start: start})
	if err != nil {
		log.Fatal(err)
	}
	if err := solution.WriteMPSBasis(os.Stdout, m, result.Basis); err != nil {
		log.Fatal(err)
	}
	// Output:
	// NAME          BASIS
	//  XL x         need
	// ENDATA
}
