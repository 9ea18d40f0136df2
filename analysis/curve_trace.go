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
	"fmt"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/rational"
)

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
