package interior

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// A plan is a method with its predicted cost.
type plan struct {
	method  kktMethod
	work    float64 // scalar multiplications in one factorisation, or their equal in time
	entries float64 // of the factor
	build   func() factorizer
}

// impossible is the plan that has been given up, or would not fit in memory.
var impossible = plan{work: math.Inf(1)}

const (
	// workTime is the meter's count for a unit of a plan's work.
	workTime = 0.6
	// orderingTime is its usual count for each entry of a matrix that is ordered, half of it for setting up.
	orderingTime = 100

	// Products inside a dense panel run this many times faster than scattered ones.
	panelSpeed = 9
	// Each entry of a sparse factor also costs this much in bookkeeping.
	entryWork = 4
	// Planning costs about as much as this work for each entry of A and Q, spread
	// over the iterations. A plan that is cheaper than that has no need of rivals.
	planningWork = 40
	// The range space is the most stable method, so a rival must beat it by this factor.
	rangeSpaceBonus = 2
	// With tallShape times as many rows as columns, the full matrix is planned first.
	tallShape = 4
	// With wideShape times as many columns as rows, all short and separable, the full matrix is no rival to the
	// range space: its order would begin with the columns too. Likewise for inequalities and the transposed method.
	wideShape = 2
	// The full matrix is planned first if the range space takes manyProducts products for each entry of A.
	manyProducts = 5
	// A rival is planned only if that costs less than repayment factorisations by the best plan so far.
	repayment = 5
	// A column is dense if it is longer than both of these, the second in mean lengths.
	denseLength, denseRatio = 30, 5
)

// choose plans the methods that have a chance, and returns the one with the least predicted work.
func choose(ctx context.Context, s *kktSystem) plan {
	separable, short := separableColumns(s)
	cheap := planningWork * float64(len(s.A.Index)+len(s.Q.Index)+len(short))
	best := impossible
	consider := func(p plan) {
		if p.cost() < best.cost() {
			best = p
		}
	}
	inequalities := len(sparse.Where(s.A.Rows, func(i int) bool { return !s.isEquality[i] }))
	if float64(inequalities) > wideShape*float64(s.A.Columns()) && !slices.Contains(separable, false) {
		if best = planTransposed(ctx, s); best.method == transposedMethod {
			return best
		}
	}
	// Ordering a matrix can take as long as factoring it many times.
	isWorthOrdering := func(entries float64) bool { return entries*orderingTime < repayment*best.cost() }
	considerSchur := func(eliminate []bool) {
		products, bound := leastWork(s, eliminate)
		if ctx.Err() == nil && isWorthOrdering(products) && bound/rangeSpaceBonus < best.cost() {
			consider(planSchur(ctx, s, eliminate, rangeSpaceBonus*best.cost()))
		}
	}
	products, bound := leastWork(s, short)
	wide := !slices.Contains(short, false) && s.A.Columns() > wideShape*s.A.Rows
	fullFirst := bound > cheap || s.A.Rows > tallShape*s.A.Columns() || !slices.Contains(short, true) ||
		!wide && products > manyProducts*float64(len(s.A.Index))
	if fullFirst && ctx.Err() == nil {
		consider(planFull(ctx, s, best.cost()))
	}
	if slices.Contains(short, true) {
		considerSchur(short)
	}
	if best.cost() > cheap && !slices.Equal(short, separable) {
		considerSchur(separable)
	}
	if !fullFirst && !wide && best.cost() > cheap && ctx.Err() == nil {
		consider(planFull(ctx, s, best.cost()))
	}
	return best
}

// cost is the work, less an allowance for stability.
func (p plan) cost() float64 {
	if p.method == rangeSpaceMethod {
		return p.work / rangeSpaceBonus
	}
	return p.work
}

func chooseFull(ctx context.Context, s *kktSystem) plan { return planFull(ctx, s, math.Inf(1)) }

func planFull(ctx context.Context, s *kktSystem, limit float64) plan {
	return planSchur(ctx, s, make([]bool, s.A.Columns()), limit)
}

// separableColumns marks the columns that Q does not couple, and those of them that are not dense.
func separableColumns(s *kktSystem) (separable, short []bool) {
	n := s.A.Columns()
	limit := max(denseLength, denseRatio*len(s.A.Index)/(n+1))
	separable, short = make([]bool, n), make([]bool, n)
	for j := range n {
		coupled, _ := s.Q.Column(j)
		separable[j] = len(coupled) == 0 || len(coupled) == 1 && int(coupled[0]) == j
		short[j] = separable[j] && s.A.Length(j) <= limit
	}
	return separable, short
}

// leastWork bounds from below, without an ordering, the work of eliminating the
// marked columns: each leaves a dense block, and the largest must be factored.
// It also returns the products that form those blocks.
func leastWork(s *kktSystem, eliminate []bool) (products, bound float64) {
	var longest float64
	for j, gone := range eliminate {
		length := float64(s.A.Length(j))
		if gone {
			products, longest = products+length*length/2, max(longest, length)
		}
	}
	return products, products + denseWork(longest)
}

// denseWork is the work of factoring a dense matrix of order n.
func denseWork(n float64) float64 { return n*n*n/6/panelSpeed + entryWork*n*n/2 }
