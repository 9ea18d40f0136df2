package analysis

import (
	"context"
	"fmt"

	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Defect shows how far an objective is from convex, or from concave if it is
// maximised. As an error it says that this is too far for a repair.
type Defect struct {
	// Direction is an integer vector d with dᵀQd < 0, or > 0 for a maximisation.
	Direction rational.Vector

	// Curvature is |dᵀQd|/dᵀd. The most wrongly signed eigenvalue of Q is at
	// least this large, and seldom much larger.
	Curvature rational.Number

	// Size is the largest sum of magnitudes in a row of Q, within the connected
	// block that d lies in.
	Size rational.Number
}

func (d *Defect) Error() string {
	return fmt.Sprintf("%v: the objective curves the wrong way by %s, beside a Q of size %s, which is above the limit",
		ErrBeyondRepair, d.Curvature.Decimal(2), d.Size.Decimal(2))
}

// Unwrap returns [ErrBeyondRepair].
func (d *Defect) Unwrap() error { return ErrBeyondRepair }

// MeasureDefect returns the worst defect of m's objective, given the direction of
// the [uso.NonConvexError] with which m was refused. If ctx ends first, the result
// is a true defect, though perhaps not the worst.
func MeasureDefect(ctx context.Context, m *model.Model, direction rational.Vector) *Defect {
	search := convexity.NewRidgeSearch(m)
	search.Raise(ctx, direction)
	return new(Defect(search.Worst))
}

// Share returns the Curvature as a part of the Size. [RepairOptions.Limit] bounds it.
func (d *Defect) Share() rational.Number { return d.Curvature.Quo(d.Size) }

// IsRounding reports whether the Share is within the default [RepairOptions.Limit].
func (d *Defect) IsRounding() bool { return d.Share().Cmp(defaultRepairLimit()) <= 0 }

// SufficientLimit returns a round [RepairOptions.Limit] that should admit the
// defect. It leaves a quarter to spare, since the true defect may be a little larger.
func (d *Defect) SufficientLimit() rational.Number {
	return convexity.RoundUp(d.Share().Mul(rational.New(5, 4)))
}

// defaultRepairLimit is the largest share that counts as rounding. Entries
// rounded to four digits cannot reach it.
func defaultRepairLimit() rational.Number { return rational.New(1, 1000) }

// addRidge raises the ridge, which the direction shows to be too small.
func (r *repairer) addRidge(ctx context.Context, direction rational.Vector) error {
	r.Progress("finding the ridge")
	if r.ridge == nil {
		r.ridge = convexity.NewRidgeSearch(r.original)
	}
	r.ridge.Raise(ctx, direction)
	if err := ctx.Err(); err != nil {
		return err
	}
	worst := Defect(r.ridge.Worst)
	r.repaired.Defect = &worst
	if worst.Share().Cmp(r.Limit) > 0 {
		return &worst
	}
	r.repaired.Model = r.original // without any earlier ridge
	amounts := r.ridge.Ridge()
	r.repaired.Ridge = rational.VectorOf(amounts)
	convexity.AddToDiagonal(r.edit(), amounts)
	return nil
}

// checkAveraged refuses mirror entries that differ by more than rounding explains.
func (r *repairer) checkAveraged() error {
	if len(r.Averaged) == 0 {
		return nil
	}
	size := convexity.Size(r.original)
	for _, a := range r.Averaged {
		move := a.Value.Sub(a.Mirror).Abs().Mul(rational.New(1, 2))
		if move.Cmp(r.Limit.Mul(size)) > 0 {
			const format = "%w: Q has both %s and %s for %q and %q; at its size of %s, that is past the limit of %s"
			return fmt.Errorf(format, ErrBeyondRepair,
				a.Value.Decimal(17), a.Mirror.Decimal(17), a.First, a.Second, size.Decimal(2), r.Limit.Decimal(2))
		}
	}
	r.edit()
	return nil
}
