package cube_test

import (
	"context"
	"fmt"
	"log"

	"github.com/uso-exact/uso/cube"
)

func ExampleOrientation() {
	o, err := cube.Parse("[5 4 2 7 0 3 6 1]")
	if err != nil {
		log.Fatal(err)
	}
	bad, _ := o.BadFace()
	fmt.Println("USO:", bad == nil, "sinks:", o.Sinks(), "cycle:", o.Cycle())
	// Output: USO: true sinks: [4] cycle: [0 1 5 7 6 2]
}

func ExampleIsomorphism() {
	a, err := cube.New([]int{0, 1, 3, 2})
	if err != nil {
		log.Fatal(err)
	}
	b, err := cube.New([]int{1, 0, 2, 3})
	if err != nil {
		log.Fatal(err)
	}
	symmetry, err := cube.Isomorphism(context.Background(), a, b)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("directions", symmetry.Directions, "mirrored in", symmetry.Mirror)
	// Output: directions [0 1] mirrored in 1
}
