package oracle_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/oracle"
)

// Two terms of the series do not make a unique sink orientation of Jaggi's LP (3.23).
func Example() {
	const text = `Maximize
 -18 x1 - 4 x2 + 21 x3
Subject To
 18 x1 + 4 x2 - 21 x3 = 21
 -7 x1 - 21 x2 + 31 x3 = -31
End`
	ctx := context.Background()
	m, err := modelfile.Read(strings.NewReader(text), "example", modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	limit, err := oracle.New(ctx, m)
	if err != nil {
		log.Fatal(err)
	}
	for _, o := range []cube.Oracle{limit, limit.CutAfter(0)} {
		orientation, err := cube.Tabulate(ctx, o)
		if err != nil {
			log.Fatal(err)
		}
		bad, _ := orientation.BadFace()
		fmt.Println(orientation, "USO:", bad == nil)
	}
	// Output:
	// [3 2 1 0 6 7 5 4] USO: true
	// [3 2 1 0 4 7 7 4] USO: false
}
