package face

import (
	"math/big"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func atZero() model.Bounds { return model.Exactly(rational.Number{}) }

// IsTight reports whether entry k of v lies on the bound. It takes no gcd.
func IsTight(v rational.Vector, k int, b model.Bound) bool {
	return b.Finite && b.Value.Sign() == v.Num[k].Sign() && gap(v, k, b.Value).Sign() == 0
}

// gap returns the bound less entry k of v, times the denominators of both.
func gap(v rational.Vector, k int, bound rational.Number) *big.Int {
	left, right := bound.Num(new(big.Int)), bound.Den(new(big.Int))
	return left.Sub(left.Mul(left, v.Den), right.Mul(right, &v.Num[k]))
}
