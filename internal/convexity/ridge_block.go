package convexity

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A ridgeBlock is a connected block of Q with its ridge so far.
type ridgeBlock struct {
	*block
	norm  rational.Number // the largest sum of magnitudes in a row
	weak  []int           // the columns, in its own numbering, that take the ridge
	ridge rational.Number
}

// ridgeBlocks returns the blocks that may need a ridge. A dominant one needs none.
func ridgeBlocks(m *model.Model) (blocks []*ridgeBlock) {
	sums := rowSums(m)
	// No block counts as smaller than this, so that a lone entry that should
	// have been 0 is within the limit.
	leastNorm := largest(sums).Mul(rational.New(1, 1e10))
	// A diagonal entry with this share of its row is 1.5 times the rest.
	strongShare := rational.New(3, 5)
	for _, b := range undominatedBlocks(m) {
		own := vectors.Gather(sums, b.columns)
		weak := sparse.Where(b.size(), func(j int) bool { return b.diagonal[j].Cmp(own.At(j).Mul(strongShare)) < 0 })
		norm := slices.MaxFunc([]rational.Number{largest(own), leastNorm}, rational.Number.Cmp)
		blocks = append(blocks, &ridgeBlock{block: b, norm: norm, weak: weak})
	}
	return blocks
}

// Size returns the largest sum of magnitudes in a row of m's Q. Moving each
// entry by a part ρ of itself moves no eigenvalue by more than ρ times that.
func Size(m *model.Model) rational.Number { return largest(rowSums(m)) }

func rowSums(m *model.Model) rational.Vector {
	magnitudes := make([]rational.Number, len(m.Quadratic))
	for k, q := range m.Quadratic {
		magnitudes[k] = q.Value.Abs()
	}
	terms := rational.VectorOf(magnitudes)
	sums := rational.Vector{Num: make([]big.Int, len(m.Columns)), Den: terms.Den}
	for k, q := range m.Quadratic {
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

// refute returns a direction along which the block curves down even with its
// ridge, or an empty vector if none is found.
func (b *ridgeBlock) refute(ctx context.Context) rational.Vector {
	m, amounts := b.asModel(), make([]rational.Number, b.size())
	for _, j := range b.weak {
		amounts[j] = b.ridge
	}
	AddToDiagonal(m, amounts)
	_, err := Prove(ctx, m)
	if refusal, ok := errors.AsType[*Error](err); ok {
		return refusal.Direction
	}
	return rational.Vector{}
}

// curvature returns -dᵀQd/dᵀd, for d ≠ 0.
func (b *ridgeBlock) curvature(d rational.Vector) rational.Number {
	return dotOf(d, b.times(d)).Neg().Quo(dotOf(d, d))
}

func dotOf(x, y rational.Vector) rational.Number { return rational.FromFraction(vectors.Dot(x, y)) }
