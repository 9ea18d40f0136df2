package syntax

import (
	"bufio"
	"fmt"
	"iter"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// An Output is a model's text on its way out. Errors of writing show when it is flushed.
type Output struct {
	*bufio.Writer
	Written  int // bytes
	Warnings []string
	Err      error // the first number that no reader would take back

	LeadingZero bool // never shorten 0.5 to .5
	Fractions   int  // how many numbers were written as p/q
}

// Print appends the pieces.
func (f *Output) Print(pieces ...string) {
	for _, piece := range pieces {
		_, _ = f.WriteString(piece)
		f.Written += len(piece)
	}
}

// Warnf records a warning.
func (f *Output) Warnf(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// ByRow finds the non-zero entries of A by row. It keeps their places and not
// their values, which would take four times the memory.
type ByRow struct {
	entries func(column int) []model.Entry
	starts  []int
	places  []place
}

type place struct{ column, entry int32 }

// NewByRow indexes the matrix whose columns entries returns.
func NewByRow(rows, columns int, entries func(column int) []model.Entry) ByRow {
	next := make([]int, rows+2)
	for j := range columns {
		for _, e := range entries(j) {
			next[e.Row+2]++
		}
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	places := make([]place, next[len(next)-1])
	for j := range columns {
		for k, e := range entries(j) {
			places[next[e.Row+1]] = place{int32(j), int32(k)}
			next[e.Row+1]++
		}
	}
	return ByRow{entries, next, places}
}

// Terms yields the columns of row i with their coefficients, in the columns' order.
func (b ByRow) Terms(i int) iter.Seq2[int, rational.Number] {
	return func(yield func(int, rational.Number) bool) {
		for _, p := range b.places[b.starts[i]:b.starts[i+1]] {
			value := b.entries(int(p.column))[p.entry].Value
			if !value.IsZero() && !yield(int(p.column), value) {
				return
			}
		}
	}
}
