package face

import (
	"context"
	"maps"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
)

// farthest returns the LP that moves entry k as far as it can in one direction.
func farthest(k int, d Direction) program { return program{moves: map[int]Direction{k: d}} }

// reach returns how far an entry can move in one direction.
func (s *Spans) reach(ctx context.Context, entry int, d Direction) (model.Bound, error) {
	k := s.places[entry]
	if k >= 0 && s.reached[d][k].Load() {
		return d.room(s.p.bounds[k]), nil
	}
	found, err := s.extreme(ctx, entry, d)
	return found.reach, err
}

// extreme is reach with a point that attains it, if it is finite.
func (s *Spans) extreme(ctx context.Context, entry int, d Direction) (solution, error) {
	k := s.places[entry]
	switch {
	case k < 0 || s.constant[k].Load() || d.isBlocked(s.p.bounds[k]):
		return solution{reach: model.Bound{Finite: true}}, nil
	case s.reached[d][k].Load() && !d.ahead(s.p.bounds[k]).Finite:
		return solution{}, nil
	}
	found, err := s.p.maximize(ctx, farthest(k, d))
	if err != nil {
		return solution{}, err
	}
	s.noteReached(found)
	if found.isStuck() {
		err = s.testConstant(ctx, k, -d)
	}
	found.point.places = sparse.Gather(s.entries, found.point.places)
	return found, err
}

// testConstant tries the only direction in which entry k might still move.
func (s *Spans) testConstant(ctx context.Context, k int, d Direction) error {
	if !d.isBlocked(s.p.bounds[k]) {
		found, err := s.p.maximize(ctx, farthest(k, d))
		if err != nil || !found.isStuck() {
			return err
		}
	}
	s.markConstant([]int{k})
	return nil
}

// noteReached records the bounds that a point lies on, or that a ray shows to be infinite.
func (s *Spans) noteReached(found solution) {
	for t, k := range found.point.places {
		d := Direction(found.point.values.Num[t].Sign())
		if !found.reach.Finite || IsTight(found.point.values, t, d.ahead(s.p.bounds[k])) {
			s.reached[d][k].Store(true)
		}
	}
}

// slide returns how far both bounds of entry k can move together before the
// polyhedron is empty: until the bound behind passes the farthest value that the
// entry can take without the bound ahead. Other bounds, if given, replace some of
// the polyhedron's own, and describe the same set.
func (s *Spans) slide(ctx context.Context, k int, d Direction, other map[int]model.Bounds) (model.Bound, error) {
	own := s.whole.boundsIn(program{bounds: other}, k)
	behind, ahead := (-d).room(own), d.room(own)
	if !behind.Finite {
		return model.Bound{}, nil
	}
	if !d.isBlocked(own) {
		// A bound that is never reached need not be taken away.
		reach, err := s.reach(ctx, k, d)
		if err != nil || !ahead.Finite || !ahead.Value.Equal(reach.Value) {
			return plus(reach, behind.Value), err
		}
	}
	reach, err := s.whole.reachReleased(ctx, k, d, other)
	return plus(reach, behind.Value), err
}

// slides returns the range of slide in both directions.
func (s *Spans) slides(ctx context.Context, k int) (model.Bounds, error) {
	return bothWays(func(d Direction) (model.Bound, error) { return s.slide(ctx, k, d, nil) })
}

// reachReleased returns how far entry k can move in one direction without its
// own bounds. Other bounds, if given, replace some of the polyhedron's.
func (p *polyhedron) reachReleased(
	ctx context.Context, k int, d Direction, other map[int]model.Bounds,
) (model.Bound, error) {
	if len(other) == 0 && p.locked[k].Load() {
		return model.Bound{Finite: true}, nil
	}
	lp := farthest(k, d)
	lp.bounds = map[int]model.Bounds{}
	maps.Copy(lp.bounds, other)
	lp.bounds[k] = d.halfLine()
	found, err := p.maximize(ctx, lp)
	if err == nil && found.isStuck() {
		p.noteLocked(found.multipliers)
	}
	return found.reach, err
}

// noteLocked adds up the equations with the given weights. If all entries in
// the sum are fixed, then each of them is held by the others.
func (p *polyhedron) noteLocked(weights sparseVector) {
	entries := touched(p.byEquation, weights.places)
	if len(entries) == 0 {
		return
	}
	sum := nonZeros(entries, padic.NewForms(p.byEntry.Select(weights.places, entries)).Apply(weights.values))
	if slices.ContainsFunc(sum.places, func(k int) bool { return !p.bounds[k].IsFixed() }) {
		return
	}
	for _, k := range sum.places {
		p.locked[k].Store(true)
	}
}
