package padic

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/machine"
)

// finishDense eliminates what is left one equation at a time, in Doolittle's
// order: there every entry is one inner product with a single reduction.
func (e *activeMatrix) finishDense(ctx context.Context) error {
	// Each entry is held as it is found, with its index, and again once the factors are packed.
	const entryBytes = 28
	rank := float64(min(e.rows.size, e.columns.size))
	if err := machine.Reserve(ctx, entryBytes*rank*(float64(e.rows.size+e.columns.size)-rank)); err != nil {
		return err
	}
	var open []int32 // the unknowns without a pivot
	above := make([][]uint64, len(e.holders))
	for j, count := range e.columns.count {
		if count > 0 {
			open = append(open, int32(j))
			above[j] = make([]uint64, 0, min(e.rows.size, e.columns.size))
		}
	}
	first := len(e.pivots)
	dense := make([]uint64, len(e.holders))
	var multiples []uint64
	for i, count := range e.rows.count {
		if count == 0 || len(open) == 0 {
			continue
		}
		row := &e.upper[i]
		for k, j := range row.index {
			dense[j] = row.value[k]
		}
		multiples = multiples[:0]
		for _, p := range e.pivots[first:] {
			multiple := e.Mul(e.Sub(dense[p.unknown], e.Dot(multiples, above[p.unknown])), p.inverse)
			multiples, dense[p.unknown] = append(multiples, multiple), 0
			if multiple != 0 {
				e.lower[i].add(p.equation, multiple)
			}
		}
		const productsPerNanosecond = 3
		err := machine.InRanges(ctx, len(open), len(multiples)/productsPerNanosecond, func(from, to int) {
			for _, j := range open[from:to] {
				dense[j] = e.Sub(dense[j], e.Dot(multiples, above[j]))
			}
		})
		if err != nil {
			return err
		}
		k := slices.IndexFunc(open, func(j int32) bool { return dense[j] != 0 })
		if k < 0 {
			continue
		}
		e.pivots = append(e.pivots, pivot{int32(i), open[k], e.Inverse(dense[open[k]])})
		dense[open[k]] = 0
		open = slices.Delete(open, k, k+1)
		*row = modRow{row.index[:0], row.value[:0]}
		for _, j := range open {
			above[j] = append(above[j], dense[j])
			if dense[j] != 0 {
				row.add(j, dense[j])
				dense[j] = 0
			}
		}
	}
	return nil
}
