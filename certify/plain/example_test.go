package plain_test

import (
	"context"
	"fmt"
	"log"

	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/rational"
)

// Adding 1/4 to each row and to each column of the zero matrix makes it doubly stochastic.
func ExampleCheckProjection() {
	g := [][]rational.Number{make([]rational.Number, 2), make([]rational.Number, 2)}
	quarter := rational.New(1, 4)
	p, err := plain.CheckProjection(context.Background(), g, rational.VectorOf([]rational.Number{quarter, quarter, quarter, quarter}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Row(0), p.SquaredDistance)
	// Output: [1/2 1/2] 1
}
