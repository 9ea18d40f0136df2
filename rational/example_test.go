package rational_test

import (
	"fmt"
	"math/big"

	"github.com/uso-exact/uso/rational"
)

func ExampleNumber() {
	sum := rational.MustParse("0.1").Add(rational.New(1, 3))
	fmt.Println(sum, sum.Decimal(6))
	// Output: 13/30 0.433333
}

func ExampleParse() {
	fmt.Println(rational.Parse("2.5e-3"))
	_, err := rational.Parse("1,5")
	fmt.Println(err)
	// Output:
	// 1/400 <nil>
	// "1,5": not a number
}

func ExampleVectorOf() {
	v := rational.VectorOf([]rational.Number{rational.New(1, 2), rational.New(-2, 3)})
	fmt.Println(&v.Num[0], &v.Num[1], "over", v.Den)
	fmt.Println(v, v.At(1))
	// Output:
	// 3 -4 over 6
	// [1/2 -2/3] -2/3
}

func ExampleFromFraction() {
	fmt.Println(rational.FromFraction(big.NewInt(6), big.NewInt(-4)))
	// Output: -3/2
}
