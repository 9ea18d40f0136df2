package papers

import (
	"context"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/oracle"
)

// A Depth says how far the series must go to orient every edge of a cube from
// its released end.
type Depth struct {
	Decided      int `json:"decided"`      // edges that some coefficient decides
	Coefficients int `json:"coefficients"` // the most that one of them needs, from power -1 on
	Tied         int `json:"tied"`         // edges whose slack is identically zero
}

// Survey visits every vertex of a small cube.
func Survey(ctx context.Context, o *oracle.Oracle) (*Depth, error) {
	var depth Depth
	for v := range uint64(1) << o.Dimension() {
		edges, err := o.Edges(ctx, cube.FromBits(v))
		if err != nil {
			return nil, err
		}
		for _, edge := range edges {
			switch {
			case !edge.Released:
			case edge.Sign == 0:
				depth.Tied++
			default:
				depth.Decided++
				depth.Coefficients = max(depth.Coefficients, edge.Power+2)
			}
		}
	}
	return &depth, nil
}
