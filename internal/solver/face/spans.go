package face

import (
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Spans finds how far single entries reach. In the optimal faces of real models
// most entries are constant, and three facts spare those an LP of their own:
//
//   - An entry that can move in neither direction is constant.
//   - So is the last entry of an equation whose other entries are constant.
//   - So are entries that can each move one way only, if the sum of those
//     moves has the maximum 0.
//
// Entries that are multiples of each other share their LPs (spans_merge.go).
//
// Spans may be used by many goroutines at once.
type Spans struct {
	whole   *polyhedron   // the given one
	p       *polyhedron   // the same, perhaps with fewer entries
	places  []multiple    // for each entry of the given polyhedron, what it is in p
	members *padic.Sparse // the inverse: a column of ratios for each entry of p

	reaches  map[Direction][]atomic.Pointer[model.Bound] // by entry of p, as far as they are known
	constant []atomic.Bool                               // by entry of p

	mutex sync.Mutex // held while constants are marked
	open  []int      // by equation of p: how many of its entries are not known to be constant
}

// newSpans prepares to find the spans of (x, Ax) within bounds that contain 0.
func newSpans(a *padic.Sparse, bounds []model.Bounds) *Spans {
	s := &Spans{whole: newPolyhedron(a, bounds), places: identity(len(bounds))}
	s.adopt(s.whole)
	s.dropConstants()
	return s
}

func (s *Spans) adopt(p *polyhedron) {
	s.p, s.constant, s.open = p, make([]atomic.Bool, len(p.bounds)), make([]int, p.a.Rows)
	s.reaches = map[Direction][]atomic.Pointer[model.Bound]{}
	for _, d := range [...]Direction{Down, Up} {
		s.reaches[d] = make([]atomic.Pointer[model.Bound], len(p.bounds))
	}
	var found []int
	for i := range s.open {
		index, _ := p.byEquation.Column(i)
		s.open[i] = len(index)
		if len(index) == 1 {
			found = append(found, int(index[0]))
		}
	}
	s.markConstant(append(found, sparse.Where(len(p.bounds), func(k int) bool { return p.bounds[k].IsFixed() })...))
}

// markConstant records that entries are constant, and all that follows from it.
func (s *Spans) markConstant(found []int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for next := 0; next < len(found); next++ {
		k := found[next]
		if s.constant[k].Swap(true) {
			continue
		}
		equations, _ := s.p.byEntry.Column(k)
		for _, i := range equations {
			s.open[i]--
			if s.open[i] == 1 {
				index, _ := s.p.byEquation.Column(int(i))
				last := slices.IndexFunc(index, func(k int32) bool { return !s.constant[k].Load() })
				found = append(found, int(index[last]))
			}
		}
	}
}

// dropConstants goes on with a polyhedron that has only the other columns, and their rows.
func (s *Spans) dropConstants() {
	n := s.p.a.Columns()
	columns := sparse.Where(n, func(j int) bool { return !s.constant[j].Load() })
	rows := touched(s.p.a, columns)
	kept := slices.Clone(columns)
	for _, i := range rows {
		kept = append(kept, n+i)
	}
	bounds := sparse.Gather(s.p.bounds, kept)
	for t, k := range kept {
		if s.constant[k].Load() {
			bounds[t] = atZero()
		}
	}
	now := identity(len(s.p.bounds))
	for k, place := range sparse.Places(kept, len(now)) {
		now[k].entry = place
	}
	s.restate(newPolyhedron(s.p.a.Select(rows, columns), bounds), now)
}

// Shrink makes the LPs smaller and fewer. It takes a few long LPs, which pays
// if many spans will be asked for. Nothing else may use s meanwhile.
func (s *Spans) Shrink(ctx context.Context) error {
	if err := s.dropStuck(ctx); err != nil {
		return err
	}
	for pays := true; pays && ctx.Err() == nil; {
		pays = s.mergePairs()
	}
	return ctx.Err()
}

// dropStuck drops the entries that can never leave the bound on which they rest.
//
// The LPs are over the directions that lead from the origin into the polyhedron,
// with each suspect's move capped at 1. A suspect that moves is cleared, and its
// bound is dropped. That only widens the set in which the others are shown stuck.
func (s *Spans) dropStuck(ctx context.Context) error {
	cone, suspects := make([]model.Bounds, len(s.p.bounds)), map[int]int64{}
	for k, b := range s.p.bounds {
		switch {
		case b.IsFixed():
			cone[k] = b
		case inward(b) == Up:
			cone[k], suspects[k] = model.Between(rational.Number{}, rational.Int(1)), int64(Up)
		case inward(b) == Down:
			cone[k], suspects[k] = model.Between(rational.Int(-1), rational.Number{}), int64(Down)
		}
	}
	for len(suspects) > 0 {
		extreme, err := newPolyhedron(s.p.a, slices.Clone(cone)).maximize(ctx, program{gains: suspects})
		if err != nil {
			return err
		}
		if extreme.isStuck() {
			break
		}
		for _, k := range extreme.point.places {
			delete(suspects, k)
			cone[k] = model.Bounds{}
		}
	}
	s.markConstant(sparse.Where(len(cone), func(k int) bool { return suspects[k] != 0 }))
	s.dropConstants()
	return nil
}

// farthest returns the LP that moves entry k as far as it can in one direction.
func farthest(k int, d Direction) program { return program{gains: map[int]int64{k: int64(d)}} }

// reach returns how far an entry can move in one direction.
func (s *Spans) reach(ctx context.Context, entry int, d Direction) (model.Bound, error) {
	m := s.places[entry]
	if m.entry != sparse.None {
		if known := s.reaches[m.direction(d)][m.entry].Load(); known != nil {
			return m.length(*known), nil
		}
	}
	found, err := s.search(ctx, m, d)
	return m.length(found.reach), err
}

// extreme is reach with a point that attains it, if it is finite.
func (s *Spans) extreme(ctx context.Context, entry int, d Direction) (model.Bound, sparseVector, error) {
	m := s.places[entry]
	found, err := s.search(ctx, m, d)
	if err != nil || len(found.point.places) == 0 {
		return m.length(found.reach), sparseVector{}, err
	}
	entries := touched(s.members, found.point.places)
	values := padic.Apply(part(s.members, entries, found.point.places).Transpose(), found.point.values)
	return m.length(found.reach), sparseVector{entries, values}, nil
}

// search moves a multiple as far as it can, and returns the solution in terms of s.p.
func (s *Spans) search(ctx context.Context, m multiple, d Direction) (solution, error) {
	k, d := m.entry, m.direction(d)
	if k == sparse.None || s.constant[k].Load() || s.isStuck(k, d) {
		return solution{reach: model.Bound{Finite: true}}, nil
	}
	if known := s.reaches[d][k].Load(); known != nil && !known.Finite {
		return solution{}, nil
	}
	found, err := s.p.maximize(ctx, farthest(k, d))
	if err != nil {
		return solution{}, err
	}
	s.reaches[d][k].Store(new(found.reach))
	s.noteReached(found)
	if found.isStuck() && s.isStuck(k, -d) {
		s.markConstant([]int{k})
	}
	return found, nil
}

// isStuck reports whether entry k of s.p is known not to move in one direction.
func (s *Spans) isStuck(k int, d Direction) bool {
	known := s.reaches[d][k].Load()
	return d.isBlocked(s.p.bounds[k]) || known != nil && known.Finite && known.Value.IsZero()
}

// noteReached records the bounds that a point lies on, or that a ray shows to be infinite.
func (s *Spans) noteReached(found solution) {
	for t, k := range found.point.places {
		d := Direction(found.point.values.Num[t].Sign())
		if !found.reach.Finite || IsTight(found.point.values, t, d.ahead(s.p.bounds[k])) {
			s.reaches[d][k].Store(new(d.room(s.p.bounds[k])))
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
			return modelmath.Plus(reach, behind.Value), err
		}
	}
	reach, err := s.whole.reachReleased(ctx, k, d, other)
	return modelmath.Plus(reach, behind.Value), err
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
	sum := nonZeros(entries, padic.Apply(part(p.byEquation, entries, weights.places).Transpose(), weights.values))
	if slices.ContainsFunc(sum.places, func(k int) bool { return !p.bounds[k].IsFixed() }) {
		return
	}
	for _, k := range sum.places {
		p.locked[k].Store(true)
	}
}
