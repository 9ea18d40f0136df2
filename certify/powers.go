package certify

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/rational"
)

// localSteps bounds the products spent on one tie before all are decided together.
const localSteps = 32

// checkPowers decides the open ties from the powers of M on part. All the
// vectors Mᵖr are known to lie in a space of the given dimension.
func (t *tieSystem) checkPowers(ctx context.Context, open []int, part []bool, dimension int) error {
	matrix := newIntegerMatrix(t.size, func(j int) []cell { return t.column(j, part) })
	r, numerators := integerVector{}, rational.VectorOf(t.r).Num
	for k := range numerators {
		if part[k] && numerators[k].Sign() != 0 {
			r[k] = &numerators[k]
		}
	}
	transpose := matrix.transpose()
	for ; len(open) > 0; open = open[1:] {
		isPermanent, err := t.checkRowOfPowers(ctx, transpose, open[0], r)
		if err != nil {
			return err
		}
		if !isPermanent {
			return t.checkAllPowers(ctx, matrix, open, r, dimension)
		}
	}
	return nil
}

// checkRowOfPowers is the third argument: it reports whether the first few rows k
// of the powers of M span all the others. Each of them must be orthogonal to r.
func (t *tieSystem) checkRowOfPowers(ctx context.Context, mT integerMatrix, k int, r integerVector) (bool, error) {
	return mT.eachPower(ctx, integerVector{k: big.NewInt(1)}, localSteps, func(row integerVector) error {
		if row.dot(r).Sign() != 0 {
			return t.broken(k)
		}
		return nil
	})
}

// checkAllPowers is the fourth argument: the first count vectors Mᵖr must be zero at the open ties.
func (t *tieSystem) checkAllPowers(ctx context.Context, m integerMatrix, open []int, r integerVector, count int) error {
	_, err := m.eachPower(ctx, r, count, func(v integerVector) error {
		for _, k := range open {
			if v[k] != nil {
				return t.broken(k)
			}
		}
		return nil
	})
	return err
}

// eachPower visits v, av, a²v, ..., at most limit of them, and reports whether
// they span all later ones. They do once one is zero, or once there are more
// of them than coordinates they touch, for then one depends on those before it.
func (a integerMatrix) eachPower(
	ctx context.Context, v integerVector, limit int, visit func(integerVector) error,
) (bool, error) {
	touched := make(map[int]bool)
	for power := range limit {
		for k := range v {
			touched[k] = true
		}
		if len(v) == 0 || power >= len(touched) {
			return true, nil
		}
		if err := visit(v); err != nil {
			return false, err
		}
		if err := interrupted(ctx); err != nil {
			return false, err
		}
		v = a.times(v)
	}
	return false, nil
}
