package convexity

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
)

// Factoring A - 2^-margin·I leaves the remainder 2^-margin·I plus rounding
// errors. It works when the least eigenvalue of A is above that shift and the
// errors are below it. A wide margin makes for short numbers in the witness.
const (
	widestMargin    = 14
	marginStep      = 10
	narrowestMargin = 44 // that float64 can keep
)

// roundingBits returns how far below the margin the factor of a block of size n is rounded.
func roundingBits(n int) int { return bits.Len(uint(n)) + 4 }

// A factoriser finds Cholesky factors of a balanced block plus a multiple of I.
type factoriser struct {
	block    *block
	a        *sparse.Matrix[float64]
	exponent []int
	order    []int32
	position []int32
	pattern  *sparse.Matrix[struct{}] // column k lists the earlier positions in row k of L, children before parents
	lower    *sparse.Matrix[float64]  // L by positions, with the diagonal first in each column
	end      []int32                  // how far each column of L is filled
}

// entryBytes is the memory for one entry of L, with its place in a witness of short numbers.
const entryBytes = 64

// newFactoriser fails only when time or memory runs out.
func newFactoriser(ctx context.Context, b *block) (*factoriser, error) {
	n := b.size()
	f := &factoriser{block: b, end: make([]int32, n)}
	f.a, f.exponent = b.balanced()
	shape := sparse.AnalyzeWithin(f.a.Start, f.a.Index, func(int, float64) bool { return ctx.Err() == nil })
	if shape == nil {
		return nil, ctx.Err()
	}
	if err := machine.Reserve(ctx, entryBytes*shape.Entries); err != nil {
		return nil, err
	}
	f.order, f.position, f.pattern = shape.Order, shape.Position, shape.Rows()
	start := make([]int32, n+1)
	for k, count := range shape.Count {
		start[k+1] = start[k] + count
	}
	f.lower = &sparse.Matrix[float64]{Rows: n, Start: start}
	f.lower.Index, f.lower.Value = make([]int32, start[n]), make([]float64, start[n])
	return f, nil
}

// factor computes L for A + shift·I, a row at a time, and returns the number
// of rows it finished before a pivot failed to be positive.
func (f *factoriser) factor(ctx context.Context, shift float64) int {
	l, x := f.lower, make([]float64, len(f.order))
	copy(f.end, l.Start)
	for k, j := range f.order {
		neighbours, values := f.a.Column(int(j))
		for p, neighbour := range neighbours {
			i := f.position[neighbour]
			if int(i) <= k {
				x[i] = values[p]
			}
		}
		pivot := x[k] + shift
		earlier, _ := f.pattern.Column(k)
		for _, i := range earlier {
			from, to := l.Start[i], f.end[i]
			entry := x[i] / l.Value[from]
			below := l.Value[from+1 : to]
			for p, row := range l.Index[from+1 : to] {
				x[row] -= entry * below[p]
			}
			pivot -= entry * entry
			l.Index[to], l.Value[to], f.end[i], x[i] = int32(k), entry, to+1, 0
		}
		if !(pivot > 0) || ctx.Err() != nil {
			return k
		}
		l.Index[f.end[k]], l.Value[f.end[k]], x[k] = int32(k), math.Sqrt(pivot), 0
		f.end[k]++
	}
	return len(f.order)
}

// witness returns a rounded factor with the given margin, or nil.
func (f *factoriser) witness(ctx context.Context, margin int) *certify.Convexity {
	n := len(f.order)
	if f.factor(ctx, -math.Ldexp(1, -margin)) < n {
		return nil
	}
	precision := margin + roundingBits(n)
	unit := math.Ldexp(1, precision)
	entries, words := make([]big.Int, len(f.lower.Value)), make([]big.Word, len(f.lower.Value))
	for p, value := range f.lower.Value {
		entries[p].SetBits(words[p : p : p+1])
		rounded := math.Round(value * unit)
		if !(math.Abs(rounded) < 1<<63) {
			return nil
		}
		entries[p].SetInt64(int64(rounded))
	}
	return f.assemble(entries, precision)
}

// assemble makes a witness of the entries of L times 2^precision.
func (f *factoriser) assemble(entries []big.Int, precision int) *certify.Convexity {
	n := len(f.order)
	extra := max(slices.Max(f.exponent)-precision, 0) // so that the scales are integers
	w := &certify.Convexity{Scale: certify.Sparse{Columns: make([]int, n), Values: make([]big.Int, n)}}
	for k, j := range f.order {
		w.Scale.Columns[j] = int(j)
		w.Scale.Values[j].SetBit(&w.Scale.Values[j], precision+extra-f.exponent[j], 1)
		from, to := f.lower.Start[k], f.lower.Start[k+1]
		column := certify.Sparse{Columns: make([]int, 0, to-from), Values: entries[from:from:to]}
		for p := from; p < to; p++ {
			entry := &entries[p]
			if entry.Sign() != 0 {
				column.Columns = append(column.Columns, int(f.order[f.lower.Index[p]]))
				column.Values = append(column.Values, *entry.Lsh(entry, uint(extra)))
			}
		}
		w.Factor = append(w.Factor, column)
	}
	return w
}

