package convexity

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A ridgeBlock is a connected principal part of Q.
type ridgeBlock struct {
	columns  []int // what its columns are called in the model
	diagonal []rational.Number
	beside   []model.QuadraticEntry // the other non-zeros of one triangle, in its own numbering
	size     rational.Number
	weak     []int           // the columns, in its own numbering, that take the ridge
	ridge    rational.Number // so far
	forms    *padic.Forms    // made when first needed
}

func blocksOf(m *model.Model) []*ridgeBlock {
	n := len(m.Columns)
	isZero := func(q model.QuadraticEntry) bool { return q.Value.IsZero() }
	entries := slices.DeleteFunc(slices.Clone(m.Quadratic), isZero)
	parts, isCurved := sparse.NewPartition(n), make([]bool, n)
	for _, q := range entries {
		parts.Join(q.I, q.J)
		isCurved[q.I], isCurved[q.J] = true, true
	}
	var blocks []*ridgeBlock
	blockOf, position := make([]*ridgeBlock, n), make([]int, n)
	for _, j := range sparse.Where(n, func(j int) bool { return isCurved[j] }) {
		if parts.Find(j) == j {
			blockOf[j] = new(ridgeBlock)
			blocks = append(blocks, blockOf[j])
		}
		b := blockOf[parts.Find(j)]
		blockOf[j], position[j] = b, len(b.columns)
		b.columns, b.diagonal = append(b.columns, j), append(b.diagonal, rational.Number{})
	}
	for _, q := range entries {
		b, value := blockOf[q.I], q.Value
		if m.Maximize {
			value = value.Neg()
		}
		if q.I == q.J {
			b.diagonal[position[q.I]] = value
		} else {
			b.beside = append(b.beside, model.QuadraticEntry{I: position[q.I], J: position[q.J], Value: value})
		}
	}
	weigh(blocks, rowSums(n, entries))
	return blocks
}

// weigh finds each block's size and weak columns from the sums of magnitudes in the rows of Q.
func weigh(blocks []*ridgeBlock, sums rational.Vector) {
	// No block counts as smaller than this, so that a lone entry that should
	// have been 0 is within the limit.
	leastSize := largest(sums).Mul(rational.New(1, 1e10))
	strongShare := rational.New(3, 5)
	for _, b := range blocks {
		own := vectors.Gather(sums, b.columns)
		b.size = greater(largest(own), leastSize)
		b.weak = sparse.Where(own.Len(), func(j int) bool { return b.diagonal[j].Cmp(own.At(j).Mul(strongShare)) < 0 })
	}
}

// Size returns the largest sum of magnitudes in a row of m's Q. Moving each
// entry by a part ρ of itself moves no eigenvalue by more than ρ times that.
func Size(m *model.Model) rational.Number { return largest(rowSums(len(m.Columns), m.Quadratic)) }

func rowSums(n int, entries []model.QuadraticEntry) rational.Vector {
	magnitudes := make([]rational.Number, len(entries))
	for k, q := range entries {
		magnitudes[k] = q.Value.Abs()
	}
	terms := rational.VectorOf(magnitudes)
	sums := rational.Vector{Num: make([]big.Int, n), Den: terms.Den}
	for k, q := range entries {
		sums.Num[q.I].Add(&sums.Num[q.I], &terms.Num[k])
		if q.I != q.J {
			sums.Num[q.J].Add(&sums.Num[q.J], &terms.Num[k])
		}
	}
	return sums
}

func largest(v rational.Vector) rational.Number {
	top := new(big.Int)
	for i := range v.Num {
		if v.Num[i].Cmp(top) > 0 {
			top = &v.Num[i]
		}
	}
	return rational.FromFraction(top, v.Den)
}

// leastRidge keeps the ridge large enough for floating point to see it beside
// the greatest diagonal entry, unless that would disturb the least.
func (b *ridgeBlock) leastRidge() rational.Number {
	entries := sparse.Gather(b.diagonal, b.weak)
	entries = slices.DeleteFunc(entries, func(x rational.Number) bool { return x.Sign() <= 0 })
	if len(entries) == 0 {
		return rational.Number{}
	}
	visible := slices.MaxFunc(entries, rational.Number.Cmp).Mul(rational.New(1, 1e9))
	harmless := slices.MinFunc(entries, rational.Number.Cmp).Mul(rational.New(1, 1e7))
	return slices.MinFunc([]rational.Number{visible, harmless}, rational.Number.Cmp)
}

// ridgeToCancel returns the ridge that makes the curvature along d zero. As d
// curves down, it is not zero on the weak columns.
func (b *ridgeBlock) ridgeToCancel(d rational.Vector) rational.Number {
	return dotOf(d, b.times(d)).Neg().Quo(dotOf(vectors.Gather(d, b.weak), vectors.Gather(d, b.weak)))
}

// asModel returns the minimisation whose Q is the block with its ridge.
func (b *ridgeBlock) asModel() *model.Model {
	diagonal := slices.Clone(b.diagonal)
	for _, j := range b.weak {
		diagonal[j] = diagonal[j].Add(b.ridge)
	}
	m := &model.Model{Columns: make([]model.Column, len(b.columns)), Quadratic: slices.Clone(b.beside)}
	for j, value := range diagonal {
		m.Columns[j].Name = strconv.Itoa(j)
		m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: j, J: j, Value: value})
	}
	return m
}

// times returns Qd.
func (b *ridgeBlock) times(d rational.Vector) rational.Vector {
	if b.forms == nil {
		n := len(b.columns)
		b.forms = padic.NewForms(sparse.Collect(n, n, func(add func(i, j int, value rational.Number)) {
			for _, j := range sparse.Where(n, func(j int) bool { return !b.diagonal[j].IsZero() }) {
				add(j, j, b.diagonal[j])
			}
			for _, q := range b.beside {
				add(q.I, q.J, q.Value)
				add(q.J, q.I, q.Value)
			}
		}))
	}
	return b.forms.Apply(d)
}

// curvature returns -dᵀQd/dᵀd, for d ≠ 0.
func (b *ridgeBlock) curvature(d rational.Vector) rational.Number {
	return dotOf(d, b.times(d)).Neg().Quo(dotOf(d, d))
}

func dotOf(x, y rational.Vector) rational.Number { return rational.FromFraction(vectors.Dot(x, y)) }

// defect returns the defect along d, in a model of n columns.
func (b *ridgeBlock) defect(d rational.Vector, n int) Defect {
	return Defect{Direction: vectors.Scatter(d, b.columns, n), Curvature: b.curvature(d), Size: b.size}
}
