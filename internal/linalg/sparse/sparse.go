// Package sparse holds what the float and the exact kernels share, whatever
// their numbers are:
//
//   - the compressed [Matrix], with lists of indices, [Buckets] and [Partition];
//   - the order in which to eliminate a symmetric matrix (ordering.go);
//   - the shape of its factor, an [Analysis] (symbolic.go);
//   - [ConjugateGradients], for a matrix that is not worth factoring.
package sparse

import "slices"

// A Matrix is stored by columns: column j has the entries Start[j] to
// Start[j+1]-1 of Index and Value, in any order of rows, each row at most once.
type Matrix[T any] struct {
	Rows  int
	Start []int32
	Index []int32
	Value []T
}

// New returns a matrix with no columns yet and room for the given numbers of
// columns and entries. Fill it with Add and EndColumn.
func New[T any](rows, columns, entries int) *Matrix[T] {
	return &Matrix[T]{
		Rows:  rows,
		Start: make([]int32, 1, columns+1),
		Index: make([]int32, 0, entries),
		Value: make([]T, 0, entries),
	}
}

// Add appends an entry to the column being built.
func (a *Matrix[T]) Add(row int, value T) {
	a.Index = append(a.Index, int32(row))
	a.Value = append(a.Value, value)
}

// EndColumn finishes the column being built.
func (a *Matrix[T]) EndColumn() { a.Start = append(a.Start, int32(len(a.Index))) }

// Columns returns the number of finished columns.
func (a *Matrix[T]) Columns() int { return len(a.Start) - 1 }

// Column returns the rows and values of column j, without copying.
func (a *Matrix[T]) Column(j int) ([]int32, []T) {
	from, to := a.Start[j], a.Start[j+1]
	return a.Index[from:to], a.Value[from:to]
}

// FirstColumns returns the first n columns, without copying.
func (a *Matrix[T]) FirstColumns(n int) *Matrix[T] {
	end := a.Start[n]
	return &Matrix[T]{a.Rows, a.Start[: n+1 : n+1], a.Index[:end:end], a.Value[:end:end]}
}

// At returns the entry in row i and column j, or zero if none is stored, as for
// any i outside the matrix. It searches the column.
func (a *Matrix[T]) At(i, j int) (value T) {
	rows, values := a.Column(j)
	if p := slices.Index(rows, int32(i)); p >= 0 {
		return values[p]
	}
	return value
}

// DenseColumn returns a copy of column j with its zeros.
func (a *Matrix[T]) DenseColumn(j int) []T {
	column := make([]T, a.Rows)
	for p := a.Start[j]; p < a.Start[j+1]; p++ {
		column[a.Index[p]] = a.Value[p]
	}
	return column
}

// Length returns the number of entries in column j.
func (a *Matrix[T]) Length(j int) int { return int(a.Start[j+1] - a.Start[j]) }

// Transpose returns aᵀ, with the entries of each column in increasing order.
func (a *Matrix[T]) Transpose() *Matrix[T] {
	t := &Matrix[T]{
		Rows:  a.Columns(),
		Start: make([]int32, a.Rows+2),
		Index: make([]int32, len(a.Index)),
		Value: make([]T, len(a.Index)),
	}
	for _, i := range a.Index {
		t.Start[i+2]++
	}
	for i := 2; i < len(t.Start); i++ {
		t.Start[i] += t.Start[i-1]
	}
	for j := range a.Columns() {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			next := &t.Start[a.Index[p]+1]
			t.Index[*next], t.Value[*next] = int32(j), a.Value[p]
			*next++
		}
	}
	t.Start = t.Start[:a.Rows+1]
	return t
}

// Map returns the matrix with a's pattern, which it shares, and the values f(row, column, value).
func Map[T, U any](a *Matrix[T], f func(i, j int, value T) U) *Matrix[U] {
	b := WithValues(a, make([]U, len(a.Value)))
	for j := range a.Columns() {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			b.Value[p] = f(int(a.Index[p]), j, a.Value[p])
		}
	}
	return b
}

// Zero returns a matrix without entries.
func Zero[T any](rows, columns int) *Matrix[T] {
	return &Matrix[T]{Rows: rows, Start: make([]int32, columns+1)}
}

// Diagonal returns the matrix with the given diagonal, which it shares.
func Diagonal[T any](values []T) *Matrix[T] {
	start := make([]int32, len(values)+1)
	for j := range start {
		start[j] = int32(j)
	}
	return &Matrix[T]{len(values), start, slices.Clone(start[:len(values)]), values}
}

// Collect returns the matrix whose entries list adds, in any order. It calls
// list twice.
func Collect[T any](rows, columns int, list func(add func(i, j int, value T))) *Matrix[T] {
	a := &Matrix[T]{Rows: rows, Start: make([]int32, columns+2)}
	list(func(_, j int, _ T) { a.Start[j+2]++ })
	for j := 2; j < len(a.Start); j++ {
		a.Start[j] += a.Start[j-1]
	}
	a.Index, a.Value = make([]int32, a.Start[columns+1]), make([]T, a.Start[columns+1])
	list(func(i, j int, value T) {
		next := &a.Start[j+1]
		a.Index[*next], a.Value[*next] = int32(i), value
		*next++
	})
	a.Start = a.Start[:columns+1]
	return a
}

// Symmetric is [Collect] for a symmetric matrix, of which list adds one triangle.
func Symmetric[T any](n int, list func(add func(i, j int, value T))) *Matrix[T] {
	return Collect(n, n, func(add func(i, j int, value T)) {
		list(func(i, j int, value T) {
			add(i, j, value)
			if i != j {
				add(j, i, value)
			}
		})
	})
}

// WithValues returns the matrix with a's pattern, which it shares, and the given values.
func WithValues[T, U any](a *Matrix[T], values []U) *Matrix[U] {
	return &Matrix[U]{Rows: a.Rows, Start: a.Start, Index: a.Index, Value: values}
}

// Select returns the part of a in the given rows and columns, in their order.
func (a *Matrix[T]) Select(rows, columns []int) *Matrix[T] {
	place, entries := Places(rows, a.Rows), 0
	for _, j := range columns {
		for _, i := range a.Index[a.Start[j]:a.Start[j+1]] {
			entries += 1 + place[i]>>63 // 1, or 0 for None, without a branch
		}
	}
	part := New[T](len(rows), len(columns), entries)
	for _, j := range columns {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			i := place[a.Index[p]]
			if i >= 0 {
				part.Add(i, a.Value[p])
			}
		}
		part.EndColumn()
	}
	return part
}

// SelectRows returns the transpose of [Matrix.Select].
func (a *Matrix[T]) SelectRows(rows, columns []int) *Matrix[T] {
	place := Places(rows, a.Rows)
	return Collect(len(columns), len(rows), func(add func(t, i int, value T)) {
		for t, j := range columns {
			for p := a.Start[j]; p < a.Start[j+1]; p++ {
				if i := place[a.Index[p]]; i != None {
					add(t, i, a.Value[p])
				}
			}
		}
	})
}

// Beside returns the columns of a followed by those of b.
func (a *Matrix[T]) Beside(b *Matrix[T]) *Matrix[T] {
	both := &Matrix[T]{
		Rows:  a.Rows,
		Start: slices.Clone(a.Start),
		Index: slices.Concat(a.Index, b.Index),
		Value: slices.Concat(a.Value, b.Value),
	}
	for _, start := range b.Start[1:] {
		both.Start = append(both.Start, start+int32(len(a.Index)))
	}
	return both
}
