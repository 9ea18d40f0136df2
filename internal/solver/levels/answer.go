package levels

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Answer finds the model's status, with a witness.
//
// A guide's belief that there is no optimum is cheap to confirm if it comes with
// a witness. If that witness proves false, float64 has been misled, and more
// digits are tried. Auxiliary LPs, which always have an optimum, settle the rest.
func (s *Search) Answer(ctx context.Context) (*certify.Certificate, error) {
	s.progress("guessing in floating point")
	guess := s.guide.Start(ctx, optimum.Rounded(s.model), false)
	s.Iterations = guess.Iterations
	if s.Guessed != nil && guess.Verdict == guide.Optimal {
		s.Guessed(guess.Basis)
	}
	s.progress("solving the guess exactly")
	s.prepare()
	point, guess, err := s.problem.Refine(ctx, s.guide, guess, false)
	pole := s.zero
	if err == nil && point == nil {
		pole, err = s.poleFromWitness(ctx, guess)
	}
	if err == nil && point == nil && isZero(pole) && guess.Witness >= 0 {
		fallback.Note(ctx, fallback.FalseWitness)
		s.progress("guessing with more digits")
		point, guess, err = s.problem.RaisePrecision(ctx, guess)
		if err == nil && point == nil {
			pole, err = s.poleFromWitness(ctx, guess)
		}
	}
	if err != nil {
		return nil, err
	}
	s.basis = guess.Basis
	if point == nil {
		certificate, err := s.disprove(ctx, pole)
		if certificate != nil || err != nil {
			return certificate, err
		}
		fallback.Note(ctx, fallback.FalseVerdict)
		if guess.Witness < 0 && s.problem.IsLinear() { // the interior point was wrong, and has left no basis
			point, err = s.problem.Optimize(ctx, s.guide, nil)
		} else {
			point, _, err = s.problem.Refine(ctx, s.guide, guess, true)
		}
		if err != nil {
			return nil, err
		}
	}
	s.status, s.optimum, s.basis = certify.Optimal, point, point.Basis
	certificate := s.answerWith(s.zero, certify.Term{X: point.X, Y: point.Y})
	certificate.Objective = modelmath.Signed(s.model, s.problem.Objective(point)).Add(s.model.Constant)
	return certificate, nil
}

func isZero(term certify.Term) bool { return term.X.IsZero() && term.Y.IsZero() }

// poleFromWitness returns the Farkas vector or the ray that a guess points to,
// as the y or the x of a term. The term is zero if the guess is wrong.
func (s *Search) poleFromWitness(ctx context.Context, guess guide.Guess) (certify.Term, error) {
	pole := s.zero
	var err error
	switch {
	case guess.Witness < 0 || guess.Witness >= len(s.problem.Bounds):
	case guess.Verdict == guide.Infeasible:
		pole.Y, err = farkasFromWitness(ctx, s.problem, guess)
	case guess.Verdict == guide.Unbounded:
		pole.X, err = rayFromWitness(ctx, s.problem, guess)
	}
	return pole, err
}

// disprove returns the certificate of an infeasible or unbounded model, and nil
// for one that has an optimum. The pole holds what is known already.
func (s *Search) disprove(ctx context.Context, pole certify.Term) (*certify.Certificate, error) {
	constant := s.zero
	var feasible rational.Vector
	if pole.Y.IsZero() {
		var err error
		feasible, pole.Y, err = s.decideFeasibility(ctx, !pole.X.IsZero())
		if err != nil {
			return nil, err
		}
	}
	if !pole.Y.IsZero() {
		s.status, s.farkas, pole.X = certify.Infeasible, pole.Y, constant.X
		return s.answerWith(pole, constant), nil
	}
	if pole.X.IsZero() {
		s.progress("looking for a ray")
		var err error
		pole.X, err = improvingRay(ctx, s.problem, s.guide)
		if err != nil || pole.X.IsZero() {
			return nil, err
		}
	}
	s.status, constant.X = certify.Unbounded, feasible
	return s.answerWith(pole, constant), nil
}

// decideFeasibility returns a feasible x and a zero y, or else a Farkas vector y.
// The basis at which a ray was found is nearly always feasible.
func (s *Search) decideFeasibility(ctx context.Context, hasRay bool) (x, y rational.Vector, err error) {
	p, zero := s.problem, s.zero
	if hasRay {
		costless := &optimum.Problem{Matrices: p.Matrices, Cost: zero.X, Shift: p.Shift, Bounds: p.Bounds}
		vertex, err := costless.Solve(ctx, s.basis)
		if err == nil {
			vertex, err = costless.PointAt(ctx, vertex.X, zero.Y)
		}
		if err != nil {
			return x, y, err
		}
		if !slices.ContainsFunc(slices.Concat(vertex.AboveLower, vertex.BelowUpper), isNegative) {
			return vertex.X, zero.Y, nil
		}
	}
	if err := s.findRepair(ctx); err != nil {
		return x, y, err
	}
	if s.repair.amounts.IsZero() {
		return s.repair.x, zero.Y, nil
	}
	return x, s.repair.Y, nil
}

func isNegative(slack float64) bool { return slack < 0 }

func (s *Search) findRepair(ctx context.Context) (err error) {
	if s.repair == nil {
		s.progress("deciding feasibility")
		s.repair, err = leastTotalRepair(ctx, s.problem, s.guide)
	}
	return err
}

func (s *Search) answerWith(pole, constant certify.Term) *certify.Certificate {
	return &certify.Certificate{Status: s.status, Proves: certify.Answer, Terms: []certify.Term{pole, constant}}
}

// Adopt takes an answer that was found, and checked, by other means.
func (s *Search) Adopt(ctx context.Context, answer *certify.Certificate) error {
	s.prepare()
	s.status, s.basis = answer.Status, s.problem.SlackBasis()
	if s.status != certify.Optimal {
		s.farkas = answer.Pole().Y
		return nil
	}
	point, err := s.problem.PointAt(ctx, answer.Constant().X, answer.Constant().Y)
	if err == nil {
		s.optimum, s.basis = point, point.Basis
	}
	return err
}

// A Search holds what one level of a model hands on to the next. The model is
// convex and has no crossed bounds.
type Search struct {
	Iterations int               // of the first guess
	Guessed    func(guide.Basis) // if not nil, hears of that guess if it seems optimal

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
	return &Search{model: m, guide: g, progress: progress}
}

// prepare states the model exactly. That waits until the guide has given its memory back.
func (s *Search) prepare() {
	s.problem = optimum.FromModel(s.model)
	s.zero = certify.Term{X: rational.NewVector(len(s.model.Columns)), Y: s.problem.Shift}
}

// Basis returns the last basis of the model's matrices that the search has used.
func (s *Search) Basis() guide.Basis { return slices.Clone(s.basis) }
