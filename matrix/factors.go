package matrix

import (
	"context"
	"errors"
	"math/big"
	"sync/atomic"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/bareiss"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// smallSize is the most rows and columns for which fraction-free elimination
// is as quick as lifting.
const smallSize = 12

// factors belong to a non-singular square part of a matrix. It is a largest
// one unless the prime divides a minor.
type factors struct {
	*padic.Kernel
	rows, columns []int // of that part
	forms         *padic.Forms
	confirmed     atomic.Bool // no larger part is non-singular
	small         *bareiss.LU // nil if the matrix was factored modulo a prime
}

// withFactors calls use with the factors of a, and again with those of another
// prime for as long as it returns [padic.ErrHiddenRank]. Only finitely many primes
// divide a minor, and a random one nearly never does.
func (a *Matrix) withFactors(ctx context.Context, use func(*factors) error) error {
	f := a.cached.Load()
	for {
		if f == nil {
			var err error
			if f, err = factor(ctx, a.rows()); err != nil {
				return err
			}
			a.cached.Store(f)
		}
		err := use(f)
		if !errors.Is(err, padic.ErrHiddenRank) {
			return err
		}
		fallback.Note(ctx, fallback.FreshPrime)
		f, ctx = nil, padic.WithFreshPrime(ctx)
	}
}

func factor(ctx context.Context, byRow *padic.Sparse) (*factors, error) {
	if max(byRow.Rows, byRow.Columns()) > smallSize {
		lu, err := padic.Factor(ctx, byRow)
		if err != nil {
			return nil, err
		}
		kernel := padic.NewKernel(byRow, lu.Unknowns, lu.Solve)
		return &factors{Kernel: kernel, rows: lu.Equations, columns: lu.Unknowns, forms: lu.Forms}, nil
	}
	forms := padic.NewForms(byRow)
	integers := bareiss.NewMatrix(byRow.Columns(), byRow.Rows)
	for i := range byRow.Columns() {
		index, values := forms.Integers.Column(i)
		for k, j := range index {
			values[k].Num(integers.At(i, int(j)))
		}
	}
	lu, err := bareiss.Factor(ctx, integers)
	if err != nil {
		return nil, err
	}
	f := &factors{forms: forms, small: &lu}
	f.rows, f.columns = lu.Pivots()
	f.Kernel = padic.NewKernel(byRow, f.columns, f.solveSmall)
	f.confirmed.Store(true)
	return f, nil
}

func (f *factors) solveSmall(_ context.Context, b rational.Vector) (rational.Vector, error) {
	scaled := make([]big.Int, b.Len())
	for i := range scaled {
		vectors.SetProduct(&scaled[i], &b.Num[i], f.forms.Scale[i].Num(new(big.Int)))
	}
	den := f.small.Denominator()
	return rational.Vector{Num: f.small.Solve(scaled), Den: den.Mul(den, b.Den)}, nil
}

// confirm proves that the factored part of a is a largest one, or returns
// [padic.ErrHiddenRank]. A minor that is not zero modulo the prime is not zero, so
// only the dependence of the other columns, or of the other rows, needs a proof.
func (f *factors) confirm(ctx context.Context, a *Matrix) error {
	if f.confirmed.Load() {
		return nil
	}
	byColumn := a.rows().Transpose()
	switch rows := countNonEmpty(a.rows()); {
	case rows == len(f.rows): // every row that is not empty has a pivot
	case rows < countNonEmpty(byColumn):
		rank, err := a.Transpose().Rank(ctx)
		if err != nil {
			return err
		}
		if rank > len(f.rows) {
			return padic.ErrHiddenRank
		}
	default:
		for _, j := range f.Free {
			if byColumn.Length(j) == 0 {
				continue
			}
			if _, err := f.Vector(ctx, j); err != nil {
				return err
			}
		}
	}
	f.confirmed.Store(true)
	return nil
}

func countNonEmpty(lines *padic.Sparse) int {
	return len(sparse.Where(lines.Columns(), func(k int) bool { return lines.Length(k) > 0 }))
}
