package bareiss

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// An LU is a fraction-free factorisation. After step k, the entry
// (i, j) beyond the pivot is the minor of the rows 0..k, i and the columns
// 0..k, j, and Sylvester's identity makes the division by the previous pivot
// exact. The entries below each pivot are kept, to replay the step on a
// right-hand side. Rows and columns play the same part, so the transposed
// factors are those of the transposed matrix.
type LU struct {
	factors       Matrix
	rows, columns []int // the original index of each row and column of factors
	rank          int
}

// Factor factors a copy of a.
func Factor(ctx context.Context, a Matrix) (LU, error) {
	if err := reserve(ctx, a.rows, a.columns); err != nil {
		return LU{}, err
	}
	e := LU{rows: sparse.All(a.rows), columns: sparse.All(a.columns)}
	e.factors = a.selectRows(e.rows)
	for j := 0; j < a.columns && e.rank < a.rows; j++ {
		i, k := e.pivotRow(j), e.rank
		if i < 0 {
			continue
		}
		e.factors.swapRows(i, k)
		e.factors.transposed().swapRows(j, k)
		e.rows[i], e.rows[k] = e.rows[k], e.rows[i]
		e.columns[j], e.columns[k] = e.columns[k], e.columns[j]
		if err := e.step(ctx, k); err != nil {
			return LU{}, err
		}
		e.rank++
	}
	return e, nil
}

// pivotRow returns the remaining row with the shortest non-zero entry in column j, or -1.
func (e *LU) pivotRow(j int) int {
	best, shortest := -1, 0
	for i := e.rank; i < e.factors.rows; i++ {
		length := e.factors.At(i, j).BitLen()
		if length > 0 && (best < 0 || length < shortest) {
			best, shortest = i, length
		}
	}
	return best
}

func (e *LU) step(ctx context.Context, k int) error {
	var sum Sum
	a, pivot, previous := e.factors, e.minor(k+1), e.minor(k)
	for i := k + 1; i < a.rows; i++ {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		below := a.At(i, k)
		for j := k + 1; j < a.columns; j++ {
			entry, above := a.At(i, j), a.At(k, j)
			if entry.Sign() != 0 || below.Sign()*above.Sign() != 0 {
				sum.Add(pivot, entry)
				sum.Sub(below, above)
				sum.TakeQuo(entry, previous)
			}
		}
	}
	return nil
}

// minor returns the leading principal minor of order k.
func (e *LU) minor(k int) *big.Int {
	if k == 0 {
		return big.NewInt(1)
	}
	return e.factors.At(k-1, k-1)
}

func (e *LU) transposed() LU {
	return LU{e.factors.transposed(), e.columns, e.rows, e.rank}
}

// Pivots returns the rows and columns of a largest non-singular part of the matrix.
func (e *LU) Pivots() (rows, columns []int) { return e.rows[:e.rank], e.columns[:e.rank] }

// Denominator returns the magnitude of that part's determinant.
func (e *LU) Denominator() *big.Int { return new(big.Int).Abs(e.minor(e.rank)) }

// Determinant returns the determinant of a non-singular matrix.
func (e *LU) Determinant() *big.Int {
	if sparse.IsOdd(e.rows) != sparse.IsOdd(e.columns) {
		return new(big.Int).Neg(e.minor(e.rank))
	}
	return new(big.Int).Set(e.minor(e.rank))
}

// Solve returns the numerators of the x that satisfies the pivot rows of Ax = b
// and is zero outside the pivot columns.
func (e *LU) Solve(b []big.Int) []big.Int {
	var sum Sum
	a, n := e.factors, e.rank
	reduced, x := Zeros(n), Zeros(a.columns)
	for i, row := range e.rows[:n] {
		reduced[i].Set(&b[row])
	}
	for k := range n {
		pivot, previous := e.minor(k+1), e.minor(k)
		for i := k + 1; i < n; i++ {
			sum.Add(pivot, &reduced[i])
			sum.Sub(a.At(i, k), &reduced[k])
			sum.TakeQuo(&reduced[i], previous)
		}
	}
	scale := e.Denominator()
	for i := n - 1; i >= 0; i-- {
		sum.Add(scale, &reduced[i])
		for j := i + 1; j < n; j++ {
			sum.Sub(a.At(i, j), &x[e.columns[j]])
		}
		sum.TakeQuo(&x[e.columns[i]], a.At(i, i))
	}
	return x
}
