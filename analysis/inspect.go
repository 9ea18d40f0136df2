package analysis

import (
	"cmp"
	"context"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

// Findings are what [Inspect] found. A pointer is nil where its question does
// not apply, or was not reached before the work was stopped.
type Findings struct {
	Result *uso.Result

	Primal, Dual *Uniqueness // of an optimal model
	Conflict     *Conflict   // of an infeasible model: the first of the Conflicts
	Conflicts    *Conflicts
	Ties         *Ties // at the level Sink
	Dependence   *Dependence
}

// Conflicts are those of [FindConflicts].
type Conflicts struct {
	List     []*Conflict
	Complete bool // the search was not stopped, so the model is feasible without their rows
}

// Inspect solves m with the options and answers every question that applies.
// With an error it returns what it had found by then.
func Inspect(ctx context.Context, m *model.Model, options uso.Options) (Findings, error) {
	var f Findings
	var conflictErr error
	progress, answered := orSilent(options.Progress), options.Answered
	addConflict := func(r *uso.Result) {
		if r.Status == certify.Infeasible && f.Conflict == nil && conflictErr == nil {
			progress("narrowing the conflict")
			f.Conflict, conflictErr = newProvedModel(m, r.Certificate).conflict(ctx)
			if conflictErr == nil {
				progress("looking for other conflicts")
				f.Conflicts = new(Conflicts)
				f.Conflicts.List, conflictErr = conflictsBeside(ctx, m, f.Conflict)
				f.Conflicts.Complete = conflictErr == nil
			}
		}
	}
	options.Answered = func(r *uso.Result) {
		if answered != nil {
			answered(r)
		}
		addConflict(r) // it matters most, so it does not wait for the higher levels
	}
	var err error
	if f.Result, err = uso.Solve(ctx, m, options); err == nil {
		addConflict(f.Result)
	}
	if err = cmp.Or(err, conflictErr); err == nil {
		err = f.complete(ctx, newProvedModel(m, f.Result.Certificate), progress)
	}
	return f, causeOf(ctx, err)
}

func (f *Findings) complete(ctx context.Context, pm *provedModel, progress func(stage string)) (err error) {
	if f.Result.Proved == certify.Sink {
		progress("finding the ties")
		if f.Ties, err = pm.ties(ctx); err != nil {
			return err
		}
	}
	if f.Result.Status == certify.Optimal {
		progress("looking for another optimal x")
		if f.Primal, err = pm.uniqueness(ctx, false); err != nil {
			return err
		}
		progress("looking for other optimal duals")
		if f.Dual, err = pm.uniqueness(ctx, true); err != nil {
			return err
		}
	}
	progress("finding dependent rows")
	f.Dependence, err = dependence(ctx, pm.model, pm.problem, affordableCombinations(pm.model))
	return err
}
