package ops

import (
	"cmp"
	"context"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// An InspectRequest asks why a model is infeasible, unbounded or degenerate.
type InspectRequest struct {
	Request
	AllCombinations bool // work out every dependent row, not only the first
}

// An Inspection is what came of inspecting a model.
type Inspection struct {
	Subject
	analysis.Findings
}

// Inspect answers every question of [analysis.Inspect] that applies.
func Inspect(ctx context.Context, r InspectRequest) (*Inspection, error) {
	in := new(Inspection)
	return run(ctx, r.Request, in, &in.Subject, func(document *modelfile.Document) (err error) {
		if in.Result, err = r.repair(ctx, document, &in.Subject, quickly); err != nil {
			return err
		}
		found, err := r.findings(ctx, in.Model, in.Result)
		if found != nil && found.Result != nil {
			in.Findings = *found
		}
		if err != nil {
			return blameSearch(err)
		}
		if err := r.confirm(ctx, document, in.Result); err != nil || !r.AllCombinations {
			return err
		}
		r.begin("combining the dependent rows")
		all, err := machine.Supervise(r.watched(ctx), func(func(*analysis.Dependence)) (*analysis.Dependence, error) {
			return analysis.FindDependence(ctx, in.Model)
		})
		in.Dependence = cmp.Or(all, in.Dependence)
		return err
	})
}

// findings begins from the result of a repair, unless that is nil.
func (r Request) findings(ctx context.Context, m *model.Model, repaired *uso.Result) (*analysis.Findings, error) {
	options := uso.Options{Progress: r.Progress}
	if repaired != nil {
		options.Start = repaired.Basis
	}
	return machine.Supervise(r.watched(ctx), func(keep func(*analysis.Findings)) (*analysis.Findings, error) {
		options.Answered = func(answer *uso.Result) { keep(&analysis.Findings{Result: answer}) }
		found, err := analysis.Inspect(ctx, m, options)
		return &found, err
	})
}
