package model_test

import (
	"fmt"
	"log"
	"math/big"
	"os"

	"gonum.org/v1/gonum/mat"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func ExampleBuilder() {
	var b model.Builder
	b.Maximize()
	b.Column("x", 3, 0, nil) // cost 3, x ≥ 0
	b.Column("y", "0.1", 0, big.NewRat(5, 2))
	b.Row("hours", nil, model.Terms{"x": 2, "y": "1/3"}, 8)
	b.Product(-1, "x", "x")
	show(b.Model())
	// Output:
	// Maximize
	//  obj: + 3 x + 0.1 y + [ - 2 x ^ 2 ] / 2
	// Subject To
	//  hours: + 2 x + 1/3 y <= 8
	// Bounds
	//  0 <= y <= 2.5
	// End
}

// Minimise cᵀx subject to Ax = b and x ≥ 0, with A from gonum.
func ExampleBuilder_Rows() {
	c, rhs := []float64{-1, -2, 0}, []float64{4, 9}
	a := mat.NewDense(2, 3, []float64{
		-1, 2, 1,
		3, 0.5, 0,
	})
	var b model.Builder
	b.Columns("x", c, 0, nil)
	b.Rows("r", rhs, a, rhs)
	show(b.Model())
	// Output:
	// Minimize
	//  obj: - x1 - 2 x2 + 0 x3
	// Subject To
	//  r1: - x1 + 2 x2 + x3 = 4
	//  r2: + 3 x1 + 0.5 x2 = 9
	// End
}

// Minimise cᵀx + ½xᵀQx subject to Ax ≤ b and x ≥ 0, from slices and triplets.
func ExampleSparse() {
	var b model.Builder
	b.Columns("x", []float64{-1, -2}, 0, nil)
	b.Rows("r", nil, model.Dense{{1, 1}, {1, -0.5}}, []float64{4, 1})
	b.Quadratic(model.Sparse{Rows: 2, Columns: 2, Triplets: []model.Triplet{{Row: 1, Column: 1, Value: 3}}})
	show(b.Model())
	// Output:
	// Minimize
	//  obj: - x1 - 2 x2 + [ + 3 x2 ^ 2 ] / 2
	// Subject To
	//  r1: + x1 + x2 <= 4
	//  r2: + x1 - 0.5 x2 <= 1
	// End
}

func show(m *model.Model, err error) {
	if err == nil {
		err = modelfile.Write(os.Stdout, m, modelfile.LP, nil)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func ExampleBounds() {
	one, two := rational.Int(1), rational.Int(2)
	fmt.Println(model.Between(two, one).IsCrossed(), model.AtMost(two).Lower.Finite)
	// Output: true false
}
