// This file is the arithmetic of bounds.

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

// Shifted returns b with a number added to both sides.
func Shifted(b model.Bounds, by rational.Number) model.Bounds {
	return model.Bounds{Lower: plus(b.Lower, by), Upper: plus(b.Upper, by)}
}

func plus(b model.Bound, v rational.Number) model.Bound {
	if !b.Finite {
		return model.Bound{}
	}
	return model.Bound{Value: b.Value.Add(v), Finite: true}
}

// scaled returns the bounds of a value times a factor that is not 0.
func scaled(b model.Bounds, factor rational.Number) model.Bounds {
	b.Lower.Value, b.Upper.Value = b.Lower.Value.Mul(factor), b.Upper.Value.Mul(factor)
	if factor.Sign() < 0 {
		b.Lower, b.Upper = b.Upper, b.Lower
	}
	return b
}

// Within returns the tighter of each side of a and b.
func Within(a, b model.Bounds) model.Bounds {
	if b.Lower.Finite && (!a.Lower.Finite || b.Lower.Value.Cmp(a.Lower.Value) > 0) {
		a.Lower = b.Lower
	}
	if b.Upper.Finite && (!a.Upper.Finite || b.Upper.Value.Cmp(a.Upper.Value) < 0) {
		a.Upper = b.Upper
	}
	return a
}

// Homogeneous returns b with its finite sides at 0, which are the bounds of a ray.
func Homogeneous(b model.Bounds) model.Bounds {
	return model.Bounds{Lower: model.Bound{Finite: b.Lower.Finite}, Upper: model.Bound{Finite: b.Upper.Finite}}
}

// MultiplierSigns returns the bounds of a multiplier that may act on the finite sides of b.
func MultiplierSigns(b model.Bounds) model.Bounds {
	return model.Bounds{Lower: model.Bound{Finite: !b.Upper.Finite}, Upper: model.Bound{Finite: !b.Lower.Finite}}
}
