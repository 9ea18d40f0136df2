package levels

import (
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Search holds what one level of a model hands on to the next. The model is
// convex and has no crossed bounds.
type Search struct {
	Iterations int // of the first guess

	model    *model.Model
	problem  *optimum.Problem
	guide    optimum.Guide
	progress func(stage string)
	zero     certify.Term // shared by all terms that are zero, and never changed

	status  certify.Status
	optimum *optimum.Point  // if the status is Optimal
	basis   guide.Basis     // the last one of a problem with the model's matrices
	farkas  rational.Vector // if the status is Infeasible
	repair  *repair         // once it is needed
}

// New returns a search that asks the given guide and reports its stages.
func New(m *model.Model, g optimum.Guide, progress func(stage string)) *Search {
	zero := certify.Term{X: rational.NewVector(len(m.Columns)), Y: rational.NewVector(len(m.Rows))}
	return &Search{model: m, problem: optimum.FromModel(m), guide: g, progress: progress, zero: zero}
}

// Basis returns the last basis of the model's matrices that the search has used.
func (s *Search) Basis() guide.Basis { return slices.Clone(s.basis) }

// objective returns the model's objective at an optimum, in its own sense.
func (s *Search) objective(optimum *optimum.Point) rational.Number {
	value := s.problem.Objective(optimum)
	if s.model.Maximize {
		value = value.Neg()
	}
	return value.Add(s.model.Constant)
}
