package precise

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

// A productForm is the inverse of a sparse basis: its LU factors, and a step for each exchange since.
type productForm[M mantissa] struct {
	*factors[M]
	ctx       context.Context
	columns   [][]element[M] // of the equations, by variable
	scratch   []float[M]     // zero between calls
	workLimit int
}

func newProductForm[M mantissa](ctx context.Context, columns [][]element[M]) *productForm[M] {
	return &productForm[M]{
		ctx: ctx, columns: columns, workLimit: math.MaxInt, scratch: make([]float[M], len(columns)/2),
	}
}

func (f *productForm[M]) factor(wanted []int32, sides [2][]float[M]) (basic []int32) {
	columns := make([][]element[M], len(wanted))
	for k, v := range wanted {
		columns[k] = slices.Clone(f.columns[v])
	}
	f.factors = factor(f.ctx, columns, f.workLimit)
	if f.factors == nil {
		return nil
	}
	guide.MeterOf(f.ctx)(f.factorWork * len(float[M]{}.words) * wordTime)
	for _, side := range sides {
		f.solve(side)
	}
	basic = make([]int32, len(wanted))
	for k, row := range f.pivotRow {
		basic[row] = wanted[k]
	}
	return basic
}

func (f *productForm[M]) rates(v int32) []element[M] {
	f.scatter(f.columns[v])
	f.solve(f.scratch)
	return f.gather()
}

func (f *productForm[M]) exchange(row, _ int32, rates []element[M]) { f.update(row, rates) }

func (f *productForm[M]) updated(_ int32, rates []element[M]) []element[M] {
	f.scatter(rates)
	f.updates[len(f.updates)-1].divide(f.scratch)
	return f.gather()
}

func (f *productForm[M]) isWasteful() bool { return false }

func (f *productForm[M]) scatter(elements []element[M]) {
	for _, e := range elements {
		f.scratch[e.index] = e.value
	}
}

// gather takes the non-zeros out of the scratch vector.
func (f *productForm[M]) gather() []element[M] {
	var rates []element[M]
	for row := range f.scratch {
		if f.scratch[row].sign != 0 {
			rates = append(rates, element[M]{int32(row), f.scratch[row]})
			f.scratch[row].sign = 0
		}
	}
	return rates
}
