package matrix

import (
	"context"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// Rank returns the largest number of independent columns, which is also that of rows.
func (a *Matrix) Rank(ctx context.Context) (int, error) {
	f, err := a.confirmedFactors(ctx)
	if err != nil {
		return 0, err
	}
	return len(f.rows), nil
}

func (a *Matrix) confirmedFactors(ctx context.Context) (*factors, error) {
	var confirmed *factors
	err := a.withFactors(ctx, func(f *factors) error {
		confirmed = f
		return f.confirm(ctx, a)
	})
	return confirmed, err
}

// Solve returns an x with Ax = b, or [ErrInconsistent] if there is none. Where
// there are many, it returns one whose non-zeros lie in independent columns;
// [Matrix.LeastNorm] returns the shortest.
func (a *Matrix) Solve(ctx context.Context, b rational.Vector) (rational.Vector, error) {
	rows, columns := a.Size()
	if err := checkVector(b, rows); err != nil {
		return rational.Vector{}, err
	}
	if b.IsZero() {
		return rational.NewVector(columns), nil
	}
	var solution rational.Vector
	err := a.withFactors(ctx, func(f *factors) error {
		x, err := f.Solve(ctx, b)
		if err != nil || vectors.Sum(padic.Apply(f.Equations, x), vectors.Negated(b)).IsZero() {
			solution = x
			return err
		}
		if err := f.confirm(ctx, a); err != nil {
			return err
		}
		return ErrInconsistent
	})
	if err != nil {
		return rational.Vector{}, err
	}
	return finished(ctx, solution)
}

// Kernel returns a basis of the solutions of Ax = 0, which is empty if the
// columns are independent. Each vector is 1 in a place where the others are 0.
func (a *Matrix) Kernel(ctx context.Context) ([]rational.Vector, error) {
	var basis []rational.Vector
	err := a.withFactors(ctx, func(f *factors) error {
		basis = nil
		for _, j := range f.Free {
			x, err := f.Vector(ctx, j)
			if err != nil {
				return err
			}
			if x, err = finished(ctx, vectors.Negated(x)); err != nil {
				return err
			}
			basis = append(basis, x)
		}
		f.confirmed.Store(true)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return basis, nil
}

// LeastNorm returns the shortest x with Ax = b, in the Euclidean norm. If there
// is no solution, it returns the shortest of the x that bring Ax nearest to b.
// Either way x = A⁺b, where A⁺ is the Moore–Penrose pseudoinverse.
func (a *Matrix) LeastNorm(ctx context.Context, b rational.Vector) (rational.Vector, error) {
	rows, columns := a.Size()
	if err := checkVector(b, rows); err != nil {
		return rational.Vector{}, err
	}
	if b.IsZero() {
		return rational.NewVector(columns), nil
	}
	f, err := a.confirmedFactors(ctx)
	if err != nil {
		return rational.Vector{}, err
	}
	if len(f.rows) < rows {
		// What Ax cannot reach of b is its projection on the kernel of Aᵀ.
		independentColumns := a.byRow.SelectRows(f.columns, sparse.All(rows))
		residual, err := project(ctx, b, independentColumns, rational.NewVector(len(f.columns)))
		if err != nil {
			return rational.Vector{}, err
		}
		b = vectors.Sum(b, vectors.Negated(residual))
	}
	if len(f.columns) == columns {
		return a.Solve(ctx, b)
	}
	independentRows := a.byRow.Select(sparse.All(columns), f.rows)
	x, err := project(ctx, rational.NewVector(columns), independentRows, vectors.Gather(b, f.rows))
	if err != nil {
		return rational.Vector{}, err
	}
	return finished(ctx, x)
}

// project returns the x nearest to point with Nᵀx = values, where the columns
// of N are independent. It solves x + Ny = point together with those equations,
// which keeps the sparsity that NᵀN would lose.
func project(ctx context.Context, point rational.Vector, normals *padic.Sparse, values rational.Vector,
) (rational.Vector, error) {
	n := point.Len()
	augmented := sparse.Symmetric(n+normals.Columns(), func(add func(i, j int, value rational.Number)) {
		for i := range n {
			add(i, i, rational.Int(1))
		}
		for j := range normals.Columns() {
			index, entries := normals.Column(j)
			for k, i := range index {
				add(int(i), n+j, entries[k])
			}
		}
	})
	both, err := (&Matrix{byRow: augmented}).Solve(ctx, vectors.Concat(point, values))
	if err != nil {
		return rational.Vector{}, err
	}
	return vectors.Slice(both, 0, n), nil
}
