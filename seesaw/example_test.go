package seesaw_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/seesaw"
)

func ExampleFind() {
	o, err := cube.Parse("[5 4 2 7 0 3 6 1]")
	if err != nil {
		log.Fatal(err)
	}
	found, err := seesaw.Find(context.Background(), o, seesaw.Options{
		Trace: func(vertex, outmap cube.Set) { fmt.Println("vertex", vertex, "has the outmap", outmap) },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("sink", found.Sink, "after", found.Evaluations, "evaluations")
	// Output:
	// vertex 0 has the outmap 5
	// vertex 7 has the outmap 1
	// vertex 4 has the outmap 0
	// sink 4 after 3 evaluations
}

// kleeMinty is the cube whose directed Hamiltonian path is the Gray code.
type kleeMinty int

func (n kleeMinty) Dimension() int { return int(n) }

func (kleeMinty) Outmap(_ context.Context, vertex cube.Set) (cube.Set, error) {
	var outmap uint64
	for rest := vertex.Bits(); rest != 0; rest >>= 1 {
		outmap ^= rest
	}
	return cube.FromBits(outmap), nil
}

// Any type with the two methods of cube.Oracle can be searched.
func ExampleFind_ownOracle() {
	for _, rule := range []seesaw.Rule{seesaw.LeastIndex, seesaw.Improved} {
		opts := seesaw.Options{Rule: rule, Start: cube.SetOf(9)}
		found, err := seesaw.Find(context.Background(), kleeMinty(10), opts)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(rule, found.Evaluations)
	}
	// Output:
	// least-index 1024
	// improved 50
}

// A cycle has no sink, and every rule notices that.
func ExampleRules() {
	o, err := cube.Parse("[1 2 2 1]")
	if err != nil {
		log.Fatal(err)
	}
	for _, rule := range seesaw.Rules() {
		_, err := seesaw.Find(context.Background(), o, seesaw.Options{Rule: rule})
		fmt.Println(rule, errors.Is(err, seesaw.ErrNotUSO))
	}
	// Output:
	// improved true
	// fibonacci true
	// product true
	// bottom-antipodal true
	// random-edge true
	// least-index true
}
