package levels

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/exact"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/matrix"
	"github.com/uso-exact/uso/internal/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// farkasFromWitness returns the row of the basis inverse that belongs to the
// guess's witness if that is a Farkas vector, and else an empty vector.
func farkasFromWitness(ctx context.Context, p *exact.Problem, guess guide.Guess) (rational.Vector, error) {
	n, m := p.Size()
	if guess.Witness < 0 || guess.Witness >= n+m {
		return rational.Vector{}, nil
	}
	// The vector is the y of the objective "value of the witness".
	costs := make([]rational.Number, n)
	if guess.Witness < n {
		costs[guess.Witness] = rational.Int(1)
	} else {
		index, values := p.Rows.Column(guess.Witness - n)
		for k, j := range index {
			costs[j] = values[k]
		}
	}
	dualOnly := &exact.Problem{Matrices: p.Matrices, Cost: rational.VectorOf(costs), Shift: rational.NewVector(m), Bounds: make([]model.Bounds, n+m)}
	if !p.IsLinear() {
		dualOnly.Matrices = exact.NewMatrices(p.A, nil)
	}
	point, err := dualOnly.Solve(ctx, guess.Basis)
	if err != nil {
		return rational.Vector{}, err
	}
	y := point.Y
	if i := guess.Witness - n; i >= 0 {
		y.Num[i] = *new(big.Int).Sub(&y.Num[i], y.Den)
	}
	for _, candidate := range [2]rational.Vector{y, matrix.Negated(y)} {
		if isFarkas(ctx, p, candidate) {
			return candidate, ctx.Err()
		}
	}
	return rational.Vector{}, ctx.Err()
}

// isFarkas reports whether the rows, weighted by y, contradict the bounds.
func isFarkas(ctx context.Context, p *exact.Problem, y rational.Vector) bool {
	multipliers := matrix.Concat(ctx, p.ColumnForms().Apply(ctx, matrix.Negated(y)), y)
	bounds := make([]rational.Number, len(p.Bounds))
	for k, b := range p.Bounds {
		if sign := multipliers.Num[k].Sign(); sign != 0 {
			side := b.Lower
			if sign < 0 {
				side = b.Upper
			}
			if !side.Finite {
				return false
			}
			bounds[k] = side.Value
		}
	}
	total, _ := matrix.Dot(multipliers, rational.VectorOf(bounds))
	return total.Sign() > 0
}

// feasiblePoint minimises the sum of the rows' violations. It returns a
// feasible point and no Farkas vector, or the reverse.
func feasiblePoint(ctx context.Context, p *exact.Problem, g exact.Guide) (x, farkas rational.Vector, err error) {
	n, m := p.Size()
	repairs := sparse.New[rational.Number](m, 2*m, 2*m)
	for i, bounds := range p.Bounds[n:] {
		for side, bound := range [2]model.Bound{bounds.Lower, bounds.Upper} {
			if bound.Finite {
				repairs.Add(i, rational.Int(int64(1-2*side)))
				repairs.EndColumn()
			}
		}
	}
	elastic := withRepairs(p, repairs, nil, model.AtLeast(rational.Number{}))
	for j := n; j < elastic.Cost.Len(); j++ {
		elastic.Cost.Num[j].SetInt64(1)
	}
	point, err := elastic.Optimize(ctx, g, nil)
	if err != nil {
		return x, farkas, err
	}
	if matrix.Slice(point.X, n, point.X.Len()).IsZero() {
		return matrix.Slice(point.X, 0, n), farkas, nil
	}
	return x, point.Y, nil
}

// shortestShift returns y₋₁: the shortest vector that makes the model feasible
// when it is added to Ax. The basis is a start for the shifted model.
func shortestShift(ctx context.Context, p *exact.Problem, g exact.Guide) (rational.Vector, guide.Basis, error) {
	n, m := p.Size()
	elastic := withRepairs(p, identity(m, 0), identity(m, n), model.Bounds{})
	point, err := elastic.Optimize(ctx, g, nil)
	if err != nil {
		return rational.Vector{}, nil, err
	}
	return matrix.Reduced(ctx, point.Y), slices.Delete(point.Basis, n, n+m), ctx.Err()
}

// withRepairs returns p's constraints with more columns, and no linear cost.
func withRepairs(p *exact.Problem, repairs, q *matrix.Sparse, bounds model.Bounds) *exact.Problem {
	n, _ := p.Size()
	return &exact.Problem{
		Matrices: exact.NewMatrices(p.A.Beside(repairs), q),
		Cost:     rational.NewVector(n + repairs.Columns()),
		Shift:    p.Shift,
		Bounds:   slices.Concat(p.Bounds[:n], slices.Repeat([]model.Bounds{bounds}, repairs.Columns()), p.Bounds[n:]),
	}
}

// identity returns the diagonal matrix of some zeros followed by n ones.
func identity(n, zeros int) *matrix.Sparse {
	a := sparse.New[rational.Number](zeros+n, zeros+n, n)
	for j := range zeros + n {
		if j >= zeros {
			a.Add(j, rational.Int(1))
		}
		a.EndColumn()
	}
	return a
}