// negativeDirection returns a likely direction of negative curvature, or nil.
// The larger the shift that fails to help, the better it survives rounding.
func (f *factoriser) negativeDirection(ctx context.Context) []float64 {
	n := len(f.order)
	if f.factor(ctx, math.Ldexp(1, -narrowestMargin)) == n {
		return nil
	}
	for margin := widestMargin - marginStep; margin <= narrowestMargin; margin += marginStep {
		failed := f.factor(ctx, math.Ldexp(1, -margin))
		if failed < n && ctx.Err() == nil {
			return f.directionAt(failed)
		}
	}
	return nil
}

// directionAt returns the x, 1 at the failed position, whose curvature is the failed pivot.
func (f *factoriser) directionAt(failed int) []float64 {
	l, x := f.lower, make([]float64, len(f.order))
	x[f.order[failed]] = 1
	for k := failed - 1; k >= 0; k-- {
		sum := 0.0
		for p := l.Start[k] + 1; p < f.end[k]; p++ {
			sum += l.Value[p] * x[f.order[l.Index[p]]]
		}
		x[f.order[k]] = -sum / l.Value[l.Start[k]]
	}
	for j := range x {
		x[j] = math.Ldexp(x[j], -f.exponent[j])
	}
	return x
}

// The bits after the point with which a block too ill-conditioned for float64 is factored.
const leastPrecision, greatestPrecision = 96, 1536

// fixedPointWitness is factor and witness in integers: L is held times
// 2^precision, and A times the square of that. If a pivot fails, it returns
// instead a direction whose curvature is negative or below the margin.
func (f *factoriser) fixedPointWitness(ctx context.Context, precision int) (*certify.Convexity, []big.Int) {
	if machine.Reserve(ctx, float64(len(f.lower.Index))*float64(entryBytes+precision/8)) != nil {
		return nil, nil
	}
	a := bothTriangles(f.block, func(q model.QuadraticEntry) *big.Int {
		num, den := q.Value.Num(new(big.Int)), q.Value.Den(new(big.Int))
		shift := 2*precision - f.exponent[q.I] - f.exponent[q.J]
		return num.Quo(num.Lsh(num, uint(max(shift, 0))), den.Lsh(den, uint(max(-shift, 0))))
	})
	l, entries, x := f.lower, make([]big.Int, len(f.lower.Index)), make([]big.Int, len(f.order))
	var margin, product big.Int
	margin.SetBit(&margin, precision+roundingBits(len(f.order)), 1)
	copy(f.end, l.Start)
	for k, j := range f.order {
		if ctx.Err() != nil {
			return nil, nil
		}
		neighbours, values := a.Column(int(j))
		for p, neighbour := range neighbours {
			i := f.position[neighbour]
			if int(i) <= k {
				x[i].Set(values[p])
			}
		}
		earlier, _ := f.pattern.Column(k)
		for _, i := range earlier {
			entry := entries[f.end[i]].Quo(&x[i], &entries[l.Start[i]])
			l.Index[f.end[i]] = int32(k)
			f.end[i]++
			for p := l.Start[i] + 1; p < f.end[i]; p++ {
				below := &x[l.Index[p]]
				below.Sub(below, product.Mul(entry, &entries[p]))
			}
			x[i].SetInt64(0)
		}
		x[k].Sub(&x[k], &margin)
		if x[k].Sign() <= 0 {
			return nil, f.fixedPointDirection(entries, k, precision)
		}
		entries[f.end[k]].Sqrt(&x[k])
		l.Index[f.end[k]] = int32(k)
		f.end[k]++
		x[k].SetInt64(0)
	}
	return f.assemble(entries, precision), nil
}

// fixedPointDirection is directionAt in integers.
func (f *factoriser) fixedPointDirection(entries []big.Int, failed, precision int) []big.Int {
	l, x := f.lower, make([]big.Int, len(f.order))
	x[f.order[failed]].Lsh(big.NewInt(1), uint(precision))
	for k := failed - 1; k >= 0; k-- {
		var sum, product big.Int
		for p := l.Start[k] + 1; p < f.end[k]; p++ {
			sum.Sub(&sum, product.Mul(&entries[p], &x[f.order[l.Index[p]]]))
		}
		x[f.order[k]].Quo(&sum, &entries[l.Start[k]])
	}
	largest := slices.Max(f.exponent)
	for j := range x {
		x[j].Lsh(&x[j], uint(largest-f.exponent[j]))
	}
	return x
}
