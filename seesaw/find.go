// Package seesaw finds the sink of a unique sink orientation of a cube.
//
// The finders know the cube only through a [cube.Oracle], and their cost is
// the number of vertices at which they ask it, the sink included. On an
// orientation that is no USO each of them still ends: with a vertex that has
// no outgoing edge, or with an error.
package seesaw

import (
	"context"
	"errors"
	"fmt"

	"github.com/uso-exact/uso/cube"
)

// A Rule is a sink finder.
type Rule string

// The rules, with their most evaluations on a USO of dimension n.
const (
	// Fibonacci is Szabó and Welzl's Fibonacci Seesaw: 1, 2, 3, 5, 8, 13, … for n = 0, 1, 2, ….
	Fibonacci Rule = "fibonacci"

	// LeastIndex is Murty's rule, which follows the outgoing edge of least direction: 2ⁿ.
	LeastIndex Rule = "least-index"
)

// ErrNotUSO is wrapped by the error of a finder that saw outmaps no USO can have.
var ErrNotUSO = errors.New("not a unique sink orientation")

// Options adjust [Find].
type Options struct {
	Rule  Rule
	Start cube.Set // the first vertex to evaluate

	// Trace, if set, is called after each evaluation.
	Trace func(vertex, outmap cube.Set)
}

// A Result is the outcome of [Find].
type Result struct {
	Sink        cube.Set
	Evaluations int
}

// Find returns a vertex whose outmap is empty; it is the last one evaluated.
// When ctx ends first, the error is its cause. Evaluations is set even with an error.
func Find(ctx context.Context, oracle cube.Oracle, opts Options) (Result, error) {
	s := &search{ctx: ctx, oracle: oracle, trace: opts.Trace, all: cube.Full(oracle.Dimension())}
	if opts.Start.And(s.all) != opts.Start {
		return Result{}, fmt.Errorf("the start %v is not in the cube of dimension %d", opts.Start, oracle.Dimension())
	}
	var sink visit
	var err error
	switch opts.Rule {
	case Fibonacci:
		sink, err = s.fibonacci(opts.Start, s.all)
	case LeastIndex:
		sink, err = s.leastIndex(opts.Start)
	default:
		err = fmt.Errorf("unknown rule %q", opts.Rule)
	}
	if err != nil {
		return Result{Evaluations: s.evaluations}, err
	}
	return Result{sink.vertex, s.evaluations}, nil
}

// A search is the state of one call of Find.
type search struct {
	ctx         context.Context
	oracle      cube.Oracle
	trace       func(vertex, outmap cube.Set)
	all         cube.Set
	evaluations int
}

// A visit is an evaluated vertex.
type visit struct {
	vertex, outmap cube.Set
}

func (v visit) isSinkOf(span cube.Set) bool { return v.outmap.And(span).IsEmpty() }

func (s *search) evaluate(vertex cube.Set) (visit, error) {
	if s.ctx.Err() != nil {
		return visit{}, context.Cause(s.ctx)
	}
	outmap, err := s.oracle.Outmap(s.ctx, vertex)
	if err != nil {
		return visit{}, err
	}
	s.evaluations++
	if outmap.And(s.all) != outmap {
		return visit{}, fmt.Errorf("the outmap %v of vertex %v has a direction that the cube lacks", outmap, vertex)
	}
	if s.trace != nil {
		s.trace(vertex, outmap)
	}
	return visit{vertex, outmap}, nil
}
