package modelmath

import (
	"math"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Shifted returns b with a number added to both sides.
func Shifted(b model.Bounds, by rational.Number) model.Bounds {
	return model.Bounds{Lower: Plus(b.Lower, by), Upper: Plus(b.Upper, by)}
}

// Plus returns b with a number added, if it is finite.
func Plus(b model.Bound, v rational.Number) model.Bound {
	if !b.Finite {
		return model.Bound{}
	}
	return model.Bound{Value: b.Value.Add(v), Finite: true}
}

// Scaled returns the bounds of a value times a factor that is not 0.
func Scaled(b model.Bounds, factor rational.Number) model.Bounds {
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

// Side returns the bound that a multiplier of this sign acts on: the upper one for a negative sign.
func Side(b model.Bounds, sign int) model.Bound {
	if sign < 0 {
		return b.Upper
	}
	return b.Lower
}

// Floats returns the two sides as round gives them, and an infinity for one that is missing.
func Floats(b model.Bounds, round func(rational.Number) float64) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if b.Lower.Finite {
		lower = round(b.Lower.Value)
	}
	if b.Upper.Finite {
		upper = round(b.Upper.Value)
	}
	return lower, upper
}
