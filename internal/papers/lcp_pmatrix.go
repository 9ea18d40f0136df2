package papers

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/matrix"
	"github.com/uso-exact/uso/rational"
)

// Recognising a P-matrix is co-NP-complete, so checkPMatrix tries two large
// classes of them first: those with xᵀMx > 0, which include all the symmetric
// ones, and those that scale to a dominant diagonal, which include all the
// triangular ones. Otherwise it computes minors. It gives up after as many as a
// 16×16 matrix has, which covers every cube that can be tabulated.
const maxMinors = 1 << 16

// checkPMatrix returns an error that names a principal minor that is not
// positive, or sets p.unproved if it cannot tell.
func (p *LCP) checkPMatrix(ctx context.Context) error {
	for _, suffices := range []func(context.Context) (bool, error){p.isPositiveDefinite, p.isScaledDominant} {
		isP, err := suffices(ctx)
		if isP || err != nil {
			return err
		}
	}
	// A symmetric matrix that is not positive definite fails one of these.
	n := len(p.Q)
	for order := 1; order <= n; order++ {
		if err := p.checkMinor(ctx, sparse.All(order)); err != nil {
			return err
		}
	}
	tested := 0
	for order := 1; order <= n; order++ {
		if tested+combin.Binomial(n, order) > maxMinors {
			p.unproved = true
			return nil
		}
		for _, indices := range combin.Combinations(n, order) {
			if err := p.checkMinor(ctx, indices); err != nil {
				return err
			}
			tested++
		}
	}
	return nil
}

func (p *LCP) checkMinor(ctx context.Context, indices []int) error {
	minor, err := submatrix(p.M, indices).Determinant(ctx)
	if err != nil || minor.Sign() > 0 {
		return err
	}
	rows := sparse.Mapped(indices, func(i int) string { return strconv.Itoa(i + 1) })
	return fmt.Errorf("the matrix M is not a P-matrix: its principal minor of order %d on the rows {%s} is %s",
		len(rows), strings.Join(rows, ", "), minor.Decimal(6))
}

// isPositiveDefinite reports whether M + Mᵀ is semidefinite and regular.
func (p *LCP) isPositiveDefinite(ctx context.Context) (bool, error) {
	sum := &LCP{Q: p.Q}
	for i, row := range p.M {
		sum.M = append(sum.M, slices.Clone(row))
		for j := range row {
			sum.M[i][j] = row[j].Add(p.M[j][i])
		}
	}
	_, err := convexity.Prove(ctx, sum.quadraticModel())
	if _, isIndefinite := errors.AsType[*convexity.Error](err); isIndefinite {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	rank, err := submatrix(sum.M, sparse.All(len(p.Q))).Rank(ctx)
	return rank == len(p.Q), err
}

// isScaledDominant reports whether some d > 0 has Cd = (1, …, 1), where C is M
// with −|Mᵢⱼ| off the diagonal.
func (p *LCP) isScaledDominant(ctx context.Context) (bool, error) {
	n := len(p.Q)
	comparison := tabulate(n, n, func(i, j int) rational.Number {
		if i == j {
			return p.M[i][i]
		}
		return p.M[i][j].Abs().Neg()
	})
	d, err := comparison.Solve(ctx, rational.VectorOf(slices.Repeat([]rational.Number{rational.Int(1)}, n)))
	if errors.Is(err, matrix.ErrInconsistent) {
		return false, nil
	}
	return err == nil && !slices.ContainsFunc(d.Num, func(x big.Int) bool { return x.Sign() <= 0 }), err
}
