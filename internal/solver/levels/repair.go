package levels

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A repair is a point at which the rows' violations have their least sum. If
// that is not zero, its y is a Farkas vector.
type repair struct {
	*optimum.Point                 // of the model with a column for each side of each row
	x, amounts     rational.Vector // the model's columns, and those others
	rows           []int32         // the row of each amount
}

func leastTotalRepair(ctx context.Context, p *optimum.Problem, g optimum.Guide) (*repair, error) {
	n, m := p.Size()
	columns := sparse.New[rational.Number](m, 2*m, 2*m)
	for i, bounds := range p.Bounds[n:] {
		for side, bound := range [2]model.Bound{bounds.Lower, bounds.Upper} {
			if bound.Finite {
				columns.Add(i, rational.Int(int64(1-2*side)))
				columns.EndColumn()
			}
		}
	}
	elastic := withRepairs(p, columns, nil, model.AtLeast(rational.Number{}))
	for j := n; j < elastic.Cost.Len(); j++ {
		elastic.Cost.Num[j].SetInt64(1)
	}
	point, err := elastic.Optimize(ctx, g, nil)
	if err != nil {
		return nil, err
	}
	return &repair{point, vectors.Slice(point.X, 0, n), vectors.Slice(point.X, n, point.X.Len()), columns.Index}, nil
}

// faintShare is the size of a repair, beside the values, below which a solve from
// nothing, in floating point, would take the model for feasible.
const faintShare = 1e-6

func (r *repair) isFaint() bool { return largest(r.amounts) < faintShare*largest(r.x) }

func largest(v rational.Vector) (size float64) {
	for i := range v.Num {
		size = max(size, math.Abs(optimum.Reading(v, i)))
	}
	return size
}

// isPlainlyInfeasible reports whether what is known already shows that the repair is not faint.
func (s *Search) isPlainlyInfeasible() bool {
	if s.repair != nil {
		return !s.repair.isFaint()
	}
	largestBound := 0.0
	for _, b := range s.problem.Bounds[len(s.model.Columns):] {
		for _, side := range [2]model.Bound{b.Lower, b.Upper} {
			if side.Finite {
				largestBound = max(largestBound, math.Abs(side.Value.Float64()))
			}
		}
	}
	return largest(LeastMove(s.problem, s.farkas)) >= faintShare*largestBound
}

// shortestShift returns y₋₁: the shortest vector that makes the model feasible
// when it is added to Ax. The basis is a start for the shifted model.
func (s *Search) shortestShift(ctx context.Context) (rational.Vector, guide.Basis, error) {
	const pivotingSize = 2000 // up to here, going on from the least total repair is quicker than starting afresh
	n, m := s.problem.Size()
	elastic := withRepairs(s.problem, identity(m, 0), identity(m, n), model.Bounds{})
	var point *optimum.Point
	var err error
	if n+m > pivotingSize && s.isPlainlyInfeasible() {
		point, err = optimizeIfSparse(ctx, elastic, s.guide)
	}
	if point == nil && err == nil {
		point, err = s.shiftFromRepair(ctx, elastic)
	}
	if err != nil {
		return rational.Vector{}, nil, err
	}
	return vectors.Reduced(ctx, point.Y), slices.Delete(point.Basis, n, n+m), nil
}

// optimizeIfSparse solves a QP from nothing. It returns nil as soon as a factor is
// found to fill in, as on a random network, where pivoting is much the quicker.
func optimizeIfSparse(ctx context.Context, p *optimum.Problem, g optimum.Guide) (*optimum.Point, error) {
	// A step with sparse factors takes under this much work for each entry and non-zero.
	const dearestStep = 500
	attempt, giveUp := context.WithCancel(ctx)
	defer giveUp()
	attempt, tried := fallback.Record(attempt) // how far an abandoned attempt gets may vary from run to run
	watch := func(work int) {
		if work > dearestStep*(len(p.Bounds)+len(p.A.Index)) {
			giveUp()
		}
	}
	point, err := p.Optimize(guide.WithMeter(attempt, watch), g, nil)
	if attempt.Err() != nil {
		fallback.Note(ctx, fallback.DenseRepair)
		return nil, ctx.Err()
	}
	fallback.Note(ctx, tried.Reasons()...)
	return point, err
}

func (s *Search) shiftFromRepair(ctx context.Context, elastic *optimum.Problem) (*optimum.Point, error) {
	if err := s.findRepair(ctx); err != nil {
		return nil, err
	}
	if !s.repair.isFaint() {
		return elastic.Optimize(ctx, s.guide, s.repair.elasticBasis())
	}
	point, _, err := elastic.Refine(ctx, s.guide, guide.Guess{Basis: s.repair.elasticBasis()}, true)
	return point, err
}

// elasticBasis returns the repair's basis for the model with one free column for each row.
func (r *repair) elasticBasis() guide.Basis {
	n, rows := r.x.Len(), r.Basis[r.X.Len():]
	basis := slices.Concat(r.Basis[:n], slices.Repeat(guide.Basis{guide.AtZero}, len(rows)), rows)
	for t, i := range r.rows {
		if r.Basis[n+t] == guide.Basic {
			basis[n+int(i)] = guide.Basic
		}
	}
	return basis
}

// withRepairs returns p's constraints with more columns, and no linear cost.
func withRepairs(p *optimum.Problem, repairs, q *padic.Sparse, bounds model.Bounds) *optimum.Problem {
	n, _ := p.Size()
	return &optimum.Problem{
		Matrices: optimum.NewMatrices(p.A.Beside(repairs), q),
		Cost:     rational.NewVector(n + repairs.Columns()),
		Shift:    p.Shift,
		Bounds:   slices.Concat(p.Bounds[:n], slices.Repeat([]model.Bounds{bounds}, repairs.Columns()), p.Bounds[n:]),
	}
}

// identity returns the diagonal matrix of some zeros followed by n ones.
func identity(n, zeros int) *padic.Sparse {
	a := sparse.New[rational.Number](zeros+n, zeros+n, n)
	for j := range zeros + n {
		if j >= zeros {
			a.Add(j, rational.Int(1))
		}
		a.EndColumn()
	}
	return a
}
