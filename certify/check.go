package certify

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/model"
)

// Check returns nil if c proves what it claims about m, and changes neither.
// Otherwise the error is a [*Rejection], wraps [ErrMalformed] or
// [model.ErrInvalid], or is the cause of ctx's end.
func Check(ctx context.Context, m *model.Model, c *Certificate) error {
	if err := checkShapes(m, c); err != nil {
		return err
	}
	return checkClaim(ctx, m, c, c.Objective.Num(new(big.Int)), c.Objective.Den(new(big.Int)))
}

// checkClaim is Check with the objective num/den, which need not be reduced.
func checkClaim(ctx context.Context, m *model.Model, c *Certificate, num, den *big.Int) error {
	if c.Crossed != nil {
		return checkCrossed(m, c)
	}
	if err := checkOutline(c); err != nil {
		return err
	}
	e, err := newExpansion(ctx, newSystem(m), c.Terms)
	if err == nil {
		err = e.round(ctx)
	}
	if err != nil {
		return err
	}
	switch {
	case c.Proves == Sink:
		err = e.checkSink(ctx, c.Sink)
	case c.Proves == Shortest || c.Status == Optimal:
		err = e.checkEach(ctx, (*entry).checkComplementarity)
	case c.Status == Infeasible:
		err = e.checkFarkas(ctx)
	default:
		err = e.checkRay(ctx)
	}
	if err == nil && c.Status == Optimal {
		err = e.checkObjective(ctx, num, den)
	}
	if err != nil {
		return err
	}
	// Last, because without a witness it can take far longer than all the rest.
	return e.checkConvexity(ctx, c.Convexity)
}

func checkCrossed(m *model.Model, c *Certificate) error {
	if c.Status != Infeasible || c.Proves != Answer {
		return reject("crossed bounds prove the status infeasible at the level answer, and nothing else")
	}
	if !c.Crossed.bounds(m).IsCrossed() {
		return rejectAt(m, *c.Crossed, "its lower bound is not above its upper bound")
	}
	return nil
}

// checkOutline checks that the terms fit the level and the status.
func checkOutline(c *Certificate) error {
	if c.Proves == Answer && len(c.Terms) != 2 {
		return reject("the level answer takes 2 terms, not %d", len(c.Terms))
	}
	if c.Proves != Answer && len(c.Terms) < 3 {
		return reject("the level %s takes at least 3 terms, not %d", c.Proves, len(c.Terms))
	}
	shown := Optimal
	if pole := c.Terms[0]; !pole.Y.IsZero() {
		shown = Infeasible
	} else if !pole.X.IsZero() {
		shown = Unbounded
	}
	if c.Status != shown {
		return reject("the status is given as %s, but term -1 says %s", c.Status, shown)
	}
	return nil
}
