package analysis

import (
	"context"
	"errors"
	"fmt"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// ErrBeyondRepair is matched by the error for a model that no permitted change
// gives an optimum.
var ErrBeyondRepair = errors.New("cannot repair the model")

// A RepairNorm measures the size of a repair.
type RepairNorm string

// The norms. With weights w, a repair s has the size Σ w·s² or Σ w·|s|.
const (
	Squares RepairNorm = "squares" // spreads the repair over all that can help, as the series in ε does
	Sum     RepairNorm = "sum"     // moves few rows, by round amounts if the data are round
)

// RepairOptions adjust [Repair]. The zero value lets every row move.
type RepairOptions struct {
	// Options are for solving the repaired model. Answered hears of no other.
	uso.Options

	// Rows, unless nil, names the only rows whose bounds may move. In a name
	// that no row has, * stands for any text.
	Rows []string

	// Bounds lets the bounds of columns move too.
	Bounds bool

	// Norm says which repair is the least. The zero value means Squares.
	Norm RepairNorm

	// Weights say what is dear to move. Of several that name one row or
	// column the last counts, and whatever none names has the weight 1.
	Weights []Weight

	// Limit is the largest defect of Q that is repaired, as a part of Q's size.
	// Zero means 1/1000, which covers entries rounded to four digits.
	Limit rational.Number

	// Averaged lists the entries of Q that the model's reader has averaged. They
	// count as part of the repair, and are held to the Limit.
	Averaged []modelfile.Asymmetry

	// Reached, if set, is given what Repair would return if it were stopped,
	// whenever that changes. It serves a caller that may not wait for the end.
	Reached func(*Repaired)
}

// Repaired is a model that has an optimum, with all that sets it apart from the
// original. A vector has length 0 where nothing of its kind has changed.
type Repaired struct {
	Model  *model.Model // the original itself if nothing has changed
	Result *uso.Result  // of Model, and not of the original

	Averaged   []modelfile.Asymmetry
	Ridge      rational.Vector // added to the diagonal of Q
	Defect     *Defect         // the worst that the ridge mends
	RowShift   rational.Vector // added to both bounds of each row
	LowerShift rational.Vector // added to the lower bound of each column
	UpperShift rational.Vector // added to the upper one
	CostChange rational.Vector // added to the costs
}

// Changed reports whether the repaired model differs from the original.
func (r *Repaired) Changed() bool {
	return len(r.Averaged)+r.Ridge.Len()+r.CostChange.Len() > 0 || r.MovedBounds()
}

// MovedBounds reports whether any row or bound has moved, because the original is infeasible.
func (r *Repaired) MovedBounds() bool {
	return r.RowShift.Len()+r.LowerShift.Len()+r.UpperShift.Len() > 0
}

// Finished reports whether the Model has an optimum. If not, the repair was
// stopped, and the Result proves that the model is infeasible or unbounded
// while no row has moved and no cost has changed.
func (r *Repaired) Finished() bool { return r.Result.Status == certify.Optimal }

// Repair solves the nearest model to m that has an optimum. In this order it
//
//   - adds a small ridge to a Q that rounding has left not convex;
//   - moves the rows of an infeasible model by the least shift that makes it feasible;
//   - changes the costs of an unbounded model by the least vector that bounds it.
//
// The Norm says what is least, and Weights apply to the shift alone. Of several least changes it
// takes the one of least Euclidean length. So the changes depend only on m and the options, and a
// second call rebuilds the same model, whatever the machine or the method.
//
// A refusal matches [ErrBeyondRepair], and is a [*Defect] if that is above the
// limit. If ctx ends first, Repair returns its cause, together with what is
// proved: see [Repaired.Finished]. If that is nothing, it returns nil.
//
// # The ridge
//
// Q is split into its connected blocks, and convex blocks are left alone. A
// block's size is the largest sum of magnitudes in one of its rows, or 1e-10 of
// that in all of Q if this is more. The ridge is the least of 1, 2 or 5 times a
// power of ten that makes the block convex. It goes to each column whose
// diagonal entry is less than 1.5 times the other magnitudes in its row. So that
// floating point can still guide the solve, it is at least 1e-9 of the greatest
// of those diagonal entries, or 1e-7 of the least positive one if that is smaller.
func Repair(ctx context.Context, m *model.Model, options RepairOptions) (*Repaired, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	r := &repairer{RepairOptions: options, original: m, repaired: Repaired{Model: m, Averaged: options.Averaged}}
	if err := r.prepare(); err != nil {
		return nil, err
	}
	for {
		result, err := solveIfOptimal(ctx, r.repaired.Model, r.Options, r.answered)
		if result != nil {
			r.keep(result)
		}
		if result != nil && result.Status == certify.Optimal {
			return r.proved, err
		}
		err = r.mend(ctx, result, err)
		if err != nil && ctx.Err() != nil {
			return r.proved, context.Cause(ctx)
		}
		if err != nil {
			return nil, err
		}
	}
}

// A repairer is one call of Repair.
type repairer struct {
	RepairOptions
	original *model.Model
	weights  []model.Bound          // by column and row; not finite for what may not move
	ridge    *convexity.RidgeSearch // nil while Q seems convex
	repaired Repaired               // the changes so far
	proved   *Repaired              // what a stop returns
}

// answered takes the answer of each model on the way, and passes on only an optimum.
func (r *repairer) answered(answer *uso.Result) {
	r.keep(answer)
	if answer.Status == certify.Optimal && r.Answered != nil {
		r.Answered(answer)
	}
}

// keep records an optimum, or else the first answer, which says what the model's fault is.
func (r *repairer) keep(result *uso.Result) {
	if r.proved != nil && result.Status != certify.Optimal {
		return
	}
	r.proved = new(r.repaired)
	r.proved.Result = result
	if r.Reached != nil {
		r.Reached(r.proved)
	}
}

func (r *repairer) prepare() (err error) {
	switch r.Limit.Sign() {
	case -1:
		return errors.New("the limit of a repair must be positive")
	case 0:
		r.Limit = defaultRepairLimit()
	}
	r.Progress = orSilent(r.Progress)
	if r.Norm != "" && r.Norm != Squares && r.Norm != Sum {
		return fmt.Errorf("the norm of a repair is %s or %s, not %q", Squares, Sum, r.Norm)
	}
	if r.weights, err = r.weighted(r.original); err != nil {
		return err
	}
	return r.checkAveraged()
}

// mend removes the fault that the last solve has found.
func (r *repairer) mend(ctx context.Context, result *uso.Result, err error) error {
	refusal, isNonConvex := errors.AsType[*uso.NonConvexError](err)
	switch {
	case isNonConvex:
		return r.addRidge(ctx, refusal.Direction)
	case err != nil:
		return err
	case result.Status == certify.Infeasible && !r.repaired.MovedBounds():
		return r.shiftBounds(ctx)
	case result.Status == certify.Unbounded && r.repaired.CostChange.Len() == 0:
		return r.changeCosts(ctx)
	}
	return fmt.Errorf("the repaired model is still %s", result.Status)
}

func crossedError(m *model.Model, place certify.Place) error {
	const format = "%w: the lower bound of %s %q is above its upper bound, which %s"
	if place.IsRow {
		return fmt.Errorf(format, ErrBeyondRepair, "row", place.Name(m), "no shift of the rows mends")
	}
	return fmt.Errorf(format, ErrBeyondRepair, "column", place.Name(m), "only a repair that may move its bounds mends")
}

// edit returns the repaired model, with columns, rows and Q that it does not share.
func (r *repairer) edit() *model.Model {
	r.repaired.Model = modelmath.Editable(r.repaired.Model)
	r.repaired.Model.Name = derivedName(r.original, "repaired")
	return r.repaired.Model
}
