package analysis

import (
	"cmp"
	"context"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
)

// Findings are what [Inspect] found. A pointer is nil where its question does
// not apply, or was not reached before the work was stopped.
type Findings struct {
	Result *uso.Result

	Primal, Dual *Uniqueness // of an optimal model
	Conflict     *Conflict   // of an infeasible model
	Ties         *Ties       // at the level Sink
	Dependence   *Dependence
}

// Inspect solves m with the options and answers every question that applies.
// With an error it returns what it had found by then.
func Inspect(ctx context.Context, m *model.Model, options uso.Options) (Findings, error) {
	in := &inspection{model: m, progress: options.Progress}
	answered := options.Answered
	var conflictErr error
	options.Answered = func(r *uso.Result) {
		if answered != nil {
			answered(r)
		}
		// The conflict matters most, so it does not wait for the higher levels.
		conflictErr = in.addConflict(ctx, r)
	}
	var err error
	in.Result, err = uso.Solve(ctx, m, options)
	err = cmp.Or(err, conflictErr)
	if err == nil {
		err = in.complete(ctx)
	}
	return in.Findings, causeOf(ctx, err)
}

// An inspection is one call of Inspect.
type inspection struct {
	Findings
	model    *model.Model
	progress func(stage string) // may be nil
}

func (in *inspection) begin(stage string) {
	if in.progress != nil {
		in.progress(stage)
	}
}

func (in *inspection) addConflict(ctx context.Context, r *uso.Result) (err error) {
	if r.Status == certify.Infeasible && in.Conflict == nil {
		in.begin("narrowing the conflict")
		in.Conflict, err = newProvedModel(in.model, r.Certificate).conflict(ctx)
	}
	return err
}

func (in *inspection) complete(ctx context.Context) (err error) {
	if err = in.addConflict(ctx, in.Result); err != nil {
		return err
	}
	p := newProvedModel(in.model, in.Result.Certificate)
	if in.Result.Proved == certify.Sink {
		in.begin("finding the ties")
		if in.Ties, err = p.ties(ctx); err != nil {
			return err
		}
	}
	if in.Result.Status == certify.Optimal {
		in.begin("looking for another optimal x")
		if in.Primal, err = p.primalUniqueness(ctx); err != nil {
			return err
		}
		in.begin("looking for other optimal duals")
		if in.Dual, err = p.dualUniqueness(ctx); err != nil {
			return err
		}
	}
	in.begin("finding dependent rows")
	in.Dependence, err = dependence(ctx, in.model, p.problem, affordableCombinations(in.model))
	return err
}

// causeOf replaces the error of work that was stopped by the reason for the stop.
func causeOf(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// A provedModel is a model with an accepted certificate. Its entries are the
// columns and then the rows, numbered k.
type provedModel struct {
	model   *model.Model
	problem *optimum.Problem
	proof   *certify.Certificate
}

func newProvedModel(m *model.Model, proof *certify.Certificate) *provedModel {
	return &provedModel{model: m, problem: optimum.FromModel(m), proof: proof}
}

// A Side is one bound of a column or row.
type Side struct {
	certify.Place
	Upper bool
}

// Bounds returns both bounds of the side's column or row.
func (s Side) Bounds(m *model.Model) model.Bounds {
	if s.IsRow {
		return m.Rows[s.Index].Bounds
	}
	return m.Columns[s.Index].Bounds
}

func (pm *provedModel) side(k int, upper bool) Side {
	n := len(pm.model.Columns)
	if k >= n {
		return Side{certify.Place{IsRow: true, Index: k - n}, upper}
	}
	return Side{certify.Place{Index: k}, upper}
}
