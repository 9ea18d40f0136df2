package face

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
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
// Spans may be used by many goroutines at once.
type Spans struct {
	whole   *polyhedron // the given one
	p       *polyhedron // the same, perhaps without its constant entries
	entries []int       // for each entry of p, that of the given polyhedron
	places  []int       // the inverse, with -1 for those that were dropped

	reached  map[Direction][]atomic.Bool // by entry of p: some point or ray has reached that bound, finite or not
	constant []atomic.Bool               // by entry of p

	mutex sync.Mutex // held while constants are marked
	open  []int      // by equation of p: how many of its entries are not known to be constant
}

// newSpans prepares to find the spans of (x, Ax) within bounds that contain 0.
func newSpans(a *padic.Sparse, bounds []model.Bounds) *Spans {
	all := sparse.All(len(bounds))
	s := &Spans{whole: newPolyhedron(a, bounds), entries: all, places: all}
	s.adopt(s.whole)
	s.dropConstants()
	return s
}

func (s *Spans) adopt(p *polyhedron) {
	s.p, s.constant, s.open = p, make([]atomic.Bool, len(p.bounds)), make([]int, p.a.Rows)
	s.reached = map[Direction][]atomic.Bool{Down: make([]atomic.Bool, len(p.bounds)), Up: make([]atomic.Bool, len(p.bounds))}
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
	s.entries = sparse.Gather(s.entries, kept)
	s.places = sparse.Places(s.entries, len(s.places))
	s.adopt(newPolyhedron(s.p.a.Select(rows, columns), bounds))
}

// Shrink drops the entries that can never leave the bound on which they rest.
// It takes a few long LPs, which pays if many spans will be asked for. Nothing
// else may use s meanwhile.
//
// The LPs are over the directions that lead from the origin into the polyhedron,
// with each suspect's move capped at 1. A suspect that moves is cleared, and its
// bound is dropped. That only widens the set in which the others are shown stuck.
func (s *Spans) Shrink(ctx context.Context) error {
	cone, suspects := make([]model.Bounds, len(s.p.bounds)), map[int]Direction{}
	for k, b := range s.p.bounds {
		switch {
		case b.IsFixed():
			cone[k] = b
		case inward(b) == Up:
			cone[k], suspects[k] = model.Between(rational.Number{}, rational.Int(1)), Up
		case inward(b) == Down:
			cone[k], suspects[k] = model.Between(rational.Int(-1), rational.Number{}), Down
		}
	}
	for len(suspects) > 0 {
		extreme, err := newPolyhedron(s.p.a, slices.Clone(cone)).maximize(ctx, program{moves: suspects})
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
