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
	rows, columns []int // of that part
	forms         *padic.Forms
	confirmed     atomic.Bool // no larger part is non-singular

	small *bareiss.LU // one of these two is set
	large *padic.Factors
}

// errHiddenRank says that a column outside the factored part is independent of those inside.
var errHiddenRank = errors.New("the prime divides a minor")

// withFactors calls use with the factors of a, and again with those of another
// prime for as long as it returns errHiddenRank. Only finitely many primes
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
		if !errors.Is(err, errHiddenRank) {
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
		return &factors{rows: lu.Equations, columns: lu.Unknowns, forms: lu.Forms, large: lu}, nil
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
	f.confirmed.Store(true)
	return f, nil
}

// solve returns the x that is zero outside the factored part and satisfies
// that part's rows of Ax = b. It reports whether x satisfies the others too.
func (f *factors) solve(ctx context.Context, b rational.Vector) (x rational.Vector, solvesAll bool, err error) {
	if f.large == nil {
		x = f.solveSmall(b)
	} else if x, err = f.large.Solve(ctx, b); err != nil {
		return x, false, err
	}
	return x, vectors.Sum(f.forms.Apply(x), vectors.Negated(b)).IsZero(), nil
}

func (f *factors) solveSmall(b rational.Vector) rational.Vector {
	scaled := make([]big.Int, b.Len())
	for i := range scaled {
		vectors.SetProduct(&scaled[i], &b.Num[i], f.forms.Scale[i].Num(new(big.Int)))
	}
	den := f.small.Denominator()
	return rational.Vector{Num: f.small.Solve(scaled), Den: den.Mul(den, b.Den)}
}

// freeColumns lists the columns outside the factored part, in order.
func (f *factors) freeColumns() []int {
	place := sparse.Places(f.columns, f.forms.Integers.Rows)
	return sparse.Where(len(place), func(j int) bool { return place[j] < 0 })
}

// kernelVector returns the solution of Ax = 0 that is 1 in the free column j
// and 0 in the other free columns. Column j of byColumn is that of A.
func (f *factors) kernelVector(ctx context.Context, byColumn *padic.Sparse, j int) (rational.Vector, error) {
	column := make([]rational.Number, byColumn.Rows)
	index, values := byColumn.Column(j)
	for k, i := range index {
		column[i] = values[k].Neg()
	}
	x, solvesAll, err := f.solve(ctx, rational.VectorOf(column))
	if err != nil {
		return x, err
	}
	if !solvesAll {
		return x, errHiddenRank
	}
	x.Num[j] = *x.Den
	return x, nil
}

// confirm proves that the factored part of a is a largest one, or returns
// errHiddenRank. A minor that is not zero modulo the prime is not zero, so only
// the dependence of the other columns, or of the other rows, needs a proof.
func (f *factors) confirm(ctx context.Context, a *Matrix) error {
	if f.confirmed.Load() {
		return nil
	}
	byColumn := a.rows().Transpose()
	var err error
	if countNonEmpty(a.rows()) < countNonEmpty(byColumn) {
		err = f.confirmByRows(ctx, a)
	} else {
		err = f.confirmByColumns(ctx, byColumn)
	}
	if err == nil {
		f.confirmed.Store(true)
	}
	return err
}

func (f *factors) confirmByRows(ctx context.Context, a *Matrix) error {
	if len(f.rows) == countNonEmpty(a.rows()) {
		return nil
	}
	rank, err := a.Transpose().Rank(ctx)
	if err == nil && rank > len(f.rows) {
		return errHiddenRank
	}
	return err
}

func (f *factors) confirmByColumns(ctx context.Context, byColumn *padic.Sparse) error {
	for _, j := range f.freeColumns() {
		if byColumn.Length(j) == 0 {
			continue
		}
		if _, err := f.kernelVector(ctx, byColumn, j); err != nil {
			return err
		}
	}
	return nil
}

func countNonEmpty(lines *padic.Sparse) int {
	return len(sparse.Where(lines.Columns(), func(k int) bool { return lines.Length(k) > 0 }))
}
