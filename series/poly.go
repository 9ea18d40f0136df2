// MERGED: Package poly is arithmetic on polynomials with integer coefficients, and
// fraction-free elimination over them.

package series

import "math/big"

// A polynomial lists coefficients from power 0 up, without trailing zeros, so that
// nil is 0. No function changes its arguments.
type polynomial []big.Int

// newPolynomial returns the polynomial with copies of the given coefficients.
func newPolynomial(coefficients ...*big.Int) polynomial {
	p := make(polynomial, len(coefficients))
	for k, c := range coefficients {
		p[k].Set(c)
	}
	return p.trimmed()
}

// polyInt returns the constant n.
func polyInt(n int64) polynomial { return newPolynomial(big.NewInt(n)) }

func (p polynomial) trimmed() polynomial {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

func (p polynomial) leading() polynomial { return p[len(p)-1:] }

// AddProduct returns p + a·b.
func (p polynomial) AddProduct(a, b polynomial) polynomial {
	if len(a) == 0 || len(b) == 0 {
		return p
	}
	sum := make(polynomial, max(len(p), len(a)+len(b)-1))
	for k := range p {
		sum[k].Set(&p[k])
	}
	var product big.Int
	for i := range a {
		for j := range b {
			sum[i+j].Add(&sum[i+j], product.Mul(&a[i], &b[j]))
		}
	}
	return sum.trimmed()
}

// Mul returns p·q.
func (p polynomial) Mul(q polynomial) polynomial { return polynomial(nil).AddProduct(p, q) }

// Neg returns -p.
func (p polynomial) Neg() polynomial { return p.Mul(polyInt(-1)) }

// Quo returns p/d, where d divides p with an integral quotient.
func (p polynomial) Quo(d polynomial) polynomial {
	if len(p) == 0 {
		return nil
	}
	quotient := make(polynomial, len(p)-len(d)+1)
	var product big.Int
	for k := len(quotient) - 1; k >= 0; k-- {
		q, top := &quotient[k], len(d)-1
		q.Set(&p[k+top])
		for j := 1; j <= top && k+j < len(quotient); j++ {
			q.Sub(q, product.Mul(&quotient[k+j], &d[top-j]))
		}
		q.Quo(q, &d[top])
	}
	return quotient
}

// Order returns the lowest power in p, which must not be 0.
func (p polynomial) Order() int {
	k := 0
	for p[k].Sign() == 0 {
		k++
	}
	return k
}

// content returns the gcd of the coefficients of all the polynomials.
func content(polys ...polynomial) polynomial {
	var common big.Int
	for _, p := range polys {
		for k := range p {
			common.GCD(nil, nil, &common, &p[k])
		}
	}
	return newPolynomial(&common)
}
