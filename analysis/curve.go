package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// CurveOptions say what [TraceCurve] varies.
type CurveOptions struct {
	// Exactly one of these is set: the column whose cost varies, or the row
	// whose bound does. Of two bounds that is the lower, and the upper moves with it.
	Column, Row string

	// Window holds the costs or bounds to cover. For a side that is not Finite
	// one is chosen that shows the nearest corners.
	Window model.Bounds

	// Progress is as in [uso.Options].
	Progress func(stage string)
}

// A Curve is the optimal value as a function of one cost or one row's bound.
type Curve struct {
	// Ranges is the sensitivity of that column or row. The other fields are
	// set only if the model has an optimum.
	Ranges

	Current rational.Number // the model's own cost or bound
	Window  model.Bounds    // both sides are Finite

	// Domain holds the costs or bounds for which there is an optimum. Beyond
	// it a cost makes the model unbounded, and a bound makes it infeasible.
	Domain model.Bounds

	// Points are proved, increase in At, and span the Window within the Domain.
	Points []CurvePoint

	// Exact says that the curve is straight from each point to the next. That
	// holds for an LP, whose inner points are the corners, unless it was stopped.
	Exact bool
}

// A CurvePoint is the optimal value at one cost or bound.
type CurvePoint struct {
	At, Objective rational.Number
}

// TraceCurve proves how the optimal value of an LP or convex QP depends on one
// cost or one row's bound. Stops and errors are as for [Sensitivity].
func TraceCurve(ctx context.Context, m *model.Model, options CurveOptions) (*Curve, error) {
	place, err := options.place(m)
	if err != nil {
		return nil, err
	}
	t := &tracer{survey: newSurvey(m, everything, options.Progress), place: place}
	err = t.solve(ctx)
	if t.Result == nil {
		return nil, err
	}
	if err == nil && t.Result.Status == certify.Optimal {
		err = t.trace(ctx, options.Window)
	}
	t.curve.Ranges = t.Ranges
	return &t.curve, causeOf(ctx, err)
}

func (o CurveOptions) place(m *model.Model) (certify.Place, error) {
	if (o.Column == "") == (o.Row == "") {
		return certify.Place{}, errors.New("a curve needs either one column or one row")
	}
	if o.Window.IsCrossed() || o.Window.IsFixed() {
		return certify.Place{}, errors.New("the window of a curve must end above its start")
	}
	named := SensitivityOptions{Columns: []string{o.Column}}
	if o.Row != "" {
		named = SensitivityOptions{Rows: []string{o.Row}}
	}
	columns, rows, err := named.chosen(m)
	switch {
	case err != nil:
		return certify.Place{}, err
	case len(columns)+len(rows) > 1:
		return certify.Place{}, fmt.Errorf("a curve needs one name, and %q matches several", o.Column+o.Row)
	case len(columns) == 1:
		return certify.Place{Index: columns[0]}, nil
	case !m.Rows[rows[0]].Lower.Finite && !m.Rows[rows[0]].Upper.Finite:
		return certify.Place{}, fmt.Errorf("the row %q has no bound to vary", o.Row)
	}
	return certify.Place{IsRow: true, Index: rows[0]}, nil
}

// A tracer is one call of TraceCurve.
type tracer struct {
	*survey
	place certify.Place
	curve Curve
}

func (t *tracer) trace(ctx context.Context, window model.Bounds) error {
	corners, err := t.frame(ctx)
	if err != nil {
		return err
	}
	c := &t.curve
	c.Window = face.Window(window, c.Current, corners)
	start, solves := t.Result.Basis, 0
	evaluate := func(at rational.Number) (face.Sample, error) {
		solves++
		t.progress(fmt.Sprintf("tracing the curve: point %d", solves))
		r, err := uso.Solve(ctx, t.modelAt(at), uso.Options{Prove: certify.Answer, Start: start})
		if err != nil {
			return face.Sample{}, err
		}
		if r.Status != certify.Optimal {
			return face.Sample{}, fmt.Errorf("the model is %s within the domain of its curve", r.Status)
		}
		start = r.Basis
		slopes := r.X
		if t.place.IsRow {
			slopes = r.Duals
		}
		return face.Sample{At: at, Value: r.Objective, Slope: slopes.At(t.place.Index)}, nil
	}
	graph := face.Graph{Evaluate: evaluate, Polygonal: t.model.IsLinear()}
	samples, straight, err := graph.Trace(face.FirstPlaces(c.Window, c.Domain, c.Current))
	for _, s := range samples {
		c.Points = append(c.Points, CurvePoint{At: s.At, Objective: s.Value})
	}
	c.Exact = straight
	return err
}

// frame finds the ranges, Current and Domain, and returns where the nearest corners are.
func (t *tracer) frame(ctx context.Context) (corners model.Bounds, err error) {
	c, k := &t.curve, t.place.Index
	if !t.place.IsRow {
		if err := t.run(ctx, []int{k}, nil); err != nil {
			return corners, err
		}
		c.Current = t.model.Columns[k].Cost
		c.Domain, err = t.prover.BoundedCosts(ctx, k)
		return *t.Columns[0].Costs, err
	}
	if err := t.run(ctx, nil, []int{k}); err != nil {
		return corners, err
	}
	row := t.model.Rows[k]
	c.Current = row.Upper.Value
	if row.Lower.Finite {
		c.Current = row.Lower.Value
	}
	if t.Rows[0].Shifts != nil {
		corners = face.Shifted(*t.Rows[0].Shifts, c.Current)
	}
	shifts, err := t.prover.FeasibleShifts(ctx, k)
	c.Domain = face.Shifted(shifts, c.Current)
	return corners, err
}

// modelAt returns the model with another cost or bound.
func (t *tracer) modelAt(at rational.Number) *model.Model {
	m, k := *t.model, t.place.Index
	if t.place.IsRow {
		m.Rows = slices.Clone(m.Rows)
		m.Rows[k].Bounds = face.Shifted(m.Rows[k].Bounds, at.Sub(t.curve.Current))
	} else {
		m.Columns = slices.Clone(m.Columns)
		m.Columns[k].Cost = at
	}
	return &m
}
