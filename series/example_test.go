package series_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/series"
)

// The model is unbounded, so the series at its sink has a pole: the ray.
func Example() {
	ctx := context.Background()
	m, err := modelfile.Read(strings.NewReader("Maximize\n x1 + x2\nSubject To\n x1 - x2 = 1\nEnd\n"), "example", modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	system, err := series.New(ctx, m)
	if err != nil {
		log.Fatal(err)
	}
	vertex := certify.Vertex{Columns: []model.Sides{model.LowerSide, model.LowerSide}, Rows: []model.Sides{0}}

	expansion, err := system.Expand(ctx, vertex)
	if err != nil {
		log.Fatal(err)
	}
	for power := -1; power <= 2; power++ {
		term, err := expansion.Term(ctx, power)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("power %d: x = (%v, %v)\n", power, term.X.At(0), term.X.At(1))
	}

	functions, err := system.Functions(ctx, vertex)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("x2 =", functions.X[1])
	// Output:
	// power -1: x = (1, 1)
	// power 0: x = (1/2, -1/2)
	// power 1: x = (0, 0)
	// power 2: x = (-1/4, 1/4)
	// x2 = (2 - ε + ε^2)/(2ε + ε^3)
}

func ExampleErrNoCube() {
	var b model.Builder
	b.Column("x", 0, 0, 1)
	b.Product(-1, "x", "x")
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	_, err = series.New(context.Background(), m)
	fmt.Println(errors.Is(err, series.ErrNoCube), errors.Is(err, series.ErrTooLarge))
	// Output: true false
}
