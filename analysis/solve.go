// This file has what all the questions share: solves, and a model with its proof.

package analysis

import (
	"context"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
)

// answerOf proves the status and the objective of m, with any witnesses.
func answerOf(ctx context.Context, m *model.Model) (*uso.Result, error) {
	return uso.Solve(ctx, m, uso.Options{Prove: certify.Answer})
}

// solveIfOptimal is [uso.Solve], but goes no further than the level Answer for a
// model that has no optimum. It calls answered in place of options.Answered.
func solveIfOptimal(
	ctx context.Context, m *model.Model, options uso.Options, answered func(*uso.Result),
) (*uso.Result, error) {
	solving, stop := context.WithCancel(ctx)
	defer stop()
	options.Answered = func(r *uso.Result) {
		answered(r)
		if r.Status != certify.Optimal {
			stop()
		}
	}
	r, err := uso.Solve(solving, m, options)
	if r != nil && r.Status != certify.Optimal {
		return r, nil
	}
	return r, err
}

// orSilent returns progress, or a function that does nothing if that is nil.
func orSilent(progress func(stage string)) func(stage string) {
	if progress == nil {
		return func(string) {}
	}
	return progress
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
	return *modelmath.BoundsOf(m, modelmath.EntryOf(m, s.Place))
}

func (s Side) bound(m *model.Model) model.Bound {
	if s.Upper {
		return s.Bounds(m).Upper
	}
	return s.Bounds(m).Lower
}
