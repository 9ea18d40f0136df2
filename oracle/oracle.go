// Package oracle gives the unique sink orientation that a convex model
// induces, one vertex at a time.
//
// The cube has one direction for each finite side of each column and row that
// is not fixed. A vertex is the set of the sides that it releases. Package
// series says how its edges are oriented; package seesaw finds the sink.
package oracle

import (
	"context"
	"fmt"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/series"
)

// An Oracle is the [cube.Oracle] of a model. It is safe for concurrent use.
type Oracle struct {
	system        *series.System
	directions    []series.Direction
	columns, rows int
}

// New returns the oracle of m. It fails where [series.New] does.
func New(ctx context.Context, m *model.Model) (*Oracle, error) {
	system, err := series.New(ctx, m)
	if err != nil {
		return nil, err
	}
	return &Oracle{system, system.Directions(), len(m.Columns), len(m.Rows)}, nil
}

// System returns the system behind the oracle, which lists the directions and
// gives the series at any vertex.
func (o *Oracle) System() *series.System { return o.system }

// Dimension returns the number of directions.
func (o *Oracle) Dimension() int { return len(o.directions) }

// Outmap returns the directions of the edges that leave the vertex for all small ε.
func (o *Oracle) Outmap(ctx context.Context, vertex cube.Set) (cube.Set, error) {
	edges, err := o.Edges(ctx, vertex)
	return outmapOf(edges), err
}

// Sides returns the vertex as the released sides of each column and row. It
// fails if the vertex is not in the cube.
func (o *Oracle) Sides(vertex cube.Set) (certify.Vertex, error) {
	v := certify.Vertex{Columns: make([]model.Sides, o.columns), Rows: make([]model.Sides, o.rows)}
	for i := range vertex.All() {
		if i >= len(o.directions) {
			return certify.Vertex{}, fmt.Errorf("vertex %v is not in the %d-cube", vertex, o.Dimension())
		}
		d := o.directions[i]
		sidesOf(v, d)[d.Index] |= d.Side
	}
	return v, nil
}

// Vertex is the inverse of [Oracle.Sides]. It ignores sides that are not directions of the cube.
func (o *Oracle) Vertex(v certify.Vertex) cube.Set {
	var released []int
	for i, d := range o.directions {
		sides := sidesOf(v, d)
		if d.Index < len(sides) && sides[d.Index]&d.Side != 0 {
			released = append(released, i)
		}
	}
	return cube.SetOf(released...)
}

// Edges returns, for each direction, how its edge at the vertex is decided.
func (o *Oracle) Edges(ctx context.Context, vertex cube.Set) ([]series.Edge, error) {
	v, err := o.Sides(vertex)
	if err != nil {
		return nil, err
	}
	expansion, err := o.system.Expand(ctx, v)
	if err != nil {
		return nil, err
	}
	return expansion.Edges(ctx)
}

func sidesOf(v certify.Vertex, d series.Direction) []model.Sides {
	if d.IsRow {
		return v.Rows
	}
	return v.Columns
}

func outmapOf(edges []series.Edge) cube.Set {
	outgoing := make([]int, 0, len(edges))
	for i, edge := range edges {
		if edge.Outgoing() {
			outgoing = append(outgoing, i)
		}
	}
	return cube.SetOf(outgoing...)
}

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
