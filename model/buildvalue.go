package model

import (
	"fmt"
	"math"
	"math/big"
	"reflect"

	"github.com/uso-exact/uso/rational"
)

// A Value is a number given to a [Builder]:
//
//   - any Go integer, a [rational.Number], or a big.Int or big.Rat or a pointer to one;
//   - a string such as "0.1" or "1/3", read by [rational.Parse];
//   - a float, taken at its exact binary value, so 0.1 is not 1/10.
//
// As a bound, nil means none, and so does the infinity of that side.
type Value = any

func (b *Builder) number(value Value, role, name string) rational.Number {
	x, err := numberOf(value)
	if err != nil {
		if name != "" {
			role = fmt.Sprintf("%s %q", role, name)
		}
		b.fail("%s: %w", role, err)
	}
	return x
}

func (b *Builder) bounds(lower, upper Value, name string) Bounds {
	side := func(value Value, sign int, role string) Bound {
		if v := reflect.ValueOf(value); value == nil || v.CanFloat() && math.IsInf(v.Float(), sign) {
			return Bound{}
		}
		return Bound{b.number(value, role, name), true}
	}
	return Bounds{side(lower, -1, "the lower bound of"), side(upper, +1, "the upper bound of")}
}

func numberOf(value Value) (rational.Number, error) {
	switch v := value.(type) {
	case rational.Number:
		return v, nil
	case big.Rat:
		return rational.FromRat(&v), nil
	case *big.Rat:
		if v != nil {
			return rational.FromRat(v), nil
		}
	case big.Int:
		return numberOf(&v)
	case *big.Int:
		if v != nil {
			return rational.FromFraction(v, big.NewInt(1)), nil
		}
	}
	switch v := reflect.ValueOf(value); { // by kind, so that named types work too
	case v.CanInt():
		return rational.Int(v.Int()), nil
	case v.CanUint():
		return rational.FromFraction(new(big.Int).SetUint64(v.Uint()), big.NewInt(1)), nil
	case v.Kind() == reflect.String:
		return rational.Parse(v.String())
	case v.CanFloat():
		if x, finite := rational.FromFloat64(v.Float()); finite {
			return x, nil
		}
	}
	return rational.Number{}, fmt.Errorf("%v (%T) is not a finite number", value, value)
}
