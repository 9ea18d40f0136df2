package levels

// This file finds the point of a polyhedron that is nearest to the origin.
//
// The polyhedra are optimal faces, which are large where a model is degenerate.
// That mostly has a plain cause: rows that repeat each other, columns that an
// equation ties together (nearest_merge.go), or symmetry (nearest_fold.go). Only
// the point is wanted, and no multipliers, so each cause is removed exactly, by a
// substitution that is easy to undo. What is left is a QP with a diagonal Q.

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A polyhedron has Bounds on its variables and then on its Forms plus Shift. It
// must not be empty. Its equations may be dependent.
type polyhedron struct {
	Forms  *padic.Sparse // one to a column
	Shift  rational.Vector
	Bounds []model.Bounds
}

// A problem is to minimise Σ cost·x + ½·weight·x² over a polyhedron.
type problem struct {
	polyhedron
	weight, cost []rational.Number
}

// A reduction is a smaller problem, with the way from its solution to that of the larger.
type reduction struct {
	*problem
	restore func(rational.Vector) rational.Vector
}

// worthReducing is the number of variables and forms below which solving is quicker than looking for a reduction.
const worthReducing = 300

// nearestPoint returns the point of p that is nearest to the origin.
func nearestPoint(ctx context.Context, p polyhedron, g optimum.Guide) (rational.Vector, error) {
	x, err := distanceOver(p).solve(ctx, g)
	if err != nil {
		return x, err
	}
	return vectors.Reduced(ctx, x), nil
}

func distanceOver(p polyhedron) *problem {
	n := p.Forms.Rows
	return &problem{p, slices.Repeat([]rational.Number{rational.Int(1)}, n), make([]rational.Number, n)}
}

func (p *problem) solve(ctx context.Context, g optimum.Guide) (rational.Vector, error) {
	if len(p.Bounds) < worthReducing || ctx.Err() != nil {
		return p.solveAsItIs(ctx, g)
	}
	r := p.merge()
	if r == nil {
		r = p.fold()
	}
	if r == nil {
		return p.solveAsItIs(ctx, g)
	}
	x, err := r.solve(ctx, g)
	if err != nil {
		return x, err
	}
	return r.restore(x), nil
}

// isWorthwhile reports whether a count has fallen by an eighth or more. Asking for
// a share keeps the number of rounds of reduction logarithmic.
func isWorthwhile(before, after int) bool { return after < before-before/8 }

func (p *problem) solveAsItIs(ctx context.Context, g optimum.Guide) (rational.Vector, error) {
	// Up to this many, pivoting them in is quicker than a start from nothing.
	const fewInequalities = 500
	qp, err := p.withIndependentEquations(ctx)
	if err != nil {
		return rational.Vector{}, err
	}
	equationsOnly := make(guide.Basis, len(qp.Bounds))
	for k, b := range qp.Bounds {
		if b.IsFixed() {
			equationsOnly[k] = guide.AtLower
		}
	}
	var point *optimum.Point
	count := inequalities(qp.Bounds)
	switch {
	case count == 0:
		point, err = qp.Solve(ctx, equationsOnly)
	case count <= fewInequalities:
		point, err = qp.Optimize(ctx, g, equationsOnly)
	default:
		point, err = qp.Optimize(ctx, g, nil)
	}
	if err != nil {
		return rational.Vector{}, err
	}
	return point.X, nil
}

func inequalities(bounds []model.Bounds) (count int) {
	for _, b := range bounds {
		if b.Directions() != 0 {
			count++
		}
	}
	return count
}

// withIndependentEquations states the problem as a QP.
func (p *problem) withIndependentEquations(ctx context.Context) (*optimum.Problem, error) {
	n, m := p.Forms.Rows, p.Forms.Columns()
	forms := sparse.Where(m, func(i int) bool { return !p.Bounds[n+i].IsFixed() })
	equations := sparse.Where(m, func(i int) bool { return p.Bounds[n+i].IsFixed() })
	factors, err := padic.Factor(ctx, p.Forms.Select(sparse.All(n), equations))
	if err != nil {
		return nil, err
	}
	forms = append(forms, sparse.Gather(equations, slices.Sorted(slices.Values(factors.Equations)))...)
	return &optimum.Problem{
		Matrices: optimum.NewMatrices(p.Forms.SelectRows(sparse.All(n), forms), sparse.Diagonal(p.weight)),
		Cost:     rational.VectorOf(p.cost),
		Shift:    vectors.Gather(p.Shift, forms),
		Bounds:   slices.Concat(p.Bounds[:n], sparse.Gather(p.Bounds[n:], forms)),
	}, nil
}

// A sum collects the terms of one form.
type sum struct {
	coefficient []rational.Number // by variable
	variables   []int32           // those that may have one, perhaps repeated
}

func (s *sum) add(variable int32, coefficient rational.Number) {
	if s.coefficient[variable].IsZero() {
		s.coefficient[variable], s.variables = coefficient, append(s.variables, variable)
	} else {
		s.coefficient[variable] = s.coefficient[variable].Add(coefficient)
	}
}

// moveTo appends the terms to the open column of a, in order, and empties the sum.
func (s *sum) moveTo(a *padic.Sparse) {
	slices.Sort(s.variables)
	for _, j := range s.variables {
		if !s.coefficient[j].IsZero() {
			a.Add(int(j), s.coefficient[j])
			s.coefficient[j] = rational.Number{}
		}
	}
	s.variables = s.variables[:0]
}
