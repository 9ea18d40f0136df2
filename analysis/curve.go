// The optimal value is convex in a row's bound and concave in a cost, and each
// solve gives a tangent along with the value: its slope is the row's dual, or the
// column's value. If the tangent at one sample passes through the next, the graph
// is straight between them.
//
// An LP's graph is a polygon, and is traced whole by Eisner and Severance's
// method: where the tangents at two samples cross, there is a corner or else a
// new tangent. A QP's graph is curved, so its intervals are only halved a few times.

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

// halvings is how often the first intervals of a curved graph are halved. It
// gives up to 65 points, which look smooth in a picture.
const halvings = 5

// A sample is a point of the curve with the slope of a tangent there.
type sample struct {
	CurvePoint
	slope rational.Number
}

// above returns how far the tangent at s passes above the other sample.
func (s sample) above(other sample) rational.Number {
	return s.Objective.Add(s.slope.Mul(other.At.Sub(s.At))).Sub(other.Objective)
}

// trace sets Points and Exact. After an error it keeps the points that it has.
func (c *Curve) trace(ctx context.Context, s *survey) error {
	var samples []sample
	defer func() { c.Points = withoutStraightOnes(samples) }()
	places, start, isPolygon := c.firstPlaces(), c.Result.Basis, s.model.IsLinear()
	for round := 0; len(places) > 0 && (isPolygon || round <= halvings); round++ {
		for _, at := range places {
			s.options.Progress(fmt.Sprintf("tracing the curve: point %d", len(samples)+1))
			next, basis, err := c.sampleAt(ctx, s, at, start)
			if err != nil {
				return err
			}
			position, _ := slices.BinarySearchFunc(samples, next, func(a, b sample) int { return a.At.Cmp(b.At) })
			samples, start = slices.Insert(samples, position, next), basis
		}
		places = nextPlaces(samples, isPolygon)
	}
	c.Exact = len(places) == 0
	return nil
}

// sampleAt solves the model with another cost or bound.
func (c *Curve) sampleAt(ctx context.Context, s *survey, at rational.Number, start *uso.Basis) (sample, *uso.Basis, error) {
	m := *s.model
	m.Columns, m.Rows = slices.Clone(m.Columns), slices.Clone(m.Rows)
	if len(s.columns) > 0 {
		m.Columns[s.columns[0]].Cost = at
	} else {
		m.Rows[s.rows[0]].Bounds = face.Shifted(m.Rows[s.rows[0]].Bounds, at.Sub(c.Current))
	}
	r, err := uso.Solve(ctx, &m, uso.Options{Prove: certify.Answer, Start: start})
	switch {
	case err != nil:
		return sample{}, nil, err
	case r.Status != certify.Optimal:
		return sample{}, nil, fmt.Errorf("the model is %s within the domain of its curve", r.Status)
	case len(s.columns) > 0:
		return sample{CurvePoint{at, r.Objective}, r.X.At(s.columns[0])}, r.Basis, nil
	}
	return sample{CurvePoint{at, r.Objective}, r.Duals.At(s.rows[0])}, r.Basis, nil
}

// firstPlaces returns the ends of the part of the window that is in the domain,
// and the current value if it is between them.
func (c *Curve) firstPlaces() []rational.Number {
	from, to := c.Window.Lower.Value, c.Window.Upper.Value
	if c.Domain.Lower.Finite {
		from = greater(from, c.Domain.Lower.Value)
	}
	if c.Domain.Upper.Finite {
		to = lesser(to, c.Domain.Upper.Value)
	}
	if from.Cmp(to) > 0 {
		return nil
	}
	return slices.CompactFunc([]rational.Number{from, lesser(greater(from, c.Current), to), to}, rational.Number.Equal)
}

// nextPlaces returns a place in each interval that is not known to be straight.
func nextPlaces(samples []sample, isPolygon bool) (places []rational.Number) {
	for t := 1; t < len(samples); t++ {
		switch a, b := samples[t-1], samples[t]; {
		case a.above(b).IsZero() || b.above(a).IsZero():
		case isPolygon:
			places = append(places, a.At.Add(b.above(a).Quo(a.slope.Sub(b.slope))))
		default:
			places = append(places, a.At.Add(b.At).Mul(rational.New(1, 2)))
		}
	}
	return places
}

// withoutStraightOnes drops the samples that lie on a line with their neighbours.
func withoutStraightOnes(samples []sample) (kept []CurvePoint) {
	for t, s := range samples {
		isInner := t > 0 && t+1 < len(samples)
		if !isInner || !s.above(samples[t-1]).IsZero() || !s.above(samples[t+1]).IsZero() {
			kept = append(kept, s.CurvePoint)
		}
	}
	return kept
}
