package certify

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

// localSteps bounds the products spent on one tie before all are decided together.
const localSteps = 32

// An integerMatrix lists the non-zeros of each column.
type integerMatrix [][]integerCell

type integerCell struct {
	row   int
	value *big.Int
}

// An integerVector holds only non-zeros.
type integerVector map[int]*big.Int

// checkPowers decides the open ties from the powers of M on part. All the
// vectors Mᵖr are known to lie in a space of the given dimension.
func (t *tieSystem) checkPowers(ctx context.Context, open []int, part []bool, dimension int) error {
	matrix, transpose, r := t.inIntegers(part)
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

// inIntegers returns positive multiples of M, Mᵀ and r on part.
func (t *tieSystem) inIntegers(part []bool) (matrix, transpose integerMatrix, r integerVector) {
	var values []rational.Number
	var places [][2]int
	for j := range t.size {
		if part[j] {
			t.eachInColumn(j, part, func(i int, c cell) {
				values, places = append(values, c.value()), append(places, [2]int{i, j})
			})
		}
	}
	matrix, transpose, r = make(integerMatrix, t.size), make(integerMatrix, t.size), integerVector{}
	scaled := rational.VectorOf(values).Num
	for p, at := range places {
		i, j := at[0], at[1]
		matrix[j] = append(matrix[j], integerCell{i, &scaled[p]})
		transpose[i] = append(transpose[i], integerCell{j, &scaled[p]})
	}
	scaled = rational.VectorOf(t.r).Num
	for k := range scaled {
		if part[k] && scaled[k].Sign() != 0 {
			r[k] = &scaled[k]
		}
	}
	return matrix, transpose, r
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

func (a integerMatrix) times(v integerVector) integerVector {
	product := make(integerVector, len(v))
	var scratch big.Int
	for j, x := range v {
		for _, c := range a[j] {
			if product[c.row] == nil {
				product[c.row] = new(big.Int)
			}
			addProduct(product[c.row], c.value, x, &scratch)
		}
	}
	maps.DeleteFunc(product, func(_ int, x *big.Int) bool { return x.Sign() == 0 })
	return product
}

func (v integerVector) dot(w integerVector) *big.Int {
	var sum, scratch big.Int
	for k, x := range v {
		if w[k] != nil {
			addProduct(&sum, w[k], x, &scratch)
		}
	}
	return &sum
}
