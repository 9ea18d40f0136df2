package cube_test

import (
	"context"
	"fmt"
	"log"
	"strings"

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

func ExampleFull() {
	vertex := cube.SetOf(0, 2)
	fmt.Println("the antipode of", vertex, "in the 4-cube is", vertex.Xor(cube.Full(4)))
	// Output: the antipode of 5 in the 4-cube is 10
}

func ExamplePicture() {
	o, err := cube.Parse("[1 0]")
	if err != nil || o.Dimension() > cube.MaxPictureDimension {
		log.Fatal("there is nothing to draw: ", err)
	}
	var dot strings.Builder
	if err := (cube.Picture{Orientation: o, Names: []string{"x"}}).WriteDot(&dot); err != nil {
		log.Fatal(err)
	}
	fmt.Println("has the edge to the sink:", strings.Contains(dot.String(), "0 -> 1"))
	// Output: has the edge to the sink: true
}
