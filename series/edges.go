package series

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/bareiss"
)

// An Edge says how one edge at a vertex is oriented for all small ε, and why.
//
// A function of ε decides it: the slack of a released side, or the multiplier
// of an active one, negated for an upper side so that positive is right. Where
// both sides of an entry are active, it is the lower minus the upper bound.
type Edge struct {
	Released bool // whether the vertex releases this side
	Sign     int  // of the function for small ε; 0 if it is identically zero
	Power    int  // of its first non-zero term; 0 if there is none
}

// Outgoing reports whether the edge leaves the vertex: a released side has no
// positive slack, or an active side has a multiplier of the wrong sign.
func (e Edge) Outgoing() bool { return e.Sign < 0 || e.Sign == 0 && e.Released }

// Edges returns one edge for each of the [System.Directions]. It takes only as
// many terms as they need, and fails only when ctx ends.
func (e *Expansion) Edges(ctx context.Context) ([]Edge, error) {
	functions := e.system.edgeFunctions()
	edges, open := make([]Edge, len(functions)), make([]int, len(functions))
	for i := range functions {
		edges[i].Released, open[i] = functions[i].released, i
	}
	var sum bareiss.Sum
	var value big.Int
	for power := -1; len(open) > 0; power++ {
		t, err := e.term(ctx, power)
		if err != nil {
			return nil, err
		}
		open = slices.DeleteFunc(open, func(i int) bool {
			f := &functions[i]
			addForm(&sum, f.form, t.z)
			switch power {
			case 0:
				sum.Add(f.constant, t.scale)
			case 1:
				sum.Add(f.slope, t.scale)
			}
			edges[i].Sign = f.sign * sum.Take(&value).Sign()
			if edges[i].Sign != 0 {
				edges[i].Power = power
			}
			return edges[i].Sign != 0
		})
		if power == 0 && len(open) > 0 {
			if open, err = e.system.dropPermanentTies(ctx, functions, open); err != nil {
				return nil, err
			}
		}
	}
	return edges, nil
}

// dropPermanentTies returns those of the open functions that are not identically
// zero. It expands at ε = ∞, where form·z is formᵀ(r/ε − M·r/ε² + …):
// by Cayley and Hamilton, that vanishes if its first |J| terms do.
func (vs *vertexSystem) dropPermanentTies(ctx context.Context, functions []edgeFunction, open []int) ([]int, error) {
	var sum bareiss.Sum
	var value big.Int
	tied := slices.DeleteFunc(slices.Clone(open), func(i int) bool {
		return functions[i].constant.Sign() != 0 || functions[i].slope.Sign() != 0
	})
	buffers := [2][]big.Int{bareiss.Zeros(len(vs.rhs)), bareiss.Zeros(len(vs.rhs))}
	z, isZero := vs.rhs, false
	for step := 0; step < len(vs.unknowns) && len(tied) > 0 && !isZero; step++ {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		tied = slices.DeleteFunc(tied, func(i int) bool {
			addForm(&sum, functions[i].form, z)
			return sum.Take(&value).Sign() != 0
		})
		next := buffers[step%2]
		isZero = true
		for _, k := range vs.unknowns {
			addForm(&sum, vs.entries[k].row, z)
			isZero = sum.Take(&next[k]).Sign() == 0 && isZero
		}
		z = next
	}
	return slices.DeleteFunc(open, func(i int) bool {
		_, isTied := slices.BinarySearch(tied, i)
		return isTied
	}), nil
}
