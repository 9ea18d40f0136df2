// Package sparse is the compressed matrix that the float and exact kernels share.
package sparse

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
	b := &Matrix[U]{Rows: a.Rows, Start: a.Start, Index: a.Index, Value: make([]U, len(a.Value))}
	for j := range a.Columns() {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			b.Value[p] = f(int(a.Index[p]), j, a.Value[p])
		}
	}
	return b
}
