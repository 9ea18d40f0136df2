package optimum

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// rounding holds A and Q in floating point.
type rounding struct {
	a, q   *sparse.Matrix[float64]
	isTame bool // every entry lies between 1/tameSize and tameSize
}

func (m *Matrices) round() *rounding {
	r := &rounding{isTame: true}
	toFloat := func(_, _ int, v rational.Number) float64 {
		x := round(v)
		r.isTame = r.isTame && !math.IsNaN(tame(x, false))
		return x
	}
	r.a = sparse.Map(m.A, toFloat)
	if !m.IsLinear() {
		r.q = sparse.Map(m.Q, toFloat)
	}
	return r
}

// Rounded returns a model as a minimisation in floating point. It makes no exact
// copy, which would only take up memory while a guide works.
func Rounded(m *model.Model) *guide.Problem {
	n, size, sense := len(m.Columns), len(m.Columns)+len(m.Rows), 1.0
	if m.Maximize {
		sense = -1
	}
	p := &guide.Problem{
		A: matrixOf(m, round), Cost: make([]float64, size), Lower: make([]float64, size), Upper: make([]float64, size),
	}
	if !m.IsLinear() {
		p.Q = sparse.Map(Hessian(m), func(_, _ int, v rational.Number) float64 { return round(v) })
	}
	for j := range m.Columns {
		p.Lower[j], p.Upper[j] = modelmath.Floats(m.Columns[j].Bounds, round)
		if !m.Columns[j].IsFixed() {
			p.Cost[j] = sense * round(m.Columns[j].Cost)
		}
	}
	for i := range m.Rows {
		p.Lower[n+i], p.Upper[n+i] = modelmath.Floats(m.Rows[i].Bounds, round)
	}
	return p
}

// origin returns the readings at x = 0, y = 0.
func (p *Problem) origin() Readings {
	n, m := p.Size()
	r, zero := NewReadings(n+m), rational.NewVector(1)
	for k, bounds := range p.Bounds {
		if k >= n {
			r.ReadValue(k, bounds, p.Shift, k-n)
			continue
		}
		r.ReadValue(k, bounds, zero, 0)
		if !bounds.IsFixed() {
			r.Multiplier[k] = Reading(p.Cost, k)
		}
	}
	return r
}

// magnified returns the problem in floating point, with the point that has the given
// readings as its origin. Both have the same optimal bases. It is scaled so that the
// largest violations have about the given size.
func (p *Problem) magnified(r Readings, size float64) *guide.Problem {
	f := &guide.Problem{A: p.rounded().a, Q: p.rounded().q, Cost: r.Multiplier, Lower: r.AboveLower, Upper: r.BelowUpper}
	scale := p.scale()
	f = guide.Scale(f, scale)
	for k, slack := range f.Lower {
		f.Lower[k] = min(-slack, f.Upper[k])
		if f.Lower[k] == f.Upper[k] && p.Bounds[k].IsFixed() {
			f.Cost[k] = 0
		}
	}
	var primal, dual float64
	var slacks, multipliers []float64
	for k, s := range scale {
		primalViolation, dualViolation := r.Violations(k)
		primal, dual = max(primal, primalViolation/s), max(dual, dualViolation*s)
		slack := min(-f.Lower[k], f.Upper[k])
		if slack > 0 && !math.IsInf(slack, 0) {
			slacks = append(slacks, slack)
		}
		if f.Cost[k] != 0 {
			multipliers = append(multipliers, math.Abs(f.Cost[k]))
		}
	}
	if primal == 0 {
		primal = typical(slacks)
	}
	if dual == 0 {
		dual = typical(multipliers)
	}
	return f.InUnits(primal/size, dual/size)
}

// typical returns the lower quartile of the values, which most of them reach, or 1 if there are none.
func typical(values []float64) float64 {
	if len(values) == 0 {
		return 1
	}
	slices.Sort(values)
	return values[len(values)/4]
}
