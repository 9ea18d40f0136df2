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
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/vectors"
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
			ridge[b.columns[j]] = minimising(s.model, b.ridge)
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
