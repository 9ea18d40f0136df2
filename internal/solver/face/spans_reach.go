package face

import (
	"context"
	"maps"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
)

// A side is the bound that an entry meets in one direction.
type side struct {
	entry     int
	direction Direction
}

func (s side) program() program { return program{moves: map[int]Direction{s.entry: s.direction}} }

// reach returns how far an entry can move in one direction.
func (s *Spans) reach(ctx context.Context, entry int, d Direction) (model.Bound, error) {
	k := s.places[entry]
	if s.hasReached(side{k, d}) {
		return d.room(s.p.bounds[k]), nil
	}
	found, err := s.extreme(ctx, entry, d)
	return found.reach, err
}

// extreme is reach with a point that attains it, if it is finite.
func (s *Spans) extreme(ctx context.Context, entry int, d Direction) (extreme, error) {
	k := s.places[entry]
	switch {
	case k < 0 || s.isConstant(k) || d.isBlocked(s.p.bounds[k]):
		return extreme{reach: model.Bound{Finite: true}}, nil
	case s.hasReached(side{k, d}) && !d.room(s.p.bounds[k]).Finite:
		return extreme{}, nil
	}
	found, err := s.p.maximize(ctx, side{k, d}.program())
	if err != nil {
		return extreme{}, err
	}
	s.noteReached(found.extreme)
	if found.isStuck() {
		err = s.testConstant(ctx, side{k, -d})
	}
	found.point.places = sparse.Gather(s.entries, found.point.places)
	return found.extreme, err
}

// testConstant tries the only direction in which an entry might still move.
func (s *Spans) testConstant(ctx context.Context, last side) error {
	if !last.direction.isBlocked(s.p.bounds[last.entry]) {
		found, err := s.p.maximize(ctx, last.program())
		if err != nil || !found.isStuck() {
			return err
		}
	}
	s.markConstant([]int{last.entry})
	return nil
}

// noteReached records the bounds that a point lies on, or that a ray shows to be infinite.
func (s *Spans) noteReached(e extreme) {
	for t, k := range e.point.places {
		d := Direction(e.point.values.Num[t].Sign())
		if !e.reach.Finite || IsTight(e.point.values, t, d.ahead(s.p.bounds[k])) {
			s.mutex.Lock()
			s.reached[side{k, d}] = true
			s.mutex.Unlock()
		}
	}
}

func (s *Spans) hasReached(bound side) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.reached[bound]
}

func (s *Spans) isConstant(k int) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.constant[k]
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
	lp := side{k, d}.program()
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
