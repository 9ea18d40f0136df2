package uso

import (
	"context"
	"errors"
	"fmt"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

// Compact returns the claims of r's certificate with r's basis in place of their
// proof, for the model that was solved. Written by [certify.Write] it is about
// as long as the model's names, however long the numbers of the proof are.
// [Expand] makes a proof of it again. That of crossed bounds is short already,
// and is returned as it is.
func (r *Result) Compact(m *model.Model) *certify.Certificate {
	c := r.Certificate
	if c == nil || c.Crossed != nil || r.Basis == nil {
		return c
	}
	columns, rows := stateFinder{entries: r.Basis.Columns}, stateFinder{entries: r.Basis.Rows}
	basis := &certify.Basis{Columns: make([]model.Sides, len(m.Columns)), Rows: make([]model.Sides, len(m.Rows))}
	for j := range m.Columns {
		basis.Columns[j] = columns.find(j, m.Columns[j].Name, AtLower).side()
	}
	for i := range m.Rows {
		basis.Rows[i] = rows.find(i, m.Rows[i].Name, Basic).side()
	}
	return &certify.Certificate{Status: c.Status, Proves: c.Proves, Objective: c.Objective, Sink: c.Sink, Basis: basis}
}

// Expand returns the full certificate for a compact one, and any other as it is.
// It solves m again from the basis, which takes about as long as the exact part
// of the first solve did. The result may prove a higher level than was claimed.
// If the claims turn out false, the error is a [*certify.Rejection]. Nobody need
// trust Expand: [certify.Check] can judge its result.
func Expand(ctx context.Context, m *model.Model, c *certify.Certificate) (*certify.Certificate, error) {
	if c != nil && c.Basis == nil {
		return c, nil
	}
	if err := c.Validate(m); err != nil {
		return nil, err
	}
	// A false status or objective shows at the level Answer, and ends the search there.
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	answered := func(r *Result) {
		if err := compareAnswers(c, r.Certificate); err != nil {
			cancel(err)
		}
	}
	r, err := Solve(ctx, m, Options{Prove: c.Proves, Start: startOf(m, c.Basis), Answered: answered})
	if concave, ok := errors.AsType[*NonConvexError](err); ok {
		return nil, &certify.Rejection{Reason: "the objective is not convex", Direction: concave.Direction}
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil {
		// Not wrapped: a rejection of the solver's own attempt says nothing about c.
		return nil, fmt.Errorf("the terms could not be recomputed: %s", err.Error())
	}
	if err := compareClaims(m, c, r.Certificate); err != nil {
		return nil, err
	}
	return r.Certificate, nil
}

func compareAnswers(claimed, proved *certify.Certificate) error {
	const digits = 17
	switch {
	case claimed.Status != proved.Status:
		return rejection("the status is given as %s, but the model is %s", claimed.Status, proved.Status)
	case !claimed.Objective.Equal(proved.Objective):
		return rejection("the objective is not the optimal value, which is about %s", proved.Objective.Decimal(digits))
	}
	return nil
}

func compareClaims(m *model.Model, claimed, proved *certify.Certificate) error {
	if err := compareAnswers(claimed, proved); err != nil {
		return err
	}
	if claimed.Proves > proved.Proves {
		return rejection("the level is given as %s, but the model has only the level %s", claimed.Proves, proved.Proves)
	}
	if claimed.Proves != certify.Sink {
		return nil
	}
	const reason = "the sink releases other sides of it than those given"
	for j, released := range proved.Sink.Columns {
		if claimed.Sink.Columns[j] != released {
			return &certify.Rejection{Column: m.Columns[j].Name, Reason: reason}
		}
	}
	for i, released := range proved.Sink.Rows {
		if claimed.Sink.Rows[i] != released {
			return &certify.Rejection{Row: m.Rows[i].Name, Reason: reason}
		}
	}
	return nil
}

func rejection(format string, args ...any) error {
	return &certify.Rejection{Reason: fmt.Sprintf(format, args...)}
}

func startOf(m *model.Model, b *certify.Basis) *Basis {
	start := &Basis{Columns: make([]BasisEntry, len(m.Columns)), Rows: make([]BasisEntry, len(m.Rows))}
	for j, side := range b.Columns {
		start.Columns[j] = BasisEntry{m.Columns[j].Name, stateOn(side)}
	}
	for i, side := range b.Rows {
		start.Rows[i] = BasisEntry{m.Rows[i].Name, stateOn(side)}
	}
	return start
}

func (s State) side() model.Sides {
	switch s {
	case Basic:
		return 0
	case AtUpper:
		return model.UpperSide
	}
	return model.LowerSide
}

func stateOn(side model.Sides) State {
	switch side {
	case 0:
		return Basic
	case model.UpperSide:
		return AtUpper
	}
	return AtLower
}
