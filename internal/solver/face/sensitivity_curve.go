package face

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// FeasibleShifts returns the moves of both bounds of row i that leave the model feasible.
func (r *Ranges) FeasibleShifts(ctx context.Context, i int) (model.Bounds, error) {
	bounds := make([]model.Bounds, len(r.problem.Bounds))
	for k, b := range r.problem.Bounds {
		bounds[k] = movesFrom(r.primal.origin[k], b)
	}
	return newFace(r.problem.A, nil, bounds).slides(ctx, len(r.model.Columns)+i)
}

// BoundedCosts returns the costs of column j that leave the model bounded. They
// are those that leave its dual feasible: some x and y, in this order, give
// every multiplier a sign for which its entry has a bound.
func (r *Ranges) BoundedCosts(ctx context.Context, j int) (model.Bounds, error) {
	n, m := r.problem.Size()
	bounds := make([]model.Bounds, n+m+n)
	for place, multiplier := range r.dual.origin {
		own := r.problem.Bounds[r.entryAt(place)]
		var signs model.Bounds
		signs.Upper.Finite, signs.Lower.Finite = !own.Lower.Finite, !own.Upper.Finite
		bounds[n+place] = movesFrom(multiplier, signs)
	}
	slides, err := newFace(r.problem.Q.Beside(negated(r.problem.Rows)), nil, bounds).slides(ctx, n+m+j)
	return r.costsAfter(j, slides), err
}

// Window completes the sides that the wanted window lacks. It reaches as far
// from the current value as that is from 0, and twice as far as the corners are.
func Window(wanted model.Bounds, current rational.Number, corners model.Bounds) model.Bounds {
	reach := current.Abs()
	for _, corner := range [...]model.Bound{corners.Lower, corners.Upper} {
		twice := corner.Value.Sub(current).Abs().Mul(rational.Int(2))
		if corner.Finite && twice.Cmp(reach) > 0 {
			reach = twice
		}
	}
	short, err := rational.Parse(reach.Decimal(2)) // long bounds would slow every solve
	if err == nil {
		reach = short
	}
	if reach.IsZero() {
		reach = rational.Int(1)
	}
	from, to := current.Sub(reach), current.Add(reach)
	switch {
	case wanted.Lower.Finite && wanted.Upper.Finite:
		return wanted
	case wanted.Lower.Finite:
		from, to = wanted.Lower.Value, greater(wanted.Lower.Value, current).Add(reach)
	case wanted.Upper.Finite:
		from, to = lesser(wanted.Upper.Value, current).Sub(reach), wanted.Upper.Value
	}
	return model.Between(from, to)
}

// FirstPlaces returns the ends of the part of the window that is in the domain,
// and the current value if it is between them.
func FirstPlaces(window, domain model.Bounds, current rational.Number) []rational.Number {
	from, to := window.Lower.Value, window.Upper.Value
	if domain.Lower.Finite {
		from = greater(from, domain.Lower.Value)
	}
	if domain.Upper.Finite {
		to = lesser(to, domain.Upper.Value)
	}
	if from.Cmp(to) > 0 {
		return nil
	}
	places := []rational.Number{from, lesser(greater(from, current), to), to}
	return slices.CompactFunc(places, rational.Number.Equal)
}

func lesser(a, b rational.Number) rational.Number {
	return slices.MinFunc([]rational.Number{a, b}, rational.Number.Cmp)
}

func greater(a, b rational.Number) rational.Number {
	return slices.MaxFunc([]rational.Number{a, b}, rational.Number.Cmp)
}

// A Sample is a point on the graph of a convex or concave function, with the
// slope of a tangent there.
type Sample struct {
	At, Value, Slope rational.Number
}

// tangentMeets reports whether the tangent at s passes through the other
// sample. The graph is then straight between them.
func (s Sample) tangentMeets(other Sample) bool {
	return s.Value.Add(s.Slope.Mul(other.At.Sub(s.At))).Equal(other.Value)
}

// A Graph is a convex or concave function that is being traced.
type Graph struct {
	Evaluate func(at rational.Number) (Sample, error)

	// Polygonal says that the function is piecewise linear.
	Polygonal bool
}

// halvings is how often the first intervals of a curved graph are halved.
const halvings = 5

// Trace returns samples from the first to the last of the given places, which
// increase, and whether the graph is straight from each sample to the next.
// After an error it returns those that it has.
//
// A polygon is traced whole, by Eisner and Severance's method: where the
// tangents at two samples cross, there is a corner or else a new tangent.
func (g Graph) Trace(places []rational.Number) (samples []Sample, straight bool, err error) {
	for round := 0; len(places) > 0 && (g.Polygonal || round <= halvings); round++ {
		for _, at := range places {
			sample, err := g.Evaluate(at)
			if err != nil {
				return withoutStraightOnes(samples), false, err
			}
			position, _ := slices.BinarySearchFunc(samples, sample, func(a, b Sample) int { return a.At.Cmp(b.At) })
			samples = slices.Insert(samples, position, sample)
		}
		places = g.nextPlaces(samples)
	}
	return withoutStraightOnes(samples), len(places) == 0, nil
}

// nextPlaces returns a place in each interval that is not known to be straight.
func (g Graph) nextPlaces(samples []Sample) []rational.Number {
	var places []rational.Number
	for t := 1; t < len(samples); t++ {
		a, b := samples[t-1], samples[t]
		if a.tangentMeets(b) || b.tangentMeets(a) {
			continue
		}
		step := b.At.Sub(a.At).Mul(rational.New(1, 2))
		if g.Polygonal {
			gap := b.Value.Sub(b.Slope.Mul(b.At.Sub(a.At))).Sub(a.Value) // between the tangents, at a
			step = gap.Quo(a.Slope.Sub(b.Slope))
		}
		places = append(places, a.At.Add(step))
	}
	return places
}

// withoutStraightOnes drops the samples that lie on a line with their neighbours.
func withoutStraightOnes(samples []Sample) []Sample {
	var kept []Sample
	for t, s := range samples {
		isInner := t > 0 && t+1 < len(samples)
		if !isInner || !s.tangentMeets(samples[t-1]) || !s.tangentMeets(samples[t+1]) {
			kept = append(kept, s)
		}
	}
	return kept
}
