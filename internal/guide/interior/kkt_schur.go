package interior

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/ldl"
	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

// The pivot of a dependent row is what rounding leaves of its diagonal. To stay
// above that, the diagonal is raised by a share: its floor times relativeFloor.
const relativeFloor, maxRelativeFloor = 1e-3, 1e-9

// The memory for each entry of the matrix, with its graph and its place in the
// factor, and for each entry of the factor, with the zeros that pad its panels.
const patternEntryBytes, factorEntryBytes = 40, 10

// A schur eliminates some separable columns and factors what remains: the kept
// columns, then all rows. With no column eliminated it is the full factorisation.
//
// A separable column j has only the diagonal element h = Qⱼⱼ + Pⱼ, so its equation gives
// xⱼ = (fⱼ - aⱼᵀu)/h, and substituting that subtracts aⱼaⱼᵀ/h from the block of the rows.
// With all columns eliminated, these are the normal equations of an LP. A dense column
// would fill that block, and so is better kept.
type schur struct {
	*kktSystem
	kept         []int
	isEliminated []bool    // by column
	curvature    []float64 // by column: Q's diagonal
	weight       []float64 // by column: 1/(Q+P), or 0 if it is kept

	lower  *sparse.Matrix[float64] // of what remains; each column begins with its diagonal
	ldl    *ldl.Factor
	early  []bool // by row: it is eliminated before a kept column that it touches
	shares []share
	places []int32 // of each product of the short columns, in its share's sums

	reduced, weighted []float64
}

// planSchur plans to eliminate the marked columns. It gives up if the work would pass the limit.
func planSchur(ctx context.Context, s *kktSystem, eliminate []bool, limit float64) plan {
	kept := sparse.Where(len(eliminate), func(j int) bool { return !eliminate[j] })
	c := &schur{kktSystem: s, kept: kept, isEliminated: eliminate}
	products, _ := leastWork(s, eliminate)
	size := len(c.kept) + s.A.Rows
	c.lower = sparse.New[float64](size, size, size+len(s.A.Index)/2+len(s.Q.Index)/2)
	c.addKeptColumns()
	meter := guide.MeterOf(ctx)
	meter(int(2 * products))
	if !c.addRowPatterns(ctx) {
		return impossible
	}
	meter(orderingTime / 2 * len(c.lower.Index))
	if ctx.Err() != nil {
		return impossible
	}
	watch := func(spent int, factorWork float64) bool {
		meter(spent)
		return ctx.Err() == nil && factorWork <= panelSpeed*(limit-products)
	}
	analysis, method := ldl.AnalyzeWithin(c.lower, watch), rangeSpaceMethod
	if analysis == nil || !machine.Fits(ctx, c.patternBytes()+factorEntryBytes*analysis.Entries) {
		return impossible
	}
	if len(c.kept) == len(eliminate) {
		method = fullMethod
	}
	return plan{
		method:  method,
		work:    products + analysis.Work/panelSpeed + entryWork*analysis.Entries,
		entries: analysis.Entries,
		build:   func() factorizer { return c.prepare(analysis) },
	}
}

func (c *schur) addKeptColumns() {
	number := sparse.Places(c.kept, c.A.Columns())
	for k, j := range c.kept {
		c.lower.Add(k, 0)
		rows, values := c.Q.Column(j)
		for p, i := range rows {
			if int(i) > j {
				c.lower.Add(number[i], values[p])
			}
		}
		rows, values = c.A.Column(j)
		for p, i := range rows {
			c.lower.Add(len(c.kept)+int(i), values[p])
		}
		c.lower.EndColumn()
	}
}

// addRowPatterns joins each row to the later ones with which it shares an eliminated column.
// It gives up if the context ends or the pattern outgrows the memory.
func (c *schur) addRowPatterns(ctx context.Context) (ok bool) {
	seen, cursor := make([]int32, c.A.Rows), slices.Clone(c.A.Start)
	for i := range int32(c.A.Rows) {
		if ctx.Err() != nil || !machine.Fits(ctx, c.patternBytes()) {
			return false
		}
		c.lower.Add(len(c.kept)+int(i), 0)
		columns, _ := c.byRow.Column(int(i))
		for _, j := range columns {
			cursor[j]++
			if !c.isEliminated[j] {
				continue
			}
			for _, later := range c.A.Index[cursor[j]:c.A.Start[j+1]] {
				if seen[later] != i+1 {
					seen[later] = i + 1
					c.lower.Add(len(c.kept)+int(later), 0)
				}
			}
		}
		c.lower.EndColumn()
	}
	return true
}

func (c *schur) patternBytes() float64 { return patternEntryBytes * float64(len(c.lower.Index)) }

func (c *schur) prepare(analysis *ldl.Analysis) *schur {
	c.ldl = analysis.NewFactor(len(c.kept))
	n := c.A.Columns()
	c.weight, c.curvature, c.weighted = make([]float64, n), make([]float64, n), make([]float64, n)
	c.reduced, c.shares = make([]float64, c.lower.Rows), c.shareOut()
	for j := range c.curvature {
		c.curvature[j] = c.Q.At(j, j)
	}
	c.early = make([]bool, c.A.Rows)
	for k, j := range c.kept {
		rows, _ := c.A.Column(j)
		for _, i := range rows {
			if analysis.Precedes(len(c.kept)+int(i), k) {
				c.early[i] = true
			}
		}
	}
	return c
}

func (c *schur) factor(ctx context.Context, diagonal, floor []float64) error {
	for k, j := range c.kept {
		c.lower.Value[c.lower.Start[k]] = max(c.curvature[j]+diagonal[j], floor[j])
	}
	machine.Each(len(c.shares), func(k int) { c.sumProducts(&c.shares[k], diagonal, floor) })
	n, first := c.A.Columns(), c.rowPart()
	inRanges(c.A.Rows, len(c.lower.Index)-int(first), func(from, to int) {
		start := c.lower.Start[len(c.kept):]
		values := c.lower.Value[start[from]:start[to]]
		clear(values)
		for k := range c.shares {
			simd.SubtractScaled(values, c.shares[k].sums[start[from]-first:], 1)
		}
		for i := from; i < to; i++ {
			d, pivot := diagonal[n+i], &c.lower.Value[start[i]]
			if c.early[i] {
				d = max(d, floor[n+i])
			}
			*pivot = (*pivot - d) * (1 + min(relativeFloor*floor[n+i], maxRelativeFloor))
		}
	})
	return c.ldl.Compute(ctx, c.lower.Value)
}

// rowPart returns where the columns of the rows begin in lower.
func (c *schur) rowPart() int32 { return c.lower.Start[len(c.kept)] }

func (c *schur) solve(b []float64) {
	n := c.A.Columns()
	if len(c.kept) == n {
		c.ldl.Solve(b)
		return
	}
	g, u := b[n:], c.reduced[len(c.kept):]
	inRanges(n, 0, func(from, to int) {
		for j, weight := range c.weight[from:to] {
			c.weighted[from+j] = b[from+j] * weight
		}
	})
	eachColumn(c.byRow, func(from, to int) { subtractDots(u[from:to], g[from:to], c.byRow, from, c.weighted) })
	for k, j := range c.kept {
		c.reduced[k] = b[j]
	}
	c.ldl.Solve(c.reduced)
	eachColumn(c.A, func(from, to int) {
		x := b[from:to]
		subtractDots(x, x, c.A, from, u)
		for j, weight := range c.weight[from:to] {
			x[j] *= weight
		}
	})
	for k, j := range c.kept {
		b[j] = c.reduced[k]
	}
	copy(g, u)
}
