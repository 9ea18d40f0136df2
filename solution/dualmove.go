package solution

import (
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// A dualGauge is a gauge for a point that has passed, with its multipliers. A
// cost's size then also counts the terms of Qx and Aᵀy, which cancel against it.
type dualGauge struct {
	gauge
	duals    dualPoint
	rowMoves []Move // for each row, the largest move of a cost that dropping its multiplier brings about
}

func (d dualPoint) newDualGauge() dualGauge {
	g := dualGauge{d.newGauge(), d, make([]Move, len(d.model.Rows))}
	g.costSizes = d.costTerms()
	if truth := d.Certificate; truth.Status == certify.Optimal {
		proved := dualPoint{point: d.point, y: newFactor(Exact(truth.Constant().Y))}
		g.costSizes = d.capped(g.costSizes, proved.costTerms())
	}
	constraints(d.model).entries(func(i, k int, value rational.Number) {
		amount := value.Mul(d.y.values[i].Number).Abs()
		g.rowMoves[i] = g.rowMoves[i].larger(newMove(certify.Place{Index: k}, true, amount, g.costSizes[k]))
	})
	return g
}

// moveCosts returns the move after which a multiplier can be zero, and whether it is allowed.
func (g dualGauge) moveCosts(place certify.Place) (Move, bool) {
	multiplier := g.duals.multiplier(place)
	if !place.IsRow {
		size := g.costSizes[place.Index]
		move := newMove(place, true, multiplier.Abs(), size)
		return move, move.Amount.Cmp(g.allow(size, multiplier.Rounding)) <= 0
	}
	if multiplier.Abs().Cmp(g.allow(rational.Number{}, multiplier.Rounding)) <= 0 {
		return Move{}, true // it passes for zero as it is
	}
	move := g.rowMoves[place.Index]
	isEmptyRow := move.Amount.IsZero()
	return move, !isEmptyRow && move.Relative.Cmp(g.tolerance) <= 0
}

// moveToComplementary makes the multipliers prove the point optimal. For each
// it moves either its bound to the point, or costs until it is zero. Those that
// allow neither leave a gap, which must be within the tolerance.
func (d dualPoint) moveToComplementary() (most Move, ok bool) {
	if d.tolerance.IsZero() {
		return Move{}, false
	}
	g := d.newDualGauge()
	var gap rational.Number
	for place, bounds := range places(d.model) {
		multiplier := d.multiplier(place)
		if multiplier.IsZero() {
			continue
		}
		move, allowed := g.moveCosts(place)
		held := sideHeldBy(multiplier, bounds)
		if held.Finite {
			boundMove, boundAllowed := g.moveBound(place, held)
			if boundAllowed && (!allowed || boundMove.Relative.Cmp(move.Relative) < 0) {
				move, allowed = boundMove, true
			}
		}
		switch {
		case allowed:
			most = most.larger(move)
		case held.Finite:
			gap = gap.Add(multiplier.Mul(held.slack(d.value(place))).Abs())
		default:
			return Move{}, false
		}
	}
	return most, gap.Cmp(d.allowObjective(d.objective.Number, d.objective.Rounding)) <= 0
}
