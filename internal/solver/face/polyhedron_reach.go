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

// Reach returns how far an entry can move in one direction.
func (s *spans) Reach(ctx context.Context, entry int, d Direction) (model.Bound, error) {
	k := s.places[entry]
	if s.hasReached(side{k, d}) {
		return d.Room(s.p.bounds[k]), nil
	}
	extreme, err := s.Extreme(ctx, entry, d)
	return extreme.Reach, err
}

// Extreme is Reach with a point that attains it, if it is finite.
func (s *spans) Extreme(ctx context.Context, entry int, d Direction) (extreme, error) {
	k := s.places[entry]
	switch {
	case k < 0 || s.isConstant(k) || d.IsBlocked(s.p.bounds[k]):
		return extreme{Reach: model.Bound{Finite: true}}, nil
	case s.hasReached(side{k, d}) && !d.Room(s.p.bounds[k]).Finite:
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
	found.Point.Places = sparse.Gather(s.entries, found.Point.Places)
	return found.extreme, err
}

// testConstant tries the only direction in which an entry might still move.
func (s *spans) testConstant(ctx context.Context, last side) error {
	if !last.direction.IsBlocked(s.p.bounds[last.entry]) {
		found, err := s.p.maximize(ctx, last.program())
		if err != nil || !found.isStuck() {
			return err
		}
	}
	s.markConstant([]int{last.entry})
	return nil
}

// noteReached records the bounds that a point lies on, or that a ray shows to be infinite.
func (s *spans) noteReached(e extreme) {
	for t, k := range e.Point.Places {
		d, bound := Up, s.p.bounds[k].Upper
		if e.Point.Values.Num[t].Sign() < 0 {
			d, bound = Down, s.p.bounds[k].Lower
		}
		if !e.Reach.Finite || bound.Finite && e.Point.Equals(t, bound.Value) {
			s.mutex.Lock()
			s.reached[side{k, d}] = true
			s.mutex.Unlock()
		}
	}
}

func (s *spans) hasReached(bound side) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.reached[bound]
}

func (s *spans) isConstant(k int) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.constant[k]
}

// ReachReleased returns how far entry k can move in one direction without its
// own bounds. Other bounds, if given, replace some of the polyhedron's.
func (p *polyhedron) ReachReleased(
	ctx context.Context, k int, d Direction, other map[int]model.Bounds,
) (model.Bound, error) {
	if len(other) == 0 && p.locked[k].Load() {
		return model.Bound{Finite: true}, nil
	}
	lp := side{k, d}.program()
	lp.bounds = map[int]model.Bounds{}
	maps.Copy(lp.bounds, other)
	lp.bounds[k] = d.HalfLine()
	found, err := p.maximize(ctx, lp)
	if err == nil && found.isStuck() {
		p.noteLocked(found.multipliers)
	}
	return found.Reach, err
}

// noteLocked adds up the equations with the given weights. If all entries in
// the sum are fixed, then each of them is held by the others.
func (p *polyhedron) noteLocked(weights Sparse) {
	entries := touched(p.byEquation, weights.Places)
	if len(entries) == 0 {
		return
	}
	sum := nonZeros(entries, padic.NewForms(p.byEntry.Select(weights.Places, entries)).Apply(weights.Values))
	if slices.ContainsFunc(sum.Places, func(k int) bool { return !p.bounds[k].IsFixed() }) {
		return
	}
	for _, k := range sum.Places {
		p.locked[k].Store(true)
	}
}
