// This file has what all the questions share: solves, and a model with its proof.

package analysis

import (
	"context"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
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
	return *boundsOf(m, entryOf(m, s.Place))
}

func (s Side) bound(m *model.Model) model.Bound {
	if s.Upper {
		return s.Bounds(m).Upper
	}
	return s.Bounds(m).Lower
}

// entryOf returns the number of a place among the columns and then the rows of m.
func entryOf(m *model.Model, place certify.Place) int {
	if place.IsRow {
		return len(m.Columns) + place.Index
	}
	return place.Index
}

// placeOf is the inverse of entryOf.
func placeOf(m *model.Model, k int) certify.Place {
	if k >= len(m.Columns) {
		return certify.Place{IsRow: true, Index: k - len(m.Columns)}
	}
	return certify.Place{Index: k}
}

// boundsOf returns the bounds of entry k within m.
func boundsOf(m *model.Model, k int) *model.Bounds {
	if k >= len(m.Columns) {
		return &m.Rows[k-len(m.Columns)].Bounds
	}
	return &m.Columns[k].Bounds
}

// senseOf returns what turns the costs of m into those of a minimisation, and back.
func senseOf(m *model.Model) rational.Number {
	if m.Maximize {
		return rational.Int(-1)
	}
	return rational.Int(1)
}

// shadowPrices turns the y of a certificate into duals in the model's own sense, and back.
func shadowPrices(m *model.Model, y rational.Vector) rational.Vector {
	if m.Maximize {
		return vectors.Negated(y)
	}
	return y
}
