package certify

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

// localSteps bounds the products spent on one tie before all are decided together.
const localSteps = 32

// checkPowers decides the open ties from the powers of M on part. All the
// vectors Mᵖr are known to lie in a space of the given dimension.
func (t *tieSystem) checkPowers(ctx context.Context, open []int, part []bool, dimension int) error {
	matrix := newIntegerMatrix(t.size, func(j int) []cell { return t.column(j, part) })
	transpose, r := matrix.transpose(), integerVector{}
	scaled := rational.VectorOf(t.r).Num
	for k := range scaled {
		if part[k] && scaled[k].Sign() != 0 {
			r[k] = &scaled[k]
		}
	}
	for ; len(open) > 0; open = open[1:] {
		exhausted, err := transpose.eachPower(ctx, integerVector{open[0]: big.NewInt(1)}, localSteps, func(v integerVector) error {
			if v.dot(r).Sign() != 0 {
				return t.broken(open[0])
			}
			return nil
		})
		if err != nil {
			return err
		}
		if !exhausted {
			break
		}
	}
	if len(open) == 0 {
		return nil
	}
	_, err := matrix.eachPower(ctx, r, dimension, func(v integerVector) error {
		if at := slices.IndexFunc(open, func(k int) bool { return v[k] != nil }); at >= 0 {
			return t.broken(open[at])
		}
		return nil
	})
	return err
}

// eachPower visits v, av, a²v, ..., at most limit of them, and reports whether
// they span all later ones. They do once one is zero, or once there are more
// of them than coordinates they touch, for then one depends on those before it.
func (a integerMatrix) eachPower(ctx context.Context, v integerVector, limit int, visit func(integerVector) error) (bool, error) {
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
