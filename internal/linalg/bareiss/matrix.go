package bareiss

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/internal/machine"
)

// A Matrix is a view of dense integer entries. Copies share them.
type Matrix struct {
	rows, columns       int
	rowStep, columnStep int
	entries             []big.Int
}

// Zeros returns n zeros that can each grow to two words without allocating.
func Zeros(n int) []big.Int {
	const room = 2
	zeros, words := make([]big.Int, n), make([]big.Word, room*n)
	for i := range zeros {
		zeros[i].SetBits(words[room*i : room*i : room*(i+1)])
	}
	return zeros
}

// NewMatrix returns a matrix of zeros.
func NewMatrix(rows, columns int) Matrix {
	return Matrix{rows, columns, columns, 1, Zeros(rows * columns)}
}

// reserve asks for the memory of a new matrix. Its entries grow in small steps.
func reserve(ctx context.Context, rows, columns int) error {
	const entryBytes = 48 // a big.Int and two words
	return machine.Reserve(ctx, entryBytes*float64(rows)*float64(columns))
}

// At returns the entry in row i and column j, to read or to set.
func (a Matrix) At(i, j int) *big.Int { return &a.entries[i*a.rowStep+j*a.columnStep] }

func (a Matrix) transposed() Matrix {
	return Matrix{a.columns, a.rows, a.columnStep, a.rowStep, a.entries}
}

// selectRows returns a copy of the listed rows.
func (a Matrix) selectRows(rows []int) Matrix {
	b := NewMatrix(len(rows), a.columns)
	for i, row := range rows {
		for j := range a.columns {
			b.At(i, j).Set(a.At(row, j))
		}
	}
	return b
}

func (a Matrix) swapRows(i, k int) {
	if i == k {
		return
	}
	for j := range a.columns {
		x, y := a.At(i, j), a.At(k, j)
		*x, *y = *y, *x
	}
}

// apply returns a·v.
func (a Matrix) apply(v []big.Int) []big.Int {
	var sum Sum
	result := Zeros(a.rows)
	for i := range result {
		for j := range v {
			sum.Add(a.At(i, j), &v[j])
		}
		sum.Take(&result[i])
	}
	return result
}

// product returns a·b.
func product(ctx context.Context, a, b Matrix) (Matrix, error) {
	if err := reserve(ctx, a.rows, b.columns); err != nil {
		return Matrix{}, err
	}
	var sum Sum
	c := NewMatrix(a.rows, b.columns)
	support := make([]int, 0, a.columns)
	for i := range a.rows {
		if ctx.Err() != nil {
			return Matrix{}, context.Cause(ctx)
		}
		support = support[:0]
		for k := range a.columns {
			if a.At(i, k).Sign() != 0 {
				support = append(support, k)
			}
		}
		for j := range b.columns {
			for _, k := range support {
				sum.Add(a.At(i, k), b.At(k, j))
			}
			sum.Take(c.At(i, j))
		}
	}
	return c, nil
}
