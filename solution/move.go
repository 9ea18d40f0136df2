// An answer that fails for the data as they are may be right for data that are
// as good to a floating-point solver. Each bound and each cost may move by the
// tolerance times its size, which is at least 1.
//
// The size of a row's bound b is |b| + Σ|aⱼxⱼ|: by Oettli and Prager, that is how
// far relative errors in b and in the row's coefficients can shift it. So the point
// (1, 1.000000001) misses 1000000 x - 1000000 y = 0 by 0.001, but the bound need
// move by only 5e-10 of its size. No xⱼ counts for more than the proved point's
// largest entry. The size of a cost c is |c| + |Qx|. The terms of Qx do not count
// one by one, since far out along a ray they would excuse calling any point of an
// unbounded QP optimal.

package solution

import (
	"fmt"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

func costMove(column int, amount, size rational.Number) Move {
	return Move{Place: certify.Place{Index: column}, IsCost: true, Amount: amount, Relative: amount.Quo(size)}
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
	j.decide(RightForMovedData, "")
}

// explainMove words the reason for the verdict RightForMovedData, once no other can follow.
func (j *judge) explainMove() {
	if j.Verdict != RightForMovedData {
		j.Move = nil
		return
	}
	what := "a bound"
	if j.Move.IsCost {
		what = "the cost"
	}
	j.Reason = fmt.Sprintf("the data must move by %s of their size: most of all %s of %s, by %s",
		short(j.Move.Relative), what, describePlace(j.model, j.Move.Place), short(j.Move.Amount))
	if j.Move.Amount.IsZero() {
		j.Reason = "the data need move no further than the rounding of the answer's digits"
	}
	if j.Certificate.Status != certify.Optimal {
		j.Reason = j.describeTruth() + "; " + j.Reason
	}
}

// moveLimits tell how far the data may move for one point.
type moveLimits struct {
	*point
	rowTerms  []rational.Number // Σ|aⱼxⱼ|
	costSizes []rational.Number
}

func (p *point) newMoveLimits() moveLimits {
	l := moveLimits{p, constraints(p.model).sizes(p.x), make([]rational.Number, len(p.gradient))}
	if p.Certificate != nil {
		l.rowTerms = p.capped(l.rowTerms, constraints(p.model).sizes(p.cappedX()))
	}
	for k, gradient := range p.gradient {
		cost := p.model.Columns[k].Cost
		l.costSizes[k] = sizeOf(cost.Abs().Add(gradient.Sub(cost).Abs()))
	}
	return l
}

// moveBound returns the move that brings a finite side to the point, and whether it is allowed.
func (l moveLimits) moveBound(s side) (Move, bool) {
	size, rounding := s.Value.Abs().Add(at(s.Place, nil, l.rowTerms)), l.value(s.Place).Rounding
	slack, allowed := l.slack(s), l.allow(size, rounding)
	// No solver's absolute tolerance tightens an inequality, so inwards the size may be below 1.
	if slack.Sign() > 0 && !boundsAt(l.model, s.Place).IsFixed() {
		allowed = l.tolerance.Mul(size).Add(rounding)
	}
	move := Move{Place: s.Place, Amount: slack.Abs(), Relative: slack.Abs().Quo(sizeOf(size))}
	return move, move.Amount.Cmp(allowed) <= 0
}

// moveToFeasible moves each violated bound to the point, and returns the largest of those moves.
func (l moveLimits) moveToFeasible() (most Move, ok bool) {
	for s := range finiteSides(l.model) {
		if l.slack(s).Sign() < 0 {
			move, isAllowed := l.moveBound(s)
			if !isAllowed {
				return Move{}, false
			}
			most = most.larger(move)
		}
	}
	return most, !l.tolerance.IsZero()
}

// isBeyondAnyMove reports whether the point is too infeasible for a proved point of any size to excuse.
func (j *judge) isBeyondAnyMove() bool {
	if j.Primal.isFeasible() || j.Solution.X == nil {
		return false
	}
	unproved := *j
	unproved.Certificate = nil
	_, mayMove := unproved.newPoint(j.Solution.X).newMoveLimits().moveToFeasible()
	return !mayMove
}

// isTooFarFromOptimal reports whether the proved answer shows, with no search,
// that no allowed move makes the point optimal. It spares that search for nearly
// every wrong point.
//
// An unbounded model stays so if the costs cannot cancel its ray's gain. Otherwise
// the gap must be explained, by the costs' effect on the step from the optimum to
// the point, and by the bounds' moves, priced at the optimum's multipliers.
func (l moveLimits) isTooFarFromOptimal() bool {
	truth := l.Certificate
	if truth.Status == certify.Infeasible {
		return false
	}
	if truth.Status == certify.Unbounded {
		ray := Exact(truth.Pole().X)
		return costs(l.model).times(newOperand(ray))[0].Abs().Cmp(l.mostThatCostsChange(ray)) > 0
	}
	optimum := l.newPoint(Exact(truth.Constant().X)).withMultipliers(Exact(truth.Constant().Y))
	step := make([]Value, len(l.x.values))
	for k := range step {
		step[k].Number = l.x.values[k].Sub(optimum.x.values[k].Number)
	}
	// toPoint prices the bounds that may move to the point. shift prices the moves of all
	// bounds at the size that they have at the proved point; by weak duality, the optimum
	// improves by no more. Neither a far point nor its rounding counts in that, since
	// neither is a property of the data.
	var toPoint, shift rational.Number
	provedTerms := constraints(l.model).sizes(newOperand(l.provedSizes()))
	for held, multiplier := range optimum.multipliers() {
		if move, isAllowed := l.moveBound(held); isAllowed {
			toPoint = toPoint.Add(multiplier.Abs().Mul(move.Amount))
		}
		size := held.Value.Abs().Add(at(held.Place, nil, provedTerms))
		shift = shift.Add(multiplier.Abs().Mul(l.allow(size, rational.Number{})))
	}
	explained := l.allowedGap().Add(l.mostThatCostsChange(step)).Add(smaller(toPoint, shift))
	return l.Primal.Gap.Cmp(explained) > 0 || l.Primal.Gap.Neg().Cmp(shift.Add(l.Primal.AllowedGap)) > 0
}

// mostThatCostsChange bounds what moving the costs can do to the objective's change over a step.
func (l moveLimits) mostThatCostsChange(step []Value) (change rational.Number) {
	for k, size := range l.costSizes {
		change = change.Add(l.allow(size, l.gradient[k].Rounding).Mul(step[k].Abs()))
	}
	return change
}

// moveToComplementary makes the multipliers prove a point optimal that has passed,
// and returns the largest move that this takes, or nil if it cannot be done. For
// each multiplier it moves either its bound to the point, or costs until it is
// zero. Those that allow neither leave a gap, which must be within the tolerance.
//
// Here a cost's size also counts the terms of Qx and Aᵀy, which cancel against it.
func (d dualPoint) moveToComplementary() *Move {
	limits, costSizes := d.newMoveLimits(), d.costTerms(d.y)
	if truth := d.Certificate; truth.Status == certify.Optimal {
		costSizes = d.capped(costSizes, d.costTerms(newOperand(Exact(truth.Constant().Y))))
	}
	// Dropping a row's multiplier changes the reduced cost of each of its columns.
	rowMoves := make([]Move, len(d.model.Rows))
	constraints(d.model).entries(func(i, k int, value rational.Number) {
		rowMoves[i] = rowMoves[i].larger(costMove(k, value.Mul(d.y.values[i].Number).Abs(), costSizes[k]))
	})
	var most Move
	var gap rational.Number
	for held, multiplier := range d.multipliers() {
		var move Move // stays zero for a row's multiplier that passes for zero as it is
		isAllowed := multiplier.Abs().Cmp(d.allow(at(held.Place, costSizes, nil), multiplier.Rounding)) <= 0
		if !held.IsRow {
			move = costMove(held.Index, multiplier.Abs(), costSizes[held.Index])
		} else if !isAllowed {
			move = rowMoves[held.Index]
			isAllowed = !move.Amount.IsZero() && move.Relative.Cmp(d.tolerance) <= 0 // an empty row has no cost to move
		}
		if held.Finite {
			if other, ok := limits.moveBound(held); ok && (!isAllowed || other.Relative.Cmp(move.Relative) < 0) {
				move, isAllowed = other, true
			}
		}
		switch {
		case isAllowed:
			most = most.larger(move)
		case held.Finite:
			gap = gap.Add(multiplier.Mul(d.slack(held)).Abs())
		default:
			return nil
		}
	}
	if gap.Cmp(d.allowedGap()) > 0 {
		return nil
	}
	return &most
}
