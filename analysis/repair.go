package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// ErrBeyondRepair is matched by the error for a model that no permitted change
// gives an optimum.
var ErrBeyondRepair = errors.New("cannot repair the model")

// RepairOptions adjust [Repair]. The zero value lets every row move.
type RepairOptions struct {
	// Options are for solving the repaired model. Answered hears of no other.
	uso.Options

	// Rows, unless nil, names the only rows whose bounds may move. In a name
	// that no row has, * stands for any text.
	Rows []string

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
	CostChange rational.Vector // added to the costs
}

// Changed reports whether the repaired model differs from the original.
func (r *Repaired) Changed() bool {
	return len(r.Averaged)+r.Ridge.Len()+r.RowShift.Len()+r.CostChange.Len() > 0
}

// Finished reports whether the Model has an optimum. If not, the repair was
// stopped, and the Result proves that the model is infeasible or unbounded
// while no row has moved and no cost has changed.
func (r *Repaired) Finished() bool { return r.Result.Status == certify.Optimal }

// Repair solves the nearest model to m that has an optimum. In this order it
//
//   - adds a small ridge to a Q that rounding has left not convex;
//   - moves the rows of an infeasible model by the shortest shift that makes it feasible;
//   - changes the costs of an unbounded model by the shortest vector that bounds it.
//
// Lengths are Euclidean. The changes depend only on m and options.Rows, so a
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
	movable  []int                  // the rows that may move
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
	r.movable = sparse.All(len(r.original.Rows))
	if r.Rows != nil {
		r.movable, err = rowsNamed(r.original, r.Rows)
	}
	if err != nil {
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
	case result.Certificate.Crossed != nil:
		return crossedError(r.original, *result.Certificate.Crossed)
	case result.Status == certify.Infeasible && r.repaired.RowShift.Len() == 0:
		return r.shiftRows(ctx)
	case result.Status == certify.Unbounded && r.repaired.CostChange.Len() == 0:
		return r.changeCosts(ctx)
	}
	return fmt.Errorf("the repaired model is still %s", result.Status)
}

func crossedError(m *model.Model, place certify.Place) error {
	kind := "column"
	if place.IsRow {
		kind = "row"
	}
	return fmt.Errorf("%w: the lower bound of %s %q is above its upper bound, which no shift of the rows mends",
		ErrBeyondRepair, kind, place.Name(m))
}

// edit returns the repaired model, with columns, rows and Q that it does not share.
func (r *repairer) edit() *model.Model {
	m := *r.repaired.Model
	m.Name = derivedName(r.original, "repaired")
	m.Columns, m.Rows, m.Quadratic = slices.Clone(m.Columns), slices.Clone(m.Rows), slices.Clone(m.Quadratic)
	r.repaired.Model = &m
	return &m
}
