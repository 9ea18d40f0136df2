// This file is arithmetic on polynomials with integer coefficients, and
// fraction-free elimination over them. Every entry that the elimination meets is
// a minor of its matrix, so each division is exact and no degree passes the
// number of unknowns.

package series

import (
	"context"
	"math/big"
	"slices"
)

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

// constantPolynomial returns the constant n.
func constantPolynomial(n int64) polynomial { return newPolynomial(big.NewInt(n)) }

func (p polynomial) trimmed() polynomial {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

func (p polynomial) leading() polynomial { return p[len(p)-1:] }

// addProduct returns p + a·b.
func (p polynomial) addProduct(a, b polynomial) polynomial {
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

// times returns p·q.
func (p polynomial) times(q polynomial) polynomial { return polynomial(nil).addProduct(p, q) }

// negated returns -p.
func (p polynomial) negated() polynomial { return p.times(constantPolynomial(-1)) }

// over returns p/d, where d divides p with an integral quotient.
func (p polynomial) over(d polynomial) polynomial {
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

// cancelCommonFactor returns num/den in lowest terms, with the denominator's lowest
// coefficient positive. It fails only when ctx ends.
func cancelCommonFactor(ctx context.Context, num, den polynomial) (polynomial, polynomial, error) {
	// Euclid's algorithm, with the content of each remainder removed.
	a, b := den.over(content(den)), num
	for len(b) > 0 {
		if ctx.Err() != nil {
			return nil, nil, context.Cause(ctx)
		}
		b = b.over(content(b))
		a, b = b, pseudoRemainder(a, b)
	}
	num, den = num.over(a), den.over(a)
	common := content(num, den)
	lowest := slices.IndexFunc(den, func(c big.Int) bool { return c.Sign() != 0 })
	if den[lowest].Sign() < 0 {
		common = common.negated()
	}
	return num.over(common), den.over(common), nil
}

// pseudoRemainder returns an integer multiple of the remainder of a/b.
func pseudoRemainder(a, b polynomial) polynomial {
	for len(a) >= len(b) {
		monomial := append(make(polynomial, len(a)-len(b)), a.leading().negated()...)
		a = a.times(b.leading()).addProduct(monomial, b)
	}
	return a
}

// solvePolynomials returns det A and the numerators of A⁻¹b over it, by Bareiss's
// elimination. It overwrites the rows of [A b] that it is given. No leading
// principal minor of A may be zero, which holds for every M + εI.
func solvePolynomials(ctx context.Context, rows [][]polynomial) (numerators []polynomial, determinant polynomial, err error) {
	n := len(rows)
	determinant = constantPolynomial(1)
	for k, pivotRow := range rows {
		for _, row := range rows[k+1:] {
			factor := row[k].negated()
			for j := k + 1; j <= n; j++ {
				if ctx.Err() != nil {
					return nil, nil, context.Cause(ctx)
				}
				row[j] = row[j].times(pivotRow[k]).addProduct(factor, pivotRow[j]).over(determinant)
			}
		}
		determinant = pivotRow[k]
	}
	numerators = make([]polynomial, n)
	for i := n - 1; i >= 0; i-- {
		if ctx.Err() != nil {
			return nil, nil, context.Cause(ctx)
		}
		var known polynomial
		for j := i + 1; j < n; j++ {
			known = known.addProduct(rows[i][j], numerators[j])
		}
		numerators[i] = known.negated().addProduct(determinant, rows[i][n]).over(rows[i][i])
	}
	return numerators, determinant, nil
}
