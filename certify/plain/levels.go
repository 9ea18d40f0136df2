package plain

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

func (s *series) checkLevel(ctx context.Context, c *certify.Certificate) error {
	switch {
	case c.Proves == certify.Answer && c.Status == certify.Infeasible:
		return s.checkFarkas()
	case c.Proves == certify.Answer && c.Status == certify.Unbounded:
		return s.checkRay()
	case c.Proves == certify.Sink:
		return s.checkSink(ctx, slices.Concat(c.Sink.Columns, c.Sink.Rows))
	}
	return s.checkComplementarity()
}

// checkObjective checks the value of term 0.
func (s *series) checkObjective(ctx context.Context, claimed *big.Rat) error {
	x := vector{}
	for j := range s.columns {
		x.addAt(j, s.z[constant].at(j))
	}
	qx, err := s.q.times(ctx, x)
	if err != nil {
		return err
	}
	halfXQX := quo(dot(x, qx), add(s.scale, s.scale))
	value := quo(add(dot(s.cost, x), halfXQX), s.scale)
	value = add(mul(s.sense, value), s.model.Constant.Rat())
	if value.Cmp(claimed) != 0 {
		return reject("the objective is not the value of term 0")
	}
	return nil
}

// checkFarkas is the level answer for an infeasible model.
func (s *series) checkFarkas() error {
	total := zero()
	for k := range s.bounds {
		if s.isColumn(k) && s.value(k, pole).Sign() != 0 {
			return s.rejectAt(k, "is not zero in term -1 of a proof of infeasibility")
		}
		multiplier := s.multiplier(k, pole)
		for _, side := range s.sides(k) {
			if multiplier.Sign() != side.inward {
				continue
			}
			if !side.Finite {
				return s.rejectAt(k, "its multiplier needs a finite %s bound", side.name)
			}
			total = add(total, mul(multiplier, side.Value.Rat()))
		}
	}
	if total.Sign() <= 0 {
		return reject("the rows combined by term -1 do not contradict the bounds")
	}
	return nil
}

// checkRay is the level answer for an unbounded model.
func (s *series) checkRay() error {
	for k := range s.bounds {
		if !s.isColumn(k) && leading(s.multiplierSigns(k)) != 0 {
			return s.rejectAt(k, "has a multiplier in a proof of unboundedness")
		}
		if s.multiplier(k, pole).Sign() != 0 {
			return s.rejectAt(k, "Q times the ray is not zero here")
		}
		for _, side := range s.sides(k) {
			if side.Finite && slices.Contains(s.slackSigns(k, side), -1) {
				return s.rejectAt(k, "the ray or the point breaks its %s bound", side.name)
			}
		}
	}
	if dot(s.cost, s.z[pole]).Sign() >= 0 {
		return reject("the ray does not improve the objective")
	}
	return nil
}

// checkComplementarity is the level shortest. With term -1 zero and no term
// after 0, it is the KKT conditions: the level answer for an optimal model.
func (s *series) checkComplementarity() error {
	for k := range s.bounds {
		for _, side := range s.sides(k) {
			if side.Finite && leading(s.slackSigns(k, side)) < 0 {
				return s.rejectAt(k, "breaks its %s bound", side.name)
			}
			if leading(s.multiplierSigns(k)) != side.inward {
				continue
			}
			if !side.Finite {
				return s.rejectAt(k, "its multiplier has the wrong sign, as it has no %s bound", side.name)
			}
			if leading(s.slackSigns(k, side)) != 0 {
				return s.rejectAt(k, "its multiplier needs it at its %s bound, and it is not", side.name)
			}
		}
	}
	return nil
}

// checkSink is the level sink, for the vertex with the given released sides.
func (s *series) checkSink(ctx context.Context, released []model.Sides) error {
	trusted := len(s.z) - 1      // the last term is only a witness
	pinned := map[int]*big.Rat{} // the bound of each active side
	var ties []int
	for k, bounds := range s.bounds {
		if released[k]&^bounds.Directions() != 0 {
			return s.rejectAt(k, "the sink releases a side that is infinite or fixed")
		}
		multiplier := s.multiplierSigns(k)
		for _, side := range s.sides(k) {
			if !side.Finite {
				continue
			}
			slack := s.slackSigns(k, side)
			if released[k]&side.bit != 0 {
				if leading(slack[:trusted]) <= 0 {
					return s.rejectAt(k, "its %s side is released, but no trusted term shows a slack", side.name)
				}
				continue
			}
			if leading(slack) != 0 {
				return s.rejectAt(k, "is off its active %s bound", side.name)
			}
			pinned[k] = side.Value.Rat()
			if bounds.IsFixed() {
				continue // it has no edge in the cube
			}
			switch leading(multiplier[:trusted]) {
			case -side.inward:
				return s.rejectAt(k, "its %s side is active, but its multiplier has the wrong sign", side.name)
			case 0:
				ties = append(ties, k)
			}
		}
		if pinned[k] == nil && leading(multiplier) != 0 {
			return s.rejectAt(k, "has a multiplier but no active side")
		}
	}
	return s.checkTies(ctx, pinned, ties)
}
