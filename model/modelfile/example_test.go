package modelfile_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/uso-exact/uso/model/modelfile"
)

func ExampleRead() {
	const text = `Maximize
 profit: 0.1 x + 1/3 y
Subject To
 hours: x + 2 y <= 8
End`
	m, err := modelfile.Read(strings.NewReader(text), "plan.lp", modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, column := range m.Columns {
		fmt.Println(column.Name, column.Cost)
	}
	// Output:
	// x 1/10
	// y 1/3
}

func ExampleWrite() {
	m, err := modelfile.ReadFile("testdata/plan.mps", modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := modelfile.Write(os.Stdout, m, modelfile.LP, nil); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ Problem name: plan
	// Minimize
	//  cost: - 0.5 w - 3 x - 2 y + 4 z + 0 ~r_2
	// Subject To
	//  cap: + w + 3 x + 2 y <= 12.5
	//  band: + x + y - z - ~r_2 = -2
	//  mix: + x - y + 0.001 z = 1
	// Bounds
	//  -inf <= w <= -1
	//  0 <= x <= 4
	//  -5 <= y <= 5
	//  z free
	//  0 <= ~r_2 <= 8
	// End
}
