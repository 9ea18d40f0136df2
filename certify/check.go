package certify

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/model"
)

// Check returns nil if c proves what it claims about m, and changes neither.
// Otherwise the error is a [*Rejection], wraps [ErrMalformed] or
// [model.ErrInvalid], or is the cause of ctx's end.
func Check(ctx context.Context, m *model.Model, c *Certificate) error {
	if err := c.Validate(m); err != nil {
		return err
	}
	if c.Crossed != nil {
		return checkCrossed(m, c)
	}
	if err := checkOutline(c); err != nil {
		return err
	}
	isInSomeTerm := func(k int) bool {
		return slices.ContainsFunc(c.Terms, func(t Term) bool { return t.numerator(k).Sign() != 0 })
	}
	e, err := newExpansion(ctx, systemFor(m, isInSomeTerm), c.Terms)
	if err != nil {
		return err
	}
	if err := e.round(ctx); err != nil {
		return err
	}
	if err := e.checkLevel(ctx, c); err != nil {
		return err
	}
	if c.Status == Optimal {
		if err := e.checkObjective(ctx, c.Objective); err != nil {
			return err
		}
	}
	// Last, because without a witness it can take far longer than all the rest.
	return e.checkConvexity(ctx, c.Convexity)
}

func (e *expansion) checkLevel(ctx context.Context, c *Certificate) error {
	switch {
	case c.Proves == Sink:
		return e.checkSink(ctx, c.Sink)
	case c.Proves == Shortest || c.Status == Optimal:
		return e.checkEach(ctx, (*entry).checkComplementarity)
	case c.Status == Infeasible:
		return e.checkFarkas(ctx)
	}
	return e.checkRay(ctx)
}

func checkCrossed(m *model.Model, c *Certificate) error {
	if c.Status != Infeasible || c.Proves != Answer {
		return reject("crossed bounds prove the status infeasible at the level answer, and nothing else")
	}
	isNotZero := func(t Term) bool { return !t.X.IsZero() || !t.Y.IsZero() }
	if c.Convexity != nil || slices.ContainsFunc(c.Terms, isNotZero) {
		return reject("crossed bounds prove nothing about terms or convexity")
	}
	if !c.Crossed.bounds(m).IsCrossed() {
		return rejectAt(m, *c.Crossed, "its lower bound is not above its upper bound")
	}
	return nil
}

// checkOutline checks that the terms fit the level and the status.
func checkOutline(c *Certificate) error {
	if c.Basis != nil {
		return reject("a compact certificate must be expanded before it is checked")
	}
	if c.Proves == Answer && len(c.Terms) != 2 {
		return reject("the level answer takes 2 terms, not %d", len(c.Terms))
	}
	if c.Proves != Answer && len(c.Terms) < 3 {
		return reject("the level %s takes at least 3 terms, not %d", c.Proves, len(c.Terms))
	}
	pole, shown := c.Terms[0], Optimal
	if !pole.Y.IsZero() {
		shown = Infeasible
	} else if !pole.X.IsZero() {
		shown = Unbounded
	}
	if c.Status != shown {
		return reject("the status is given as %s, but term -1 says %s", c.Status, shown)
	}
	return nil
}
