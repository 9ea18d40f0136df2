package convexity

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
)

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
