// The ranges take thousands of LPs over one polyhedron. It is stated around one
// of its points, so that it holds the vectors v = (x, Ax) within bounds that
// contain 0, and most solutions then differ from 0 in few entries. So each LP is
// guessed in floating point from the origin, solved exactly only where the guess
// is not zero, and checked by package certify on only the part that the solution
// touches.

package face

import (
	"context"
	"maps"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/uso-exact/uso/internal/guide/simplex"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A polyhedron may be used by many goroutines at once, all with the same context.
type polyhedron struct {
	a      *padic.Sparse
	bounds []model.Bounds // of each entry: the columns of A, then its rows

	// The equations [A -I]v = 0, stored both ways.
	byEntry, byEquation *padic.Sparse

	points, multipliers lineCache
	locked              []atomic.Bool // by entry: it is fixed, and the other fixed entries would hold it without that

	idle chan *simplex.Explorer // those that no goroutine is using

	nearby [len(neighbourCounts)]neighbourhoods
}

// newPolyhedron returns the polyhedron of the (x, Ax) within bounds that contain 0.
func newPolyhedron(a *padic.Sparse, bounds []model.Bounds) *polyhedron {
	p := &polyhedron{a: a, bounds: bounds, byEntry: a.Beside(diagonal(a.Rows, rational.Int(-1)))}
	p.byEquation, p.locked = p.byEntry.Transpose(), make([]atomic.Bool, len(bounds))
	p.idle = make(chan *simplex.Explorer, runtime.GOMAXPROCS(0))
	return p
}

func diagonal(n int, value rational.Number) *padic.Sparse {
	return sparse.Diagonal(slices.Repeat([]rational.Number{value}, n))
}

// A Direction is the sign of a move.
type Direction int64

// The directions.
const (
	Down Direction = -1
	Up   Direction = +1
)

func (d Direction) sign() rational.Number { return rational.Int(int64(d)) }

// times returns the move of the given length in this direction.
func (d Direction) times(length model.Bound) model.Bound {
	switch {
	case !length.Finite:
		return model.Bound{}
	case d == Down:
		length.Value = length.Value.Neg()
	}
	return length
}

// ahead returns the bound that a move in this direction meets.
func (d Direction) ahead(b model.Bounds) model.Bound {
	if d == Down {
		return b.Lower
	}
	return b.Upper
}

// room returns how far bounds that contain 0 let a value move from there.
func (d Direction) room(b model.Bounds) model.Bound { return d.times(d.ahead(b)) }

// isBlocked reports whether the bounds allow no move from 0 in this direction.
func (d Direction) isBlocked(b model.Bounds) bool {
	return d.ahead(b).Finite && d.ahead(b).Value.IsZero()
}

// inward returns the only direction in which bounds that contain 0 allow a move
// from there, or 0 if they allow both or neither.
func inward(b model.Bounds) Direction {
	switch down, up := Down.isBlocked(b), Up.isBlocked(b); {
	case down && !up:
		return Up
	case up && !down:
		return Down
	}
	return 0
}

// halfLine returns the bounds that allow any move in this direction, and none in the other.
func (d Direction) halfLine() model.Bounds {
	if d == Up {
		return model.AtLeast(rational.Number{})
	}
	return model.AtMost(rational.Number{})
}

// A program is an LP over a polyhedron. It maximises a weighted sum of some entries.
type program struct {
	gains  map[int]int64        // the weights, by entry
	bounds map[int]model.Bounds // these replace the polyhedron's, and contain 0 too
}

// A solution is the outcome of an LP.
type solution struct {
	reach       model.Bound  // the optimal value, which is at least 0
	point       sparseVector // an optimum, or a ray if reach is not finite
	multipliers sparseVector // of the equations; none for a ray
}

func (s solution) isStuck() bool { return s.reach.Finite && s.reach.Value.IsZero() }

// A sparseVector is zero but for the listed places.
type sparseVector struct {
	places []int
	values rational.Vector
}

// maximize solves an LP, and returns only what package certify has accepted.
func (p *polyhedron) maximize(ctx context.Context, lp program) (solution, error) {
	if ctx.Err() != nil {
		return solution{}, context.Cause(ctx)
	}
	if s, found := p.maximizeNearby(ctx, lp); found {
		return s, nil
	}
	outline := p.guess(ctx, lp)
	s, err := p.solveOutline(ctx, lp, outline)
	if err == nil {
		s, err = p.check(ctx, lp, s)
	}
	if err != nil && ctx.Err() == nil {
		s, err = p.solveWhole(ctx, lp, outline)
		if err == nil {
			s, err = p.check(ctx, lp, s)
		}
	}
	return s, err
}

func (p *polyhedron) boundsIn(lp program, k int) model.Bounds {
	if replaced, isReplaced := lp.bounds[k]; isReplaced {
		return replaced
	}
	return p.bounds[k]
}

// sortingCost is how many rows of a matrix can be passed over in the time that sorting or searching takes for one entry.
const sortingCost = 16

// touched returns, in order, the extra rows of a and those with an entry in the listed columns.
func touched(a *padic.Sparse, columns []int, extra ...[]int) []int {
	rows := slices.Concat(extra...)
	for _, j := range columns {
		index, _ := a.Column(j)
		for _, i := range index {
			rows = append(rows, int(i))
		}
	}
	if sortingCost*len(rows) < a.Rows {
		slices.Sort(rows)
		return slices.Compact(rows)
	}
	marked := make([]bool, a.Rows)
	for _, i := range rows {
		marked[i] = true
	}
	return sparse.Where(a.Rows, func(i int) bool { return marked[i] })
}

// part is [sparse.Matrix.Select] for rows that are in order. It takes no pass over the other rows if there are many.
func part(a *padic.Sparse, rows, columns []int) *padic.Sparse {
	if sortingCost*(len(rows)+len(columns)) >= a.Rows {
		return a.Select(rows, columns)
	}
	selected := sparse.New[rational.Number](len(rows), len(columns), 0)
	for _, j := range columns {
		index, values := a.Column(j)
		for t, i := range index {
			if place, isListed := slices.BinarySearch(rows, int(i)); isListed {
				selected.Add(place, values[t])
			}
		}
		selected.EndColumn()
	}
	return selected
}

func sortedKeys[T any](m map[int]T) []int { return slices.Sorted(maps.Keys(m)) }
