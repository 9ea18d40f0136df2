package interior

import (
	"context"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/ldl"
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
	kept, eliminated []int32
	sorted           *sparse.Matrix[float64] // A's eliminated columns, each in row order
	sortedByRow      *sparse.Matrix[float64]
	curvature        []float64 // by column: Q's diagonal
	weight           []float64 // by eliminated column: 1/(Q+P)

	lower *sparse.Matrix[float64] // of what remains; each column begins with its diagonal
	ldl   *ldl.Factor
	early []bool // by row: it is eliminated before a kept column that it touches

	cursor                 []int32
	sum, reduced, weighted []float64
}

// planSchur plans to eliminate the marked columns. It gives up if the work would pass the limit.
func planSchur(ctx context.Context, s *kktSystem, eliminate []bool, limit float64) plan {
	c := &schur{kktSystem: s}
	picked, products := sparse.New[float64](s.A.Rows, len(eliminate), len(s.A.Index)), 0.0
	for j, gone := range eliminate {
		if !gone {
			c.kept = append(c.kept, int32(j))
			continue
		}
		c.eliminated = append(c.eliminated, int32(j))
		guide.AppendColumn(picked, s.A, j)
		products += float64(s.A.Length(j)) * float64(s.A.Length(j)) / 2
	}
	c.sortedByRow = picked.Transpose()
	c.sorted = c.sortedByRow.Transpose()
	c.cursor = make([]int32, len(c.eliminated))
	size := len(c.kept) + s.A.Rows
	c.lower = sparse.New[float64](size, size, size+len(s.A.Index)+len(s.Q.Index)/2)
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
	if len(c.eliminated) == 0 {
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
	number := make([]int, c.A.Columns())
	for k, j := range c.kept {
		number[j] = k
	}
	for k, j := range c.kept {
		c.lower.Add(k, 0)
		rows, values := c.Q.Column(int(j))
		for p, i := range rows {
			if i > j {
				c.lower.Add(number[i], values[p])
			}
		}
		rows, values = c.A.Column(int(j))
		for p, i := range rows {
			c.lower.Add(len(c.kept)+int(i), values[p])
		}
		c.lower.EndColumn()
	}
}

// addRowPatterns joins each row to the later ones with which it shares an eliminated column.
// It gives up if the context ends or the pattern outgrows the memory.
func (c *schur) addRowPatterns(ctx context.Context) (ok bool) {
	seen := make([]int, c.A.Rows)
	copy(c.cursor, c.sorted.Start)
	for i := range c.A.Rows {
		if ctx.Err() != nil || !machine.Fits(ctx, c.patternBytes()) {
			return false
		}
		c.lower.Add(len(c.kept)+i, 0)
		columns, _ := c.sortedByRow.Column(i)
		for _, e := range columns {
			c.cursor[e]++
			for _, later := range c.sorted.Index[c.cursor[e]:c.sorted.Start[e+1]] {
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
	c.weight, c.curvature = make([]float64, len(c.eliminated)), make([]float64, c.A.Columns())
	c.sum, c.reduced = make([]float64, c.lower.Rows), make([]float64, c.lower.Rows)
	for j := range c.curvature {
		c.curvature[j] = c.Q.At(j, j)
	}
	c.weighted = make([]float64, len(c.eliminated))
	c.early = make([]bool, c.A.Rows)
	for k, j := range c.kept {
		rows, _ := c.A.Column(int(j))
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
	for e, j := range c.eliminated {
		c.weight[e] = 1 / max(c.curvature[j]+diagonal[j], floor[j])
	}
	copy(c.cursor, c.sorted.Start)
	sum := c.sum[len(c.kept):]
	for i, d := range diagonal[c.A.Columns():] {
		sum[i] = d
		if c.early[i] {
			sum[i] = max(d, floor[c.A.Columns()+i])
		}
		columns, entries := c.sortedByRow.Column(i)
		for p, e := range columns {
			from, to, scale := c.cursor[e], c.sorted.Start[e+1], entries[p]*c.weight[e]
			values := c.sorted.Value[from:to]
			for q, later := range c.sorted.Index[from:to] {
				sum[later] += scale * values[q]
			}
			c.cursor[e]++
		}
		sum[i] *= 1 + min(relativeFloor*floor[c.A.Columns()+i], maxRelativeFloor)
		rows, values := c.lower.Column(len(c.kept) + i)
		for p, row := range rows {
			values[p], c.sum[row] = -c.sum[row], 0
		}
	}
	return c.ldl.Compute(ctx, c.lower.Value)
}

func (c *schur) solve(b []float64) {
	g, u := b[c.A.Columns():], c.reduced[len(c.kept):]
	for k, j := range c.kept {
		c.reduced[k] = b[j]
	}
	for e, j := range c.eliminated {
		c.weighted[e] = b[j] * c.weight[e]
	}
	eachColumn(c.sortedByRow, func(from, to int) {
		for i := from; i < to; i++ {
			u[i] = g[i] - guide.ColumnDot(c.sortedByRow, i, c.weighted)
		}
	})
	c.ldl.Solve(c.reduced)
	for k, j := range c.kept {
		b[j] = c.reduced[k]
	}
	eachColumn(c.sorted, func(from, to int) {
		for e := from; e < to; e++ {
			j := c.eliminated[e]
			b[j] = (b[j] - guide.ColumnDot(c.sorted, e, u)) * c.weight[e]
		}
	})
	copy(g, u)
}
