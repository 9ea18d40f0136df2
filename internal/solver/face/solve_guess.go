package face

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/simplex"
	"github.com/uso-exact/uso/internal/guide/strategy"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/levels"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// guess solves an LP in floating point.
func (p *polyhedron) guess(ctx context.Context, lp program) simplex.Outline {
	changed := slices.AppendSeq(slices.Collect(maps.Keys(lp.gains)), maps.Keys(lp.bounds))
	slices.Sort(changed)
	var changes []simplex.Change
	for _, k := range slices.Compact(changed) {
		lower, upper := modelmath.Floats(p.boundsIn(lp, k), moderate)
		changes = append(changes, simplex.Change{Entry: k, Cost: -float64(lp.gains[k]), Lower: lower, Upper: upper})
	}
	var explorer *simplex.Explorer
	select {
	case explorer = <-p.idle:
	default:
		explorer = simplex.NewExplorer(ctx, p.rounded())
	}
	outline := explorer.Minimize(changes)
	select {
	case p.idle <- explorer:
	default:
	}
	return outline
}

func (p *polyhedron) rounded() *guide.Problem {
	size := len(p.bounds)
	f := &guide.Problem{Cost: make([]float64, size), Lower: make([]float64, size), Upper: make([]float64, size)}
	f.A = sparse.Map(p.a, func(_, _ int, v rational.Number) float64 { return moderate(v) })
	for k, b := range p.bounds {
		f.Lower[k], f.Upper[k] = modelmath.Floats(b, moderate)
	}
	return f
}

// moderate rounds v to a number of the same sign that is safe to scale.
func moderate(v rational.Number) float64 {
	const largest = 1e100 // a product of three such numbers is still finite
	return float64(v.Sign()) * min(max(math.Abs(v.Float64()), 1/largest), largest)
}

// solveWhole hands an LP whose guess was wrong to the general solver.
func (p *polyhedron) solveWhole(ctx context.Context, lp program, o simplex.Outline) (s solution, err error) {
	equations, entries := sparse.All(p.a.Rows), sparse.All(len(p.bounds))
	start := slices.Concat(o.Basis, slices.Repeat(guide.Basis{guide.AtLower}, len(equations)))
	c, err := levels.New(p.modelOf(lp, equations, entries), strategy.Guide{From: start}, func(string) {}).Answer(ctx)
	if err != nil {
		return s, err
	}
	pole, constant := c.Pole(), c.Constant()
	if c.Status != certify.Optimal {
		s.point = nonZeros(entries, pole.X)
		return s, nil
	}
	s.reach = model.Bound{Value: c.Objective, Finite: true}
	s.point, s.multipliers = nonZeros(entries, constant.X), nonZeros(equations, constant.Y)
	return s, nil
}
