package levels

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// manyChoices is the number of inequalities from which a projection is slow enough
// that simplifying its face, as described below, gains more than running in parallel.
const manyChoices = 1000

// shortestOptimum returns the shortest x and y that are optimal for p, given
// any optimum. The optimal pairs are the product of a primal and a dual face.
//
// At a degenerate vertex, many inequalities of a face are really equations: they
// are tight all over it. They make its projection large, and leave it no interior.
// An inequality is such an equation if any point of the other face has a multiplier
// for it. The shortest point of a face has far more of these than a vertex does. So
// the smaller face is projected first, and the larger is then described afresh.
func shortestOptimum(
	ctx context.Context, p *optimum.Problem, known *optimum.Point, g optimum.Guide,
) (certify.Term, error) {
	term := certify.Term{X: known.X, Y: known.Y}
	first, second := &half{describe: primalFace, result: &term.X}, &half{describe: dualFace, result: &term.Y}
	const entryCost = 100 // nanoseconds for each non-zero, to tell whether a second goroutine pays
	both := func(do func(*half) error) error {
		return machine.BothAtOnce(entryCost*len(p.A.Index), func() error { return do(first) }, func() error { return do(second) })
	}
	prepare := func(h *half) (err error) {
		h.projection, err = h.describe(p, known).projection(ctx)
		return err
	}
	project := func(h *half) (err error) {
		*h.result, err = h.shortest(ctx, g)
		return err
	}
	err := both(prepare)
	if err != nil {
		return term, err
	}
	if first.choices() > second.choices() {
		first, second = second, first
	}
	if first.choices() == 0 || second.choices() < manyChoices {
		err = both(project)
		return term, err
	}
	err = project(first)
	if err == nil {
		known, err = p.PointAt(ctx, term.X, term.Y)
	}
	if err == nil {
		err = prepare(second)
	}
	if err == nil {
		err = project(second)
	}
	return term, err
}

// A half is the x or the y of an optimum, on its way to the shortest.
type half struct {
	projection
	describe func(*optimum.Problem, *optimum.Point) *face
	result   *rational.Vector
}

// primalFace holds the feasible x that keep Qx, and keep at its bound every
// entry that has a multiplier.
func primalFace(p *optimum.Problem, known *optimum.Point) *face {
	n, _ := p.Size()
	f := &face{known: known.X, forms: p.Rows(), holders: p.A, bounds: slices.Clone(p.Bounds)}
	f.tight = make([]model.Sides, len(f.bounds))
	f.isCurved = func(j int) bool { return p.Q.Length(j) > 0 }
	for k, u := range known.Multiplier {
		f.tight[k] = known.TightSides(k)
		if u > 0 {
			f.bounds[k].Upper = f.bounds[k].Lower
		} else if u < 0 {
			f.bounds[k].Lower = f.bounds[k].Upper
		}
	}
	f.offsets = func(rows []int) rational.Vector { return vectors.Gather(p.Shift, rows) }
	if !p.IsLinear() {
		f.invariants = p.Q.Select(sparse.All(n), sparse.Where(n, f.isCurved))
	}
	return f
}

// dualFace holds the y that give every entry a multiplier of a sign that its
// slacks allow. Its forms are the multipliers of the columns, negated.
func dualFace(p *optimum.Problem, known *optimum.Point) *face {
	n, m := p.Size()
	f := &face{known: known.Y, forms: p.A, holders: p.Rows(), bounds: make([]model.Bounds, m+n)}
	f.tight = make([]model.Sides, m+n)
	f.isCurved = func(int) bool { return false }
	for k := range n + m {
		mayRise, mayFall := known.AboveLower[k] == 0, known.BelowUpper[k] == 0
		place := k - n
		if k < n {
			place, mayRise, mayFall = m+k, mayFall, mayRise
		}
		f.bounds[place].Lower.Finite, f.bounds[place].Upper.Finite = !mayFall, !mayRise
		if known.Multiplier[k] == 0 {
			f.tight[place] = finiteSides(f.bounds[place])
		}
	}
	f.offsets = func(columns []int) rational.Vector { return vectors.Negated(p.Gradient(known.X, columns)) }
	return f
}
