package model

import "github.com/uso-exact/uso/rational"

// A Bound is one side of a column or row. The zero value is no bound.
type Bound struct {
	Value  rational.Number // ignored unless Finite
	Finite bool
}

// Bounds are the two sides of a column or row. The zero value is free. A
// lower bound above the upper one is allowed, and makes the model infeasible.
type Bounds struct {
	Lower, Upper Bound
}

// AtLeast returns the bounds [lower, ∞).
func AtLeast(lower rational.Number) Bounds { return Bounds{Lower: Bound{lower, true}} }

// AtMost returns the bounds (-∞, upper].
func AtMost(upper rational.Number) Bounds { return Bounds{Upper: Bound{upper, true}} }

// Between returns the bounds [lower, upper].
func Between(lower, upper rational.Number) Bounds {
	return Bounds{Bound{lower, true}, Bound{upper, true}}
}

// Exactly returns the bounds [value, value].
func Exactly(value rational.Number) Bounds { return Between(value, value) }

// IsFixed reports whether both sides are finite and equal.
func (b Bounds) IsFixed() bool {
	return b.Lower.Finite && b.Upper.Finite && b.Lower.Value.Equal(b.Upper.Value)
}

// IsCrossed reports whether the lower bound is above the upper one.
func (b Bounds) IsCrossed() bool {
	return b.Lower.Finite && b.Upper.Finite && b.Lower.Value.Cmp(b.Upper.Value) > 0
}

// Sides is a set of sides of one column or row.
type Sides uint8

// The two sides.
const (
	LowerSide Sides = 1 << iota
	UpperSide
)

// Directions returns the sides that are directions of the model's cube: the
// finite ones, unless the bounds are fixed.
func (b Bounds) Directions() Sides {
	var sides Sides
	if b.IsFixed() {
		return sides
	}
	if b.Lower.Finite {
		sides |= LowerSide
	}
	if b.Upper.Finite {
		sides |= UpperSide
	}
	return sides
}
