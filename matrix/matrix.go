package matrix

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

var (
	// ErrShape is wrapped by every error about sizes and indices.
	ErrShape = errors.New("wrong shape")

	// ErrInconsistent says that a system of equations has no solution.
	ErrInconsistent = errors.New("the equations have no solution")
)

// A Matrix is an immutable matrix of rational numbers. It is factored on first
// use and keeps its factors, so later solves cost less. It is safe for
// concurrent use. The zero value is the matrix with no rows and no columns.
type Matrix struct {
	byRow  *padic.Sparse // column i holds the non-zeros of row i, in order
	cached atomic.Pointer[factors]
}

// An Entry is one number of a matrix. Rows and columns are counted from 0.
type Entry struct {
	Row, Column int
	Value       rational.Number
}

// Dense returns the matrix with the given rows, which must have one length.
func Dense(rows [][]rational.Number) (*Matrix, error) {
	if len(rows) == 0 {
		return new(Matrix), nil
	}
	columns := len(rows[0])
	byRow := sparse.New[rational.Number](columns, len(rows), 0)
	for i, row := range rows {
		if len(row) != columns {
			return nil, fmt.Errorf("%w: row %d has %d entries, but row 0 has %d", ErrShape, i, len(row), columns)
		}
		for j, value := range row {
			if !value.IsZero() {
				byRow.Add(j, value)
			}
		}
		byRow.EndColumn()
	}
	return &Matrix{byRow: byRow}, nil
}

// Sparse returns the matrix of the given size that is zero but for the
// entries. They may come in any order, and those in one place are added.
func Sparse(rows, columns int, entries []Entry) (*Matrix, error) {
	const limit = math.MaxInt32 / 2 // LeastNorm numbers rows and columns together
	if min(rows, columns) < 0 || max(rows, columns) > limit {
		return nil, fmt.Errorf("%w: a matrix cannot be %d×%d", ErrShape, rows, columns)
	}
	for _, e := range entries {
		if e.Row < 0 || e.Row >= rows || e.Column < 0 || e.Column >= columns {
			return nil, fmt.Errorf("%w: entry (%d, %d) is outside a %d×%d matrix",
				ErrShape, e.Row, e.Column, rows, columns)
		}
	}
	merged := mergeEntries(entries)
	byRow := sparse.Collect(columns, rows, func(add func(j, i int, value rational.Number)) {
		for _, e := range merged {
			add(e.Column, e.Row, e.Value)
		}
	})
	return &Matrix{byRow: byRow}, nil
}

// mergeEntries returns the non-zero sums of the entries in each place, by rows.
func mergeEntries(entries []Entry) []Entry {
	byPlace := func(a, b Entry) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column)) }
	sorted := slices.Clone(entries)
	slices.SortFunc(sorted, byPlace)
	merged := sorted[:0]
	for _, e := range sorted {
		last := len(merged) - 1
		if last >= 0 && byPlace(merged[last], e) == 0 {
			merged[last].Value = merged[last].Value.Add(e.Value)
		} else {
			merged = append(merged, e)
		}
	}
	return slices.DeleteFunc(merged, func(e Entry) bool { return e.Value.IsZero() })
}

// rows returns byRow, which the zero Matrix lacks.
func (a *Matrix) rows() *padic.Sparse {
	if a.byRow == nil {
		return sparse.Zero[rational.Number](0, 0)
	}
	return a.byRow
}

// Size returns the numbers of rows and columns.
func (a *Matrix) Size() (rows, columns int) { return a.rows().Columns(), a.rows().Rows }

// At returns the entry in row i and column j. Like an index into a slice, it
// panics if there is no such place.
func (a *Matrix) At(i, j int) rational.Number {
	rows, columns := a.Size()
	if i < 0 || i >= rows || j < 0 || j >= columns {
		panic(fmt.Sprintf("matrix: entry (%d, %d) is outside a %d×%d matrix", i, j, rows, columns))
	}
	index, values := a.byRow.Column(i)
	k, found := slices.BinarySearch(index, int32(j))
	if !found {
		return rational.Number{}
	}
	return values[k]
}

// Transpose returns Aᵀ.
func (a *Matrix) Transpose() *Matrix { return &Matrix{byRow: a.rows().Transpose()} }

// Apply returns the product Ax.
func (a *Matrix) Apply(x rational.Vector) (rational.Vector, error) {
	_, columns := a.Size()
	if err := checkVector(x, columns); err != nil {
		return rational.Vector{}, err
	}
	return finished(context.Background(), padic.Apply(a.rows(), x))
}

func checkVector(v rational.Vector, length int) error {
	if v.Len() != length {
		return fmt.Errorf("%w: the vector has %d entries, not %d", ErrShape, v.Len(), length)
	}
	if length > 0 && (v.Den == nil || v.Den.Sign() <= 0) {
		return errors.New("the vector's denominator is not positive")
	}
	return nil
}

// finished returns v over its least denominator. Inside, vectors share digits;
// this one shares none, so that the caller may change it.
func finished(ctx context.Context, v rational.Vector) (rational.Vector, error) {
	v = vectors.Reduced(ctx, v)
	if err := ctx.Err(); err != nil {
		return rational.Vector{}, err
	}
	own := rational.Vector{Num: make([]big.Int, v.Len()), Den: new(big.Int).Set(v.Den)}
	for i := range v.Num {
		own.Num[i].Set(&v.Num[i])
	}
	return own, nil
}
