// In a long model, such as a plan over many periods, an entry's extreme mostly
// involves only its neighbours. So an LP is first solved with all columns but the
// nearest held at 0. The check, which looks at all that a solution touches, tells
// whether that is optimal in the whole polyhedron too. Then the LP's cost does not
// depend on the size of the model.

package face

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
)

// neighbourCounts are the numbers of columns that are tried in turn, up to a third of all.
var neighbourCounts = [...]int{24, 150, 600, 2400}

// A number of columns is no longer tried once it has failed this often, and once more for each success.
const freeMisses = 16

// A neighbourhood is a polyhedron with only some columns of a larger one, and their rows.
type neighbourhood struct {
	*polyhedron
	entries, rows []int // in the larger
	core          []int // the columns nearest to its middle, whose LPs it serves
}

// neighbourhoods are the last ones of one size. LPs come in the model's order, so the next is likely to fit one.
type neighbourhoods struct {
	mutex        sync.Mutex
	recent       []*neighbourhood
	hits, misses atomic.Int64
}

// maximizeNearby returns an accepted solution of the LP, if it finds one among few columns.
func (p *polyhedron) maximizeNearby(ctx context.Context, lp program) (s solution, found bool) {
	if len(lp.gains) != 1 {
		return s, false
	}
	column := sortedKeys(lp.gains)[0]
	if row := column - p.a.Columns(); row >= 0 {
		entries, _ := p.byEquation.Column(row)
		column = int(entries[0])
	}
	for size, count := range neighbourCounts {
		tried := &p.nearby[size]
		if 3*count > p.a.Columns() || column >= p.a.Columns() || tried.misses.Load() > freeMisses+tried.hits.Load() {
			continue
		}
		s, err := tried.around(p, column, count).solve(ctx, lp)
		if err == nil {
			s, err = p.check(ctx, lp, s)
		}
		if err == nil {
			tried.hits.Add(1)
			return s, true
		}
		tried.misses.Add(1)
	}
	return s, false
}

// around returns a neighbourhood of up to so many columns of p that has the given one in its core.
func (all *neighbourhoods) around(p *polyhedron, column, count int) *neighbourhood {
	all.mutex.Lock()
	defer all.mutex.Unlock()
	for _, near := range all.recent {
		if _, isInCore := slices.BinarySearch(near.core, column); isInCore {
			return near
		}
	}
	columns := p.neighbours(column, count)
	near := &neighbourhood{core: slices.Sorted(slices.Values(columns[:min(len(columns), count/4)]))}
	slices.Sort(columns)
	near.entries, near.rows = slices.Clone(columns), touched(p.a, columns)
	for _, i := range near.rows {
		near.entries = append(near.entries, p.a.Columns()+i)
	}
	near.polyhedron = newPolyhedron(part(p.a, near.rows, columns), sparse.Gather(p.bounds, near.entries))
	all.recent = append(all.recent, near)
	all.recent = slices.Delete(all.recent, 0, max(len(all.recent)-2*runtime.GOMAXPROCS(0), 0))
	return near
}

// neighbours returns up to so many columns, by a breadth-first search from one through the rows.
func (p *polyhedron) neighbours(first, most int) []int {
	columns, isSeen := []int{first}, map[int]bool{first: true}
	for next := 0; next < len(columns); next++ {
		rows, _ := p.a.Column(columns[next])
		for _, i := range rows {
			entries, _ := p.byEquation.Column(int(i))
			for _, j := range entries[:len(entries)-1] { // the last is the row itself
				if len(columns) == most {
					return columns
				}
				if !isSeen[int(j)] {
					isSeen[int(j)], columns = true, append(columns, int(j))
				}
			}
		}
	}
	return columns
}

// solve solves an LP of the larger polyhedron with all other columns at 0. The solution is still to be checked.
func (near *neighbourhood) solve(ctx context.Context, lp program) (solution, error) {
	local := program{renumbered(lp.gains, near.entries), renumbered(lp.bounds, near.entries)}
	s, err := near.solveOutline(ctx, local, near.guess(ctx, local))
	s.point.places = sparse.Gather(near.entries, s.point.places)
	s.multipliers.places = sparse.Gather(near.rows, s.multipliers.places)
	return s, err
}

// renumbered keys values by their places in a sorted list, and drops those that it lacks.
func renumbered[T int64 | model.Bounds](values map[int]T, entries []int) map[int]T {
	local := make(map[int]T, len(values))
	for k, value := range values {
		if place, isListed := slices.BinarySearch(entries, k); isListed {
			local[place] = value
		}
	}
	return local
}
