// MERGED: Package ridge measures how far an objective is from convex, and finds the
// small addition to the diagonal of Q that makes it so.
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
//
// For a maximisation, Q stands for its negative throughout.

package convexity

import (
	"context"
	"errors"
	"math/big"

	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// DefaultLimit returns the largest share that counts as rounding. Entries
// rounded to four digits cannot reach it.
func DefaultLimit() rational.Number { return rational.New(1, 1000) }

// A Defect is a direction along which the objective curves the wrong way.
type Defect struct {
	Direction rational.Vector // integers d, one for each column
	Curvature rational.Number // -dᵀQd/dᵀd, which is positive
	Size      rational.Number // the largest sum of magnitudes in a row of d's block
}

// Share returns the curvature as a part of the size.
func (d Defect) Share() rational.Number { return d.Curvature.Quo(d.Size) }

// Measure returns the worst defect among the blocks of m, which is at least as
// bad as the one along the direction from [convexity.Prove].
func Measure(ctx context.Context, m *model.Model, direction rational.Vector) Defect {
	s := NewRidgeSearch(m)
	s.Raise(ctx, direction)
	return s.Worst
}

// A RidgeSearch raises the ridge of one model until that is convex.
type RidgeSearch struct {
	Worst Defect // the one with the greatest share so far

	blocks  []*ridgeBlock
	columns int
}

// NewRidgeSearch begins with no ridge.
func NewRidgeSearch(m *model.Model) *RidgeSearch {
	return &RidgeSearch{blocks: blocksOf(m), columns: len(m.Columns)}
}

// Raise takes a direction from [convexity.Prove] that refutes the ridge so far,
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
		defect := b.defect(sharp, s.columns)
		if s.Worst.Size.IsZero() || defect.Share().Cmp(s.Worst.Share()) > 0 {
			s.Worst = defect
		}
		needed := greater(b.ridgeToCancel(d), b.ridgeToCancel(sharp))
		b.ridge = RoundUp(greater(needed, b.leastRidge()))
	}
}

// Ridge returns what to add to each diagonal entry of Q.
func (s *RidgeSearch) Ridge() []rational.Number {
	ridge := make([]rational.Number, s.columns)
	for _, b := range s.blocks {
		for _, j := range b.weak {
			ridge[b.columns[j]] = b.ridge
		}
	}
	return ridge
}

// refute returns a direction along which the block curves down even with its
// ridge, or an empty vector if none is found.
func (b *ridgeBlock) refute(ctx context.Context) rational.Vector {
	_, err := Prove(ctx, b.asModel())
	if refusal, ok := errors.AsType[*Error](err); ok {
		return refusal.Direction
	}
	return rational.Vector{}
}

// RoundUp returns the least of 1, 2 and 5 times a power of ten that is at
// least x, which must be positive.
func RoundUp(x rational.Number) rational.Number {
	const digitsPerBit = 0.30103
	bits := x.Num(new(big.Int)).BitLen() - x.Den(new(big.Int)).BitLen()
	power := powerOfTen(int64(float64(bits)*digitsPerBit) - 2) // surely below x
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

func powerOfTen(exponent int64) rational.Number {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(exponent, -exponent)), nil)
	if exponent < 0 {
		return rational.FromFraction(big.NewInt(1), power)
	}
	return rational.FromFraction(power, big.NewInt(1))
}

func greater(x, y rational.Number) rational.Number {
	if x.Cmp(y) > 0 {
		return x
	}
	return y
}
