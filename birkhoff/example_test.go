package birkhoff_test

import (
	"context"
	"fmt"
	"log"

	"github.com/uso-exact/uso/birkhoff"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

func ExampleProject() {
	p, err := birkhoff.Project(context.Background(), [][]rational.Number{
		{rational.Int(1), rational.New(1, 2)},
		{rational.Int(0), rational.New(1, 3)},
	}, certify.Answer)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.X.At(0), p.X.At(1))
	fmt.Println(p.X.At(2), p.X.At(3))
	fmt.Println("squared distance:", p.SquaredDistance)
	for weight, permutation := range p.Decompose() {
		fmt.Println(weight, "of", permutation)
	}
	// Output:
	// 17/24 7/24
	// 7/24 17/24
	// squared distance: 17/48
	// 17/24 of [0 1]
	// 7/24 of [1 0]
}
