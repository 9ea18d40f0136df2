package rational

import (
	"math/big"
	"math/bits"
)

// Neg returns -x.
func (x Number) Neg() Number {
	if x.large() != nil {
		return Number{tail: &tail{large: new(big.Rat).Neg(x.large())}}
	}
	x.num = -x.num
	return x
}

// Abs returns |x|.
func (x Number) Abs() Number {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Add returns x + y.
func (x Number) Add(y Number) Number {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.tail == nil && y.tail == nil && max(magnitude(x.num), magnitude(y.num)) < 1<<62:
		return Number{num: x.num + y.num}
	case x.large() == nil && y.large() == nil:
		xDen, yDen := x.den(), y.den()
		g := int64(gcd(uint64(xDen), uint64(yDen)))
		a, aFits := product(x.num, yDen/g)
		b, bFits := product(y.num, xDen/g)
		den, denFits := product(xDen, yDen/g)
		if aFits && bFits && denFits {
			return New(a+b, den)
		}
	}
	return adopt(new(big.Rat).Add(x.view(), y.view()))
}

// Sub returns x - y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Number) Mul(y Number) Number {
	if x.IsZero() || y.IsZero() {
		return Number{}
	}
	if x.large() == nil && y.large() == nil {
		num, numFits := product(x.num, y.num)
		den, denFits := product(x.den(), y.den())
		if numFits && denFits {
			return New(num, den)
		}
	}
	return adopt(new(big.Rat).Mul(x.view(), y.view()))
}

// Quo returns x/y. Like integer division, it panics if y is zero.
func (x Number) Quo(y Number) Number {
	if y.large() != nil {
		return adopt(new(big.Rat).Quo(x.view(), y.large()))
	}
	return x.Mul(New(int64(y.Sign())*y.den(), int64(magnitude(y.num))))
}

// product returns a·b if it is below 2⁶², so that two such products can be added.
func product(a, b int64) (int64, bool) {
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, high == 0 && low < 1<<62
}
