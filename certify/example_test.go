package certify_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Minimise x subject to 3x ≥ 1. The optimum 1/3 is proved by the dual value 1/3.
func Example() {
	m := &model.Model{
		Columns: []model.Column{{Name: "x", Cost: rational.Int(1), Entries: []model.Entry{{Row: 0, Value: rational.Int(3)}}}},
		Rows:    []model.Row{{Name: "need", Bounds: model.AtLeast(rational.Int(1))}},
	}
	c, err := certify.Read(strings.NewReader(`{
		"format": "uso-exact/1", "status": "optimal", "proves": "answer", "objective": "1/3",
		"terms": [{"power": -1}, {"power": 0, "denominator": "3", "x": {"x": "1"}, "y": {"need": "1"}}]
	}`), m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(certify.Check(context.Background(), m, c))

	m.Rows[0].Bounds = model.AtLeast(rational.Int(2))
	fmt.Println(certify.Check(context.Background(), m, c))
	// Output:
	// <nil>
	// row "need": breaks its lower bound
}

// The objective xy is not convex, and the rejection holds a direction that shows it.
func ExampleCheckConvexity() {
	m := &model.Model{
		Columns:   []model.Column{{Name: "x"}, {Name: "y"}},
		Quadratic: []model.QuadraticEntry{{I: 0, J: 1, Value: rational.Int(1)}},
	}
	err := certify.CheckConvexity(context.Background(), m, nil)
	if rejection, ok := errors.AsType[*certify.Rejection](err); ok {
		fmt.Println(rejection.Direction)
	}
	// Output: [-1 1]
}

func ExampleParseLevel() {
	level, err := certify.ParseLevel("shortest")
	fmt.Println(level > certify.Answer, err)
	// Output: true <nil>
}
