package oracle

import (
	"context"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/series"
)

// AtEpsilon returns the orientation for one explicit ε, as [series.System.Solve]
// finds it. It is a USO, and equals the limit for every ε up to
// [series.System.SafeEpsilon].
func (o *Oracle) AtEpsilon(epsilon rational.Number) cube.Oracle { return explicit{o, epsilon} }

type explicit struct {
	*Oracle
	epsilon rational.Number
}

func (o explicit) Outmap(ctx context.Context, vertex cube.Set) (cube.Set, error) {
	v, err := o.Sides(vertex)
	if err != nil {
		return cube.Set{}, err
	}
	point, err := o.system.Solve(ctx, v, o.epsilon)
	if err != nil {
		return cube.Set{}, err
	}
	return outmapOf(point.Edges), nil
}

// CutAfter returns the orientation that results if every series is cut off
// after ε^power, which need not be a USO. An edge points to its released end if
// the cut series of that end's slack is positive, and otherwise away from it.
func (o *Oracle) CutAfter(power int) cube.Oracle { return cutOff{o, power} }

type cutOff struct {
	*Oracle
	power int
}

func (o cutOff) Outmap(ctx context.Context, vertex cube.Set) (cube.Set, error) {
	edges, err := o.Edges(ctx, vertex)
	if err != nil {
		return cube.Set{}, err
	}
	isSlack := func(e series.Edge) bool { return e.Sign > 0 && e.Power <= o.power }
	var outgoing []int
	for d, edge := range edges {
		isOutgoing := edge.Released && !isSlack(edge)
		// A cut only ever turns a positive slack into a tie, so other neighbours need no visit.
		if !edge.Released && edge.Outgoing() {
			above, err := o.Edges(ctx, vertex.Flip(d))
			if err != nil {
				return cube.Set{}, err
			}
			isOutgoing = isSlack(above[d])
		}
		if isOutgoing {
			outgoing = append(outgoing, d)
		}
	}
	return cube.SetOf(outgoing...), nil
}
