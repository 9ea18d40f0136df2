package analysis

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// OptimaOptions say what [Optima] describes. The zero value asks for the optimal x.
type OptimaOptions struct {
	Duals bool // describe the optimal duals instead

	// Answered, if set, is given the model's answer as soon as that is proved.
	Answered func(*uso.Result)

	// Progress is as in [uso.Options].
	Progress func(stage string)
}

// An OptimalSet is the polyhedron of all optimal x, or of all optimal duals. Its variables are
// the columns or, for duals, the rows. Its fields rest on ranks, and are not certified.
type OptimalSet struct {
	// Result is the model's answer, with some optimum. If there is none, or the
	// work was stopped, Dimension is -1 and the other fields are not set.
	Result    *uso.Result
	Dimension int

	// Constant lists the variables that are the same in every optimum, and Values what they are.
	Constant []int
	Values   rational.Vector

	// Tight lists the rows that are on a bound in every optimum, equations
	// included. For duals it lists the columns whose reduced cost is always 0.
	Tight []int

	ofDuals bool
	proved  *provedModel
	hull    *face.Hull
}

// A GeneratorKind is a vertex, a ray or a line.
type GeneratorKind string

// The kinds.
const (
	Vertex = GeneratorKind(face.Vertex)
	Ray    = GeneratorKind(face.Ray)
	Line   = GeneratorKind(face.Line)
)

// A Generator is one of the vectors that span an [OptimalSet]. Every optimum is a weighted mean
// of the vertices, plus multiples of the rays that are not negative, plus any multiples of the
// lines. Rays and lines have coprime integers. If there are lines, the vertices and rays
// are taken orthogonal to them.
type Generator struct {
	Kind   GeneratorKind
	Values rational.Vector
}

// Optima solves an LP or convex QP, and describes the set of all its optima.
// Stops and errors are as for [Sensitivity].
func Optima(ctx context.Context, m *model.Model, options OptimaOptions) (*OptimalSet, error) {
	r, err := uso.Solve(ctx, m, uso.Options{Prove: certify.Answer, Progress: options.Progress})
	if r == nil {
		return nil, err
	}
	if options.Answered != nil {
		options.Answered(r)
	}
	s := &OptimalSet{Result: r, Dimension: -1, ofDuals: options.Duals}
	if err != nil || r.Status != certify.Optimal {
		return s, err
	}
	orSilent(options.Progress)("finding what is the same in every optimum")
	s.proved = newProvedModel(m, r.Certificate)
	describe, known, others := face.Primal, r.X, len(m.Rows)
	if options.Duals {
		describe, known, others = face.Dual, r.Duals, len(m.Columns)
	}
	if s.hull, err = describe(face.At(s.proved.problem, r.Certificate.Constant())).Hull(ctx); err != nil {
		return s, causeOf(ctx, err)
	}
	s.Dimension = s.hull.Dimension
	s.Constant = sparse.Where(known.Len(), func(j int) bool { return s.hull.IsConstant[j] })
	s.Values = vectors.Gather(known, s.Constant)
	s.Tight = sparse.Where(others, func(i int) bool {
		k := known.Len() + i
		if options.Duals {
			return s.hull.IsConstant[k] && s.hull.Point.Num[k].Sign() == 0
		}
		return s.hull.IsAlwaysTight(k)
	})
	return s, nil
}

var errEnough = errors.New("the list is long enough")

// List calls each with every vertex, ray and line once, as they are found, and reports
// whether those were all. It ends after so many, unless the limit is 0, or at an error of each.
// Package certify has accepted every one, but that none is missing is only computed.
//
// The order is fixed: it depends on the model alone, and a longer list begins with the
// shorter. One vertex comes first, and then the lines. In a set that is too large to list, the
// rest are the optima of random objectives, so they lie far apart.
func (s *OptimalSet) List(ctx context.Context, limit int, each func(Generator) error) (complete bool, err error) {
	if s.hull == nil {
		return false, errors.New("there are no optima to list")
	}
	c, count := s.checker(), 0
	err = s.hull.List(ctx, func(batch []face.Generator) error {
		if c.first.Len() == 0 && len(batch) > 0 {
			c.first = batch[0].Values
		}
		isTooMany := limit > 0 && count+len(batch) > limit
		if isTooMany {
			batch = batch[:limit-count]
		}
		accepted, failures := make([]Generator, len(batch)), make([]error, len(batch))
		machine.InParallel(len(batch), checkTime, func(from, to int) {
			for t := from; t < to; t++ {
				accepted[t], failures[t] = c.accept(ctx, batch[t])
			}
		})
		for t, generator := range accepted {
			if failures[t] != nil {
				return failures[t]
			}
			if err := each(generator); err != nil {
				return err
			}
		}
		// It takes more generators than its dimension to span a set.
		if count += len(batch); isTooMany || count == limit && 0 < limit && limit <= s.Dimension {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return false, nil
	}
	return err == nil, causeOf(ctx, err)
}

// checkTime is the least that a check takes, in nanoseconds.
const checkTime = 30_000

// A generatorChecker has certify accept vertices, rays and lines.
type generatorChecker struct {
	*OptimalSet
	first rational.Vector // an accepted vertex
	cone  *provedModel    // the model with its bounds at 0 and no objective
}

func (s *OptimalSet) checker() *generatorChecker {
	cone := withoutObjective(s.proved.model)
	cone.Rows = slices.Clone(cone.Rows)
	for k, b := range s.proved.problem.Bounds {
		*modelmath.BoundsOf(cone, k) = modelmath.Homogeneous(b)
	}
	zero := s.proved.proof.Pole()
	proof := &certify.Certificate{Status: certify.Optimal, Terms: []certify.Term{zero, zero}}
	return &generatorChecker{OptimalSet: s, cone: &provedModel{model: cone, proof: proof}}
}

// accept checks a vertex as an optimum. A direction must lead from one optimum to another, and
// so keep the objective. It must also be an optimum of the cone, and so never meet a bound.
func (c *generatorChecker) accept(ctx context.Context, g face.Generator) (Generator, error) {
	var err error
	if g.Kind == face.Vertex {
		g.Values, err = vectors.Reduced(ctx, g.Values), c.check(ctx, c.proved, g.Values)
	} else {
		g.Values = coprimeIntegers(ctx, g.Values)
		err = cmp.Or(c.check(ctx, c.proved, vectors.Sum(c.first, g.Values)), c.check(ctx, c.cone, g.Values))
	}
	if err == nil && g.Kind == face.Line {
		err = c.check(ctx, c.cone, vectors.Negated(g.Values))
	}
	if c.ofDuals {
		g.Values = modelmath.SignedVector(c.proved.model, g.Values)
	}
	return Generator{GeneratorKind(g.Kind), g.Values}, err
}

// check puts values in the place of the x or the y of a proved optimum.
func (c *generatorChecker) check(ctx context.Context, pm *provedModel, values rational.Vector) error {
	optimum := pm.proof.Constant()
	if c.ofDuals {
		optimum.Y = values
	} else {
		optimum.X = values
	}
	return pm.checkOptimum(ctx, optimum)
}
