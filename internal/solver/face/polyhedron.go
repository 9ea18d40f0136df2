// MERGED: Package polyhedron proves how far the entries of a polyhedron reach.
//
// A polyhedron is stated around one of its points: it holds the vectors
// v = (x, Ax) within bounds that contain 0. Thousands of LPs are solved over
// the same one, and most of their solutions differ from 0 in few entries. So
// each is guessed in floating point from the origin, solved exactly only where
// the guess is not zero, and checked by package certify on only the part of the
// LP that the solution touches.
//
// The results rest on this file, on check.go, and on the shortcuts of spans.go
// and reach.go. A fault in the other files can only cost time, or give an error.

package face

import (
	"context"
	"math/big"
	"slices"
	"strconv"
	"sync"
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

	names []string // the numerals, since every column and row of a model needs a name

	points, multipliers lineMemory
	locked              []atomic.Bool // by entry: it is fixed, and the other fixed entries would hold it without that

	mutex sync.Mutex
	idle  []*simplex.Explorer
}

// newPolyhedron returns the polyhedron of the (x, Ax) within bounds that contain 0.
func newPolyhedron(a *padic.Sparse, bounds []model.Bounds) *polyhedron {
	negatedIdentity := sparse.New[rational.Number](a.Rows, a.Rows, a.Rows)
	for i := range a.Rows {
		negatedIdentity.Add(i, rational.Int(-1))
		negatedIdentity.EndColumn()
	}
	p := &polyhedron{a: a, bounds: bounds, byEntry: a.Beside(negatedIdentity), names: make([]string, len(bounds))}
	p.byEquation, p.locked = p.byEntry.Transpose(), make([]atomic.Bool, len(bounds))
	for k := range p.names {
		p.names[k] = strconv.Itoa(k)
	}
	return p
}

// A Direction is the sign of a move.
type Direction int64

// The directions.
const (
	Down Direction = -1
	Up   Direction = +1
)

// Room returns how far bounds that contain 0 let a value move from there.
func (d Direction) Room(b model.Bounds) model.Bound {
	switch {
	case d == Up && b.Upper.Finite:
		return b.Upper
	case d == Down && b.Lower.Finite:
		return model.Bound{Value: b.Lower.Value.Neg(), Finite: true}
	}
	return model.Bound{}
}

// IsBlocked reports whether the bounds allow no move from 0 in this direction.
func (d Direction) IsBlocked(b model.Bounds) bool {
	room := d.Room(b)
	return room.Finite && room.Value.IsZero()
}

// HalfLine returns the bounds that allow any move in this direction, and none in the other.
func (d Direction) HalfLine() model.Bounds {
	if d == Up {
		return model.AtLeast(rational.Number{})
	}
	return model.AtMost(rational.Number{})
}

// A program is an LP over a polyhedron. It maximises the sum of some entries' moves.
type program struct {
	moves  map[int]Direction    // by entry
	bounds map[int]model.Bounds // these replace the polyhedron's, and contain 0 too
}

// An extreme is the proved outcome of an LP.
type extreme struct {
	Reach model.Bound // the optimal value, which is at least 0
	Point Sparse      // an optimum, or a ray if Reach is not finite
}

func (e extreme) isStuck() bool { return e.Reach.Finite && e.Reach.Value.IsZero() }

// A Sparse vector is zero but for the listed places.
type Sparse struct {
	Places []int
	Values rational.Vector
}

// maximize solves an LP, and returns only what package certify has accepted.
func (p *polyhedron) maximize(ctx context.Context, lp program) (solution, error) {
	if ctx.Err() != nil {
		return solution{}, context.Cause(ctx)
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

// Equals reports whether the t-th listed value is v.
func (s Sparse) Equals(t int, v rational.Number) bool {
	var left, right big.Int
	num := &s.Values.Num[t]
	return v.Sign() == num.Sign() && left.Mul(v.Num(&left), s.Values.Den).Cmp(right.Mul(v.Den(&right), num)) == 0
}

func (p *polyhedron) boundsIn(lp program, k int) model.Bounds {
	replaced, isReplaced := lp.bounds[k]
	if isReplaced {
		return replaced
	}
	return p.bounds[k]
}

// touched returns, in order, the extra rows of a and those with an entry in the listed columns.
func touched(a *padic.Sparse, columns []int, extra ...[]int) []int {
	marked := make([]bool, a.Rows)
	for _, j := range columns {
		index, _ := a.Column(j)
		for _, i := range index {
			marked[i] = true
		}
	}
	for _, i := range slices.Concat(extra...) {
		marked[i] = true
	}
	return sparse.Where(a.Rows, func(i int) bool { return marked[i] })
}
