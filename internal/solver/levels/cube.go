package levels

import (
	"context"
	"fmt"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/oracle"
	"github.com/uso-exact/uso/seesaw"
	"github.com/uso-exact/uso/series"
)

// maxSeesawDimension is the largest cube that the Seesaw is let into: 1.606⁶⁴ evaluations are over 10¹³.
const maxSeesawDimension = 64

// SearchCube returns a certificate for the sink of the convex model m, with the
// fewest terms that prove it, and the number of vertices evaluated. The certificate
// has not been checked. A cube that is too large for the Seesaw, or a vertex that is
// too large for dense elimination, gives an error that wraps [series.ErrTooLarge].
func SearchCube(ctx context.Context, m *model.Model, rule seesaw.Rule) (c *certify.Certificate, evaluations int, err error) {
	o, err := oracle.New(ctx, m)
	if err != nil {
		return nil, 0, err
	}
	if err := CheckCubeSize(rule, o.Dimension()); err != nil {
		return nil, 0, err
	}
	found, err := seesaw.Find(ctx, o, seesaw.Options{Rule: rule})
	if err != nil {
		return nil, found.Evaluations, err
	}
	sink, err := o.Sides(found.Sink)
	if err == nil {
		c, err = certificate(ctx, m, o.System(), sink)
	}
	return c, found.Evaluations, err
}

// CheckCubeSize refuses a cube in which the rule could not hope to end.
func CheckCubeSize(rule seesaw.Rule, dimension int) error {
	isExponential := rule == seesaw.Improved || rule == seesaw.Fibonacci || rule == seesaw.Product
	if isExponential && dimension > maxSeesawDimension {
		return fmt.Errorf("%w: the cube has %d directions, and a search of exponential length takes at most %d",
			series.ErrTooLarge, dimension, maxSeesawDimension)
	}
	return nil
}

func certificate(ctx context.Context, m *model.Model, system *series.System, sink certify.Vertex) (*certify.Certificate, error) {
	expansion, err := system.Expand(ctx, sink)
	if err != nil {
		return nil, err
	}
	edges, err := expansion.Edges(ctx)
	if err != nil {
		return nil, err
	}
	last := 1 // the checker trusts every term but the last
	for _, edge := range edges {
		last = max(last, edge.Power+1)
	}
	c := &certify.Certificate{Proves: certify.Sink, Sink: sink, Terms: make([]certify.Term, last+2)}
	for k := range c.Terms {
		if c.Terms[k], err = expansion.Term(ctx, k-1); err != nil {
			return nil, err
		}
	}
	switch pole := c.Pole(); {
	case !pole.Y.IsZero():
		c.Status = certify.Infeasible
	case !pole.X.IsZero():
		c.Status = certify.Unbounded
	default:
		value := optimum.FromModel(m).ObjectiveAt(c.Constant().X)
		c.Status, c.Objective = certify.Optimal, modelmath.Signed(m, value).Add(m.Constant)
	}
	return c, nil
}
