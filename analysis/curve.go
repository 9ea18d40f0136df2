package analysis

import (
	"context"
	"errors"
	"fmt"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// CurveOptions say what [TraceCurve] varies.
type CurveOptions struct {
	// Exactly one of Column, Row and Along is set. The parameter is the cost of the
	// Column, or the bound of the Row. Of two bounds that is the lower, and the
	// upper moves with it.
	Column, Row string

	// Along is any direction of costs and bounds. Its parameter is 0 for the model itself.
	Along []Move

	// Window holds the values of the parameter to cover. For a side that is not Finite
	// one is chosen that shows the nearest corner or, with Whole, every corner.
	Window model.Bounds
	Whole  bool

	// Progress is as in [uso.Options].
	Progress func(stage string)
}

// A Curve is the optimum as a function of a parameter.
type Curve struct {
	// Ranges has the model's own answer. With an optimum it also has the
	// sensitivity of the options' Column or Row.
	Ranges

	Current rational.Number // the model's own parameter

	// Domain holds the parameters for which there is an optimum. If there is none, it
	// is crossed, and the fields below are not set.
	Domain model.Bounds
	Window model.Bounds // both sides are Finite

	// Pieces increase in At. Unless the work was stopped, they cover the Window within the Domain.
	Pieces []Piece

	// Points are the corners of the optimal value, and enough others to draw where it is curved.
	Points []CurvePoint

	// Exact says that the value is straight from each point to the next. That
	// holds for an LP in which only costs or only bounds move, unless it was stopped.
	Exact bool
}

// A CurvePoint is the optimal value at one parameter.
type CurvePoint struct {
	At, Objective rational.Number
}

// A Piece is an interval over which an optimal x and its duals move along straight
// lines. They need not be the shortest, and may jump from one piece to the next.
// Package certify has accepted both ends and the middle, and the rest follows from the signs of the multipliers.
type Piece struct {
	From, To  PieceEnd
	Curvature rational.Number // the second derivative of the optimal value
}

// A PieceEnd is an optimum at one parameter.
type PieceEnd struct {
	CurvePoint
	X, Duals rational.Vector
}

// Objective returns the optimal value at a parameter within the piece.
func (p Piece) Objective(at rational.Number) rational.Number {
	if at.Equal(p.From.At) {
		return p.From.Objective
	}
	slope := p.To.Objective.Sub(p.From.Objective).Quo(p.To.At.Sub(p.From.At))
	slope = slope.Sub(half(p.Curvature.Mul(p.To.At.Sub(at))))
	return p.From.Objective.Add(slope.Mul(at.Sub(p.From.At)))
}

// TraceCurve proves how the optimum of an LP or convex QP depends on its costs and
// bounds, along one direction. The model itself need not have an optimum. Stops
// and errors are as for [Sensitivity].
func TraceCurve(ctx context.Context, m *model.Model, options CurveOptions) (*Curve, error) {
	s, f, err := options.prepare(m)
	if err != nil {
		return nil, err
	}
	if err = s.run(ctx); s.Result == nil {
		return nil, err
	}
	t := &tracer{Curve: Curve{Ranges: s.Ranges, Current: f.current}, family: f, progress: s.options.Progress}
	if err == nil {
		err = t.trace(ctx, options)
	}
	t.Points = pointsOf(t.Pieces, t.Window)
	t.Exact = err == nil
	for _, piece := range t.Pieces {
		t.Exact = t.Exact && piece.Curvature.IsZero()
	}
	return &t.Curve, causeOf(ctx, err)
}

// prepare returns the sensitivity analysis that goes with the curve, and the models along it.
func (o CurveOptions) prepare(m *model.Model) (*survey, *family, error) {
	named := SensitivityOptions{Columns: []string{}, Only: MinMax, Progress: o.Progress}
	switch {
	case o.Window.IsCrossed() || o.Window.IsFixed():
		return nil, nil, errors.New("the window of a curve must end above its start")
	case o.Column != "" && o.Row == "" && o.Along == nil:
		named.Columns, named.Only, o.Along = []string{o.Column}, 0, []Move{{Cost, o.Column, rational.Int(1)}}
	case o.Row != "" && o.Column == "" && o.Along == nil:
		named.Rows, named.Only, o.Along = []string{o.Row}, 0, []Move{{RowBounds, o.Row, rational.Int(1)}}
	case len(o.Along) == 0 || o.Column+o.Row != "":
		return nil, nil, errors.New("a curve needs either one column, one row or a direction")
	}
	s, err := newSurvey(m, named)
	if err != nil {
		return nil, nil, err
	}
	f, err := newFamily(m, o.Along)
	switch {
	case err != nil:
	case len(s.columns)+len(s.rows) > 1:
		err = fmt.Errorf("a curve needs one name, and %q matches several", o.Column+o.Row)
	case o.Column != "":
		f.current = m.Columns[s.columns[0]].Cost
	case o.Row != "" && m.Rows[s.rows[0]].Lower.Finite:
		f.current = m.Rows[s.rows[0]].Lower.Value
	case o.Row != "":
		f.current = m.Rows[s.rows[0]].Upper.Value
	}
	return s, f, err
}

// pointsOf returns the ends of the pieces, and points within the curved ones, but none that lies on a line with its neighbours.
func pointsOf(pieces []Piece, window model.Bounds) (points []CurvePoint) {
	const smooth = 64 // so many steps across a picture do not show
	slope := func(a, b CurvePoint) rational.Number { return b.Objective.Sub(a.Objective).Quo(b.At.Sub(a.At)) }
	add := func(next CurvePoint) {
		switch last := len(points) - 1; {
		case last >= 0 && points[last].At.Equal(next.At):
		case last >= 1 && slope(points[last-1], points[last]).Equal(slope(points[last], next)):
			points[last] = next
		default:
			points = append(points, next)
		}
	}
	for _, p := range pieces {
		add(p.From.CurvePoint)
		length, steps := p.To.At.Sub(p.From.At), int64(1)
		if !p.Curvature.IsZero() {
			steps += int64(smooth * length.Quo(window.Upper.Value.Sub(window.Lower.Value)).Float64())
		}
		for step := range steps {
			at := p.From.At.Add(length.Mul(rational.New(step+1, steps)))
			add(CurvePoint{at, p.Objective(at)})
		}
	}
	return points
}
