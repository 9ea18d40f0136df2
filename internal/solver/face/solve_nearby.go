// In a long model, such as a plan over many periods, an entry's extreme mostly
// involves only its neighbours. So an LP is first solved with all columns but the
// nearest held at 0. The check, which looks at all that a solution touches, tells
// whether that is optimal in the whole polyhedron too. Then the LP's cost does not
// depend on the size of the model.

package face

import (
	"context"
	"maps"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
)

const (
	firstNeighbours = 12 // columns
	neighbourGrowth = 4  // the factor from one try to the next
	nearbyShare     = 16 // a try with more than one in so many columns costs as much as the whole LP

	// Tries end when they have failed this often, and twice more for each success.
	freeMisses = 8
)

// maximizeNearby returns an accepted solution of the LP, if it finds one among few columns.
func (p *polyhedron) maximizeNearby(ctx context.Context, lp program) (s solution, found bool) {
	if len(lp.gains) > 1 || p.nearbyMisses.Load() > freeMisses+2*p.nearbyHits.Load() {
		return s, false
	}
	for size := firstNeighbours; size*nearbyShare <= p.a.Columns(); size *= neighbourGrowth {
		s, err := p.solveAmong(ctx, lp, p.neighbours(lp, size))
		if err == nil {
			s, err = p.check(ctx, lp, s)
		}
		if err == nil {
			p.nearbyHits.Add(1)
			return s, true
		}
	}
	p.nearbyMisses.Add(1)
	return s, false
}

// neighbours returns, in order, up to so many columns that can move and are
// nearest to the LP's objective, by a breadth-first search through the equations.
func (p *polyhedron) neighbours(lp program, most int) (columns []int) {
	queue, isSeen := slices.Collect(maps.Keys(lp.gains)), map[int]bool{}
	for next := 0; next < len(queue); next++ {
		equations, _ := p.byEntry.Column(queue[next])
		for _, i := range equations {
			entries, _ := p.byEquation.Column(int(i))
			for _, entry := range entries {
				k := int(entry)
				if len(columns) == most {
					return slices.Sorted(slices.Values(columns))
				}
				if k < p.a.Columns() && !isSeen[k] && !p.boundsIn(lp, k).IsFixed() {
					isSeen[k], queue, columns = true, append(queue, k), append(columns, k)
				}
			}
		}
	}
	return slices.Sorted(slices.Values(columns))
}

// solveAmong solves the LP with all other columns at 0. The solution is still to be checked.
func (p *polyhedron) solveAmong(ctx context.Context, lp program, columns []int) (solution, error) {
	rows, entries := touched(p.a, columns), slices.Clone(columns)
	for _, i := range rows {
		entries = append(entries, p.a.Columns()+i)
	}
	bounds, local := make([]model.Bounds, len(entries)), program{gains: map[int]int64{}}
	for t, k := range entries {
		bounds[t] = p.boundsIn(lp, k)
		if lp.gains[k] != 0 {
			local.gains[t] = lp.gains[k]
		}
	}
	near := newPolyhedron(part(p.a, rows, columns), bounds)
	s, err := near.solveOutline(ctx, local, near.guess(ctx, local))
	s.point.places, s.multipliers.places = sparse.Gather(entries, s.point.places), sparse.Gather(rows, s.multipliers.places)
	return s, err
}
