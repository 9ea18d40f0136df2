package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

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
	s, err := options.survey(m)
	if err != nil {
		return nil, err
	}
	if err = s.run(ctx); s.Result == nil {
		return nil, err
	}
	c := &Curve{Ranges: s.Ranges}
	if err == nil && s.Result.Status == certify.Optimal {
		err = c.frame(ctx, s, options.Window)
		if err == nil {
			err = c.trace(ctx, s)
		}
	}
	return c, causeOf(ctx, err)
}

// survey returns the sensitivity analysis of the one column or row.
func (o CurveOptions) survey(m *model.Model) (*survey, error) {
	if (o.Column == "") == (o.Row == "") {
		return nil, errors.New("a curve needs either one column or one row")
	}
	if o.Window.IsCrossed() || o.Window.IsFixed() {
		return nil, errors.New("the window of a curve must end above its start")
	}
	named := SensitivityOptions{Columns: []string{o.Column}, Progress: o.Progress}
	if o.Row != "" {
		named.Columns, named.Rows = nil, []string{o.Row}
	}
	s, err := newSurvey(m, named)
	switch {
	case err != nil:
		return nil, err
	case len(s.columns)+len(s.rows) > 1:
		return nil, fmt.Errorf("a curve needs one name, and %q matches several", o.Column+o.Row)
	case o.Row != "" && !m.Rows[s.rows[0]].Lower.Finite && !m.Rows[s.rows[0]].Upper.Finite:
		return nil, fmt.Errorf("the row %q has no bound to vary", o.Row)
	}
	return s, nil
}

// frame sets Current, Domain and Window.
func (c *Curve) frame(ctx context.Context, s *survey, wanted model.Bounds) (err error) {
	var corners model.Bounds // the nearest on each side
	if len(s.columns) > 0 {
		c.Current, corners = s.model.Columns[s.columns[0]].Cost, *c.Columns[0].Costs
		c.Domain, err = s.prover.BoundedCosts(ctx, s.columns[0])
	} else {
		row := s.model.Rows[s.rows[0]]
		c.Current = row.Upper.Value
		if row.Lower.Finite {
			c.Current = row.Lower.Value
		}
		if shifts := c.Rows[0].Shifts; shifts != nil {
			corners = face.Shifted(*shifts, c.Current)
		}
		c.Domain, err = s.prover.FeasibleShifts(ctx, s.rows[0])
		c.Domain = face.Shifted(c.Domain, c.Current)
	}
	if err == nil {
		c.Window = completeWindow(wanted, c.Current, corners)
	}
	return err
}

// completeWindow adds the sides that the wanted window lacks. It reaches as far
// from the current value as that is from 0, and twice as far as the corners are.
func completeWindow(wanted model.Bounds, current rational.Number, corners model.Bounds) model.Bounds {
	const digits = 2 // long bounds would slow every solve
	reach := current.Abs()
	for _, corner := range [...]model.Bound{corners.Lower, corners.Upper} {
		if corner.Finite {
			reach = greater(reach, corner.Value.Sub(current).Abs().Mul(rational.Int(2)))
		}
	}
	if short, err := rational.Parse(reach.Decimal(digits)); err == nil {
		reach = short
	}
	if reach.IsZero() {
		reach = rational.Int(1)
	}
	switch from, to := wanted.Lower.Value, wanted.Upper.Value; {
	case wanted.Lower.Finite && wanted.Upper.Finite:
		return wanted
	case wanted.Lower.Finite:
		return model.Between(from, greater(from, current).Add(reach))
	case wanted.Upper.Finite:
		return model.Between(lesser(to, current).Sub(reach), to)
	}
	return model.Between(current.Sub(reach), current.Add(reach))
}

func lesser(a, b rational.Number) rational.Number {
	return slices.MinFunc([]rational.Number{a, b}, rational.Number.Cmp)
}

func greater(a, b rational.Number) rational.Number {
	return slices.MaxFunc([]rational.Number{a, b}, rational.Number.Cmp)
}
