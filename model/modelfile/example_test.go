package modelfile_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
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

// A document tells what the model does not: here, which columns are integer and which rows have no name.
func ExampleReadDocument() {
	const text = "Maximize\n x + y\nSubject To\n x + 2 y <= 8\nGenerals\n y\nEnd"
	d, err := modelfile.ReadDocument(strings.NewReader(text), "plan.lp", modelfile.Options{KeepIntegers: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Model.Columns[d.Integers[0]].Name, d.Model.Rows[d.UnnamedRows[0]].Name)
	// Output: y c1
}

// Another solver's answer to a file that we wrote uses these names.
func ExampleAsWritten() {
	m := &model.Model{Constant: rational.Int(5), Columns: []model.Column{{Name: "oak desk"}}}
	for _, column := range modelfile.AsWritten(m, modelfile.MPS).Columns {
		fmt.Println(column.Name)
	}
	// Output:
	// oak_desk
	// ~constant
}
