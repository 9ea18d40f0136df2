package solution

import (
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// An answer that fails for the data as they are may be right for data that are
// as good to a floating-point solver. Each bound and each cost may move by the
// tolerance times its size, which is at least 1.
//
// The size of a row's bound b is |b| + Σ|aⱼxⱼ|: by Oettli and Prager, that is how
// far relative errors in b and in the row's coefficients can shift it. No xⱼ
// counts for more than the proved point's largest entry. The size of a cost c is
// |c| + |Qx|. The terms of Qx do not count one by one, since far out along a ray
// they would excuse calling any point of an unbounded QP optimal.

func newMove(place certify.Place, isCost bool, amount, size rational.Number) Move {
	return Move{Place: place, IsCost: isCost, Amount: amount, Relative: amount.Quo(size)}
}

func (m Move) larger(other Move) Move {
	if other.Relative.Cmp(m.Relative) > 0 {
		return other
	}
	return m
}

func (j *judge) acceptMove(move Move) {
	if j.Move != nil {
		move = j.Move.larger(move)
	}
	j.Move = &move
	j.rule(RightForMovedData, "")
}

// A gauge tells how far the data may move for one point.
type gauge struct {
	*point
	rowTerms, costSizes []rational.Number
}

func (p *point) newGauge() gauge {
	g := gauge{p, constraints(p.model).sizes(p.x), make([]rational.Number, len(p.gradient))}
	if p.Certificate != nil {
		g.rowTerms = p.capped(g.rowTerms, constraints(p.model).sizes(p.clipped(p.x.values)))
	}
	for k, gradient := range p.gradient {
		cost := p.model.Columns[k].Cost
		g.costSizes[k] = sizeOf(cost.Abs().Add(gradient.Sub(cost).Abs()))
	}
	return g
}

// moveBound returns the move that brings a finite side to the point, and whether it is allowed.
func (g gauge) moveBound(place certify.Place, s side) (Move, bool) {
	size := s.Value.Abs()
	if place.IsRow {
		size = size.Add(g.rowTerms[place.Index])
	}
	value := g.value(place)
	slack, allowed := s.slack(value), g.allow(size, value.Rounding)
	// No solver's absolute tolerance tightens an inequality, so inwards the size may be below 1.
	if slack.Sign() > 0 && !s.isFixed {
		allowed = g.tolerance.Mul(size).Add(value.Rounding)
	}
	return newMove(place, false, slack.Abs(), sizeOf(size)), slack.Abs().Cmp(allowed) <= 0
}

// moveToFeasible moves each violated bound to the point.
func (p *point) moveToFeasible() (most Move, ok bool) {
	if p.tolerance.IsZero() {
		return Move{}, false
	}
	g := p.newGauge()
	for place, bounds := range places(p.model) {
		for _, s := range sidesOf(bounds) {
			if !s.Finite || s.slack(p.value(place)).Sign() >= 0 {
				continue
			}
			move, allowed := g.moveBound(place, s)
			if !allowed {
				return Move{}, false
			}
			most = most.larger(move)
		}
	}
	return most, true
}

// isBeyondAnyMove reports whether the point is too infeasible for a proved point of any size to excuse.
func (j *judge) isBeyondAnyMove() bool {
	if j.Primal.isFeasible() || j.Solution.X == nil {
		return false
	}
	unproved := *j
	unproved.Certificate = nil
	_, mayMove := unproved.newPoint(j.Solution.X).moveToFeasible()
	return !mayMove
}

// isBeyondMoves reports whether the proved answer shows, with no search, that
// the point is too far from optimal for any move to help. It spares that
// search for nearly every wrong point.
func (g gauge) isBeyondMoves() bool {
	switch truth := g.Certificate; truth.Status {
	case certify.Unbounded:
		ray := Exact(truth.Pole().X)
		gain := costs(g.model).times(newFactor(ray))[0].Abs()
		return gain.Cmp(g.mostThatCostsChange(ray)) > 0
	case certify.Optimal:
		optimum := g.newPoint(Exact(truth.Constant().X)).withMultipliers(Exact(truth.Constant().Y))
		step := make([]Value, len(g.x.values))
		for k := range step {
			step[k].Number = g.x.values[k].Sub(optimum.x.values[k].Number)
		}
		shift := g.mostThatOptimumShifts(optimum)
		explained := g.allowObjective(g.objective.Number, g.objective.Rounding).
			Add(g.mostThatCostsChange(step)).
			Add(smaller(g.mostThatBoundsChange(optimum), shift))
		return g.Primal.Gap.Cmp(explained) > 0 || g.Primal.Gap.Neg().Cmp(shift.Add(g.Primal.AllowedGap)) > 0
	}
	return false
}

// mostThatCostsChange bounds what moving the costs can do to the objective's change over a step.
func (g gauge) mostThatCostsChange(step []Value) rational.Number {
	var change rational.Number
	for k, size := range g.costSizes {
		change = change.Add(g.allow(size, g.gradient[k].Rounding).Mul(step[k].Abs()))
	}
	return change
}

// mostThatBoundsChange prices, at the optimum's multipliers, the moves of all bounds that may move to the point.
func (g gauge) mostThatBoundsChange(optimum dualPoint) rational.Number {
	var change rational.Number
	for place, bounds := range places(g.model) {
		multiplier := optimum.multiplier(place)
		if multiplier.IsZero() {
			continue
		}
		move, allowed := g.moveBound(place, sideHeldBy(multiplier, bounds))
		if allowed {
			change = change.Add(multiplier.Abs().Mul(move.Amount))
		}
	}
	return change
}

// mostThatOptimumShifts prices the moves of all bounds at the size that they have at
// the proved point. By weak duality, the optimum improves by no more. Neither a far
// point nor its rounding counts here, since neither is a property of the data.
func (g gauge) mostThatOptimumShifts(optimum dualPoint) rational.Number {
	var shift rational.Number
	terms := constraints(g.model).sizes(factorOf(g.provedSizes()))
	for place, bounds := range places(g.model) {
		multiplier := optimum.multiplier(place)
		size := sideHeldBy(multiplier, bounds).Value.Abs()
		if place.IsRow {
			size = size.Add(terms[place.Index])
		}
		shift = shift.Add(multiplier.Abs().Mul(g.allow(size, rational.Number{})))
	}
	return shift
}
