// A ridge is the small addition to the diagonal of Q that makes it convex.
//
// Rounding the entries of a singular Q scatters its zero eigenvalues to both
// sides of 0. Each connected block of Q that has a negative one gets the least
// δ among 1, 2 and 5 times a power of ten that makes it semidefinite. Only exact
// arithmetic decides that, so every machine finds the same ridge. Columns whose
// diagonal entry well outweighs the rest of its row are left alone: they are
// definite by themselves, and a ridge there would only lengthen the answer.
//
// The search goes upwards. A direction of negative curvature rules out every δ
// that is too small to cancel it. The least δ not ruled out is either proved to
// suffice, or is refuted by a direction that rules out more. Floating point only
// sharpens each direction towards the lowest eigenvector, so that one round is
// nearly always enough.

package convexity

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Defect is a direction along which the objective curves the wrong way.
type Defect struct {
	Direction rational.Vector // integers d, one for each column
	Curvature rational.Number // -dᵀQd/dᵀd, which is positive
	Size      rational.Number // the largest sum of magnitudes in a row of d's block
}

// share returns the curvature as a part of the size.
func (d Defect) share() rational.Number { return d.Curvature.Quo(d.Size) }

// A RidgeSearch raises the ridge of one model until that is convex.
type RidgeSearch struct {
	Worst Defect // the one with the greatest share so far

	model  *model.Model
	blocks []*ridgeBlock
}

// NewRidgeSearch begins with no ridge.
func NewRidgeSearch(m *model.Model) *RidgeSearch {
	return &RidgeSearch{model: m, blocks: ridgeBlocks(m)}
}

// Raise takes a direction from [Prove] that refutes the ridge so far,
// and raises that in every block where it falls short. The caller tests the
// new ridge, as solving the model does anyway. Once ctx has ended, only the given
// direction counts.
func (s *RidgeSearch) Raise(ctx context.Context, direction rational.Vector) {
	for _, b := range s.blocks {
		d := vectors.Gather(direction, b.columns)
		if d.IsZero() && ctx.Err() == nil {
			d = b.refute(ctx)
		}
		if d.IsZero() {
			continue
		}
		sharp := b.sharpen(ctx, d)
		defect := Defect{vectors.Scatter(sharp, b.columns, direction.Len()), b.curvature(sharp), b.norm}
		if s.Worst.Size.IsZero() || defect.share().Cmp(s.Worst.share()) > 0 {
			s.Worst = defect
		}
		needed := []rational.Number{b.ridgeToCancel(d), b.ridgeToCancel(sharp), b.leastRidge()}
		b.ridge = RoundUp(slices.MaxFunc(needed, rational.Number.Cmp))
	}
}

// Ridge returns what to add to each diagonal entry of the model's Q, which is
// negative for a maximisation.
func (s *RidgeSearch) Ridge() []rational.Number {
	ridge := make([]rational.Number, len(s.model.Columns))
	for _, b := range s.blocks {
		for _, j := range b.weak {
			ridge[b.columns[j]] = modelmath.Signed(s.model, b.ridge)
		}
	}
	return ridge
}

// AddToDiagonal gives m a copy of its Q with the amounts added to the diagonal.
func AddToDiagonal(m *model.Model, amounts []rational.Number) {
	m.Quadratic = slices.Clone(m.Quadratic)
	hasEntry := make([]bool, len(amounts))
	for k, q := range m.Quadratic {
		if q.I == q.J {
			m.Quadratic[k].Value, hasEntry[q.I] = q.Value.Add(amounts[q.I]), true
		}
	}
	for j, amount := range amounts {
		if !hasEntry[j] && !amount.IsZero() {
			m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: j, J: j, Value: amount})
		}
	}
}

// RoundUp returns the least of 1, 2 and 5 times a power of ten that is at
// least x, which must be positive.
func RoundUp(x rational.Number) rational.Number {
	const digitsPerBit = 0.30103
	bits := x.Num(new(big.Int)).BitLen() - x.Den(new(big.Int)).BitLen()
	exponent := int64(float64(bits)*digitsPerBit) - 2 // surely below that of x
	magnitude := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(exponent, -exponent)), nil)
	power := rational.FromFraction(magnitude, big.NewInt(1))
	if exponent < 0 {
		power = rational.Int(1).Quo(power)
	}
	for {
		for _, digit := range []int64{1, 2, 5} {
			candidate := power.Mul(rational.Int(digit))
			if candidate.Cmp(x) >= 0 {
				return candidate
			}
		}
		power = power.Mul(rational.Int(10))
	}
}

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
