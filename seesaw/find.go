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
	// Improved is Szabó and Welzl's O(1.606ⁿ) Seesaw, which ends with a
	// seven-evaluation strategy for the 4-cube: 1, 2, 3, 5, 7, 13, 20, 33, … for n = 0, 1, 2, ….
	Improved Rule = "improved"

	// Fibonacci is the plain Fibonacci Seesaw: 1, 2, 3, 5, 8, 13, 21, 34, ….
	Fibonacci Rule = "fibonacci"

	// Product is the product algorithm on blocks of four directions, with seven
	// evaluations for each: O(1.627ⁿ).
	Product Rule = "product"

	// BottomAntipodal jumps across all outgoing edges at once. On a USO with a
	// directed cycle that can loop; LeastIndex then takes over, as [Result.Looped] tells.
	BottomAntipodal Rule = "bottom-antipodal"

	// RandomEdge follows an outgoing edge chosen uniformly. It has no bound, and
	// a vertex that it meets again counts again.
	RandomEdge Rule = "random-edge"

	// LeastIndex is Murty's rule, which follows the outgoing edge of least direction: 2ⁿ.
	LeastIndex Rule = "least-index"
)

// Rules lists all rules, the default first.
func Rules() []Rule {
	return []Rule{Improved, Fibonacci, Product, BottomAntipodal, RandomEdge, LeastIndex}
}

// ErrNotUSO is wrapped by the error of a finder that saw outmaps no USO can have.
var ErrNotUSO = errors.New("not a unique sink orientation")

// Options adjust [Find]. The zero value runs [Improved] from the empty set.
type Options struct {
	Rule  Rule
	Start cube.Set // the first vertex to evaluate
	Seed  uint64   // for RandomEdge

	// Trace, if set, is called after each evaluation.
	Trace func(vertex, outmap cube.Set)
}

// A Result is the outcome of [Find].
type Result struct {
	Sink        cube.Set
	Evaluations int
	Looped      bool // whether BottomAntipodal returned to a vertex and needed help
}

// Find returns a vertex whose outmap is empty; it is the last one evaluated.
// When ctx ends first, the error is its cause. Evaluations is set even with an error.
func Find(ctx context.Context, oracle cube.Oracle, opts Options) (Result, error) {
	if oracle == nil {
		return Result{}, errors.New("the oracle is nil")
	}
	if oracle.Dimension() < 0 {
		return Result{}, fmt.Errorf("the oracle has dimension %d", oracle.Dimension())
	}
	s := &search{ctx: ctx, oracle: oracle, trace: opts.Trace, all: cube.Full(oracle.Dimension())}
	if opts.Start.And(s.all) != opts.Start {
		return Result{}, fmt.Errorf("the start %v is not in the cube of dimension %d", opts.Start, oracle.Dimension())
	}
	var sink visit
	var err error
	switch opts.Rule {
	case Improved, "":
		sink, err = s.improved(opts.Start, s.all)
	case Product:
		sink, err = s.product(opts.Start, s.all)
	case BottomAntipodal:
		sink, err = s.bottomAntipodal(opts.Start)
	case RandomEdge:
		sink, err = s.randomEdge(opts.Start, opts.Seed)
	case Fibonacci:
		sink, err = s.fibonacci(opts.Start, s.all)
	case LeastIndex:
		sink, err = s.leastIndex(opts.Start)
	default:
		err = fmt.Errorf("unknown rule %q", opts.Rule)
	}
	result := Result{Evaluations: s.evaluations, Looped: s.looped}
	if err == nil {
		result.Sink = sink.vertex
	}
	return result, err
}

// A search is the state of one call of Find.
type search struct {
	ctx         context.Context
	oracle      cube.Oracle
	trace       func(vertex, outmap cube.Set)
	all         cube.Set
	evaluations int
	looped      bool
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
