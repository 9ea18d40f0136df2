package certify

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/model"
)

// A pin records what the vertex does to one entry.
type pin struct {
	active model.Sides // the side that holds the value, or 0
	tied   bool        // the side is a direction of the cube, and no trusted term orients it
}

// checkSink checks that the terms solve the equations of v and that every edge points to v.
func (e *expansion) checkSink(ctx context.Context, v Vertex) error {
	released := slices.Concat(v.Columns, v.Rows)
	pins := make([]pin, e.size)
	err := e.checkEach(ctx, func(at *entry) error { return at.checkEdges(released[at.k], &pins[at.k]) })
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(pins, func(p pin) bool { return p.tied }) {
		return nil
	}
	return newSystem(e.model).checkTies(ctx, pins)
}

// checkEdges checks the entry's equation and the edges of its sides, and fills in p.
func (e *entry) checkEdges(released model.Sides, p *pin) error {
	bounds := e.bounds(e.k)
	trusted := len(e.terms) - 1 // the last term only witnesses those before it
	if released&^bounds.Directions() != 0 {
		return e.reject(e.k, "the sink releases a side that is infinite or fixed")
	}
	if bounds.IsFixed() {
		p.active = model.LowerSide
		return e.checkAt(sidesOf(bounds)[0], "fixed")
	}
	for _, s := range sidesOf(bounds) {
		if !s.Finite {
			continue
		}
		if released&s.bit != 0 {
			if e.leadingSlack(s, trusted) <= 0 {
				return e.reject(e.k,
					"its %s side is released, but no term before the last shows a positive slack", s.name)
			}
			continue
		}
		if err := e.checkAt(s, s.name); err != nil {
			return err
		}
		sign := e.leadingMultiplier(trusted)
		if sign == -s.inward {
			return e.reject(e.k, "its %s side is active, but its multiplier has the wrong sign", s.name)
		}
		*p = pin{active: s.bit, tied: sign == 0}
	}
	if p.active == 0 && e.leadingMultiplier(len(e.terms)) != 0 {
		return e.reject(e.k, "has a multiplier but no active side")
	}
	return nil
}
