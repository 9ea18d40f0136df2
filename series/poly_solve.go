package series

import "context"

// solvePolynomials returns det A and the numerators of A⁻¹b over it, by Bareiss's
// elimination. It overwrites the rows of [A b] that it is given. No leading
// principal minor of A may be zero, which holds for every M + εI.
func solvePolynomials(ctx context.Context, rows [][]polynomial) (numerators []polynomial, determinant polynomial, err error) {
	n := len(rows)
	determinant = polyInt(1)
	for k, pivotRow := range rows {
		for _, row := range rows[k+1:] {
			factor := row[k].Neg()
			for j := k + 1; j <= n; j++ {
				if ctx.Err() != nil {
					return nil, nil, context.Cause(ctx)
				}
				row[j] = row[j].Mul(pivotRow[k]).AddProduct(factor, pivotRow[j]).Quo(determinant)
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
			known = known.AddProduct(rows[i][j], numerators[j])
		}
		numerators[i] = known.Neg().AddProduct(determinant, rows[i][n]).Quo(rows[i][i])
	}
	return numerators, determinant, nil
}
