// MERGED: Package sensitivity finds the ranges of an optimal model that hold whichever
// optimum a solver stops at.
//
// Take the model as a minimisation. Its columns and rows are its entries, with
// the values (x, Ax) and the multipliers (c + Qx - Aᵀy, y). Every optimal x goes
// with every optimal y, so the optima are the product of two polyhedra:
//
//   - The primal face holds the feasible x that keep Qx, and keep at its bound
//     every entry to which one optimal y gives a multiplier.
//   - The dual face holds the y that give a positive multiplier only to entries
//     that one optimal x has at their lower bound, and a negative one only to
//     those at their upper bound.
//
// A column's least and greatest value are its extremes over the primal face. A
// row's two prices are the extremes of its multiplier over the dual face, which
// is the subdifferential of the optimal value.
//
// The ranges ask how far both bounds of one entry can slide before a face is
// empty. A change of a cost moves that column's multiplier against its bounds,
// and an x stays optimal as long as its dual face is not empty. In an LP, a
// price holds as long as a y that attains it stays optimal, which is as long as
// its primal face is not empty.
//
// Package polyhedron proves all these extremes. It wants each face stated as
// the moves from one of its points.

package face

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A face is a polyhedron of moves from one optimum.
type face struct {
	*polyhedron
	spans  *spans
	origin []rational.Number // the value, or the multiplier, of each entry at that optimum
	bounds []model.Bounds    // on the moves from there
}

type boundsByEntry = map[int]model.Bounds

func newFace(a *padic.Sparse, origin []rational.Number, bounds []model.Bounds) *face {
	p := newPolyhedron(a, bounds)
	return &face{polyhedron: p, spans: newSpans(p), origin: origin, bounds: bounds}
}

// primalFace has the model's entries, and then one for each entry of Qx.
func primalFace(ctx context.Context, p *optimum.Problem, values, multipliers []rational.Number) *face {
	n, _ := p.Size()
	curved := sparse.Where(n, func(j int) bool { return p.Q.Start[j+1] > p.Q.Start[j] })
	bounds := slices.Repeat([]model.Bounds{model.Exactly(rational.Number{})}, len(values)+len(curved))
	for k, value := range values {
		if multipliers[k].IsZero() {
			bounds[k] = movesFrom(value, p.Bounds[k])
		}
	}
	movable := slices.DeleteFunc(slices.Clone(curved), func(j int) bool { return bounds[j].IsFixed() })
	if isPositiveDefinite(ctx, p.Q.Select(movable, movable)) {
		// Only no move of these columns keeps Qx.
		for _, j := range movable {
			bounds[j] = model.Exactly(rational.Number{})
		}
	}
	return newFace(p.Rows.Beside(p.Q.Select(sparse.All(n), curved)).Transpose(), values, bounds)
}

// dualFace has the multipliers of the rows and then those of the columns, with
// the signs that the values allow.
func dualFace(p *optimum.Problem, values, multipliers []rational.Number) *face {
	bounds := make([]model.Bounds, len(values))
	for k, value := range values {
		var signs model.Bounds
		signs.Upper.Finite = !isAt(value, p.Bounds[k].Lower)
		signs.Lower.Finite = !isAt(value, p.Bounds[k].Upper)
		bounds[k] = movesFrom(multipliers[k], signs)
	}
	n, _ := p.Size()
	origin := slices.Concat(multipliers[n:], multipliers[:n])
	return newFace(negated(p.Rows), origin, slices.Concat(bounds[n:], bounds[:n]))
}

func negated(a *padic.Sparse) *padic.Sparse {
	return sparse.Map(a, func(_, _ int, v rational.Number) rational.Number { return v.Neg() })
}

func isAt(value rational.Number, b model.Bound) bool { return b.Finite && b.Value.Equal(value) }

// movesFrom returns the bounds on a move from value that stays within b.
func movesFrom(value rational.Number, b model.Bounds) model.Bounds { return Shifted(b, value.Neg()) }

// Shifted returns b with a number added to both sides.
func Shifted(b model.Bounds, by rational.Number) model.Bounds {
	return model.Bounds{Lower: plus(b.Lower, by), Upper: plus(b.Upper, by)}
}

func plus(b model.Bound, v rational.Number) model.Bound {
	if !b.Finite {
		return model.Bound{}
	}
	return model.Bound{Value: b.Value.Add(v), Finite: true}
}

// along returns the move of the given length in a direction.
func along(d Direction, length model.Bound) model.Bound {
	if d == Down {
		length.Value = length.Value.Neg()
	}
	return length
}

// bothWays returns the interval of moves that reaches down and up by the given lengths.
func bothWays(length func(Direction) (model.Bound, error)) (model.Bounds, error) {
	down, err := length(Down)
	if err != nil {
		return model.Bounds{}, err
	}
	up, err := length(Up)
	return model.Bounds{Lower: along(Down, down), Upper: up}, err
}

// slide returns how far both bounds of entry k can move together before the
// face is empty: until the bound behind passes the farthest value that the entry
// can take without the bound ahead. Other bounds, if given, replace some of the
// face's own, and describe the same set.
func (f *face) slide(ctx context.Context, k int, d Direction, other boundsByEntry) (model.Bound, error) {
	own, isReplaced := other[k]
	if !isReplaced {
		own = f.bounds[k]
	}
	behind, ahead := (-d).Room(own), d.Room(own)
	if !behind.Finite {
		return model.Bound{}, nil
	}
	if !d.IsBlocked(own) {
		// A bound that is never reached need not be taken away.
		reach, err := f.spans.Reach(ctx, k, d)
		if err != nil || !isAt(reach.Value, ahead) {
			return plus(reach, behind.Value), err
		}
	}
	reach, err := f.ReachReleased(ctx, k, d, other)
	return plus(reach, behind.Value), err
}

// slides returns the range of slide in both directions.
func (f *face) slides(ctx context.Context, k int) (model.Bounds, error) {
	return bothWays(func(d Direction) (model.Bound, error) { return f.slide(ctx, k, d, nil) })
}

// valuesAt returns (x, Ax).
func valuesAt(ctx context.Context, p *optimum.Problem, x rational.Vector) ([]rational.Number, error) {
	return numbers(ctx, vectors.Concat(x, p.RowForms().Apply(x)))
}

// multipliersAt returns (c + Qx - Aᵀy, y).
func multipliersAt(ctx context.Context, p *optimum.Problem, x, y rational.Vector) ([]rational.Number, error) {
	return numbers(ctx, vectors.Concat(p.ColumnMultipliers(x, y, sparse.All(x.Len())), y))
}
