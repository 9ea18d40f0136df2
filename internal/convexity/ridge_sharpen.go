package convexity

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/linalg/ldl"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// sharpen returns a direction of small integers that curves down about as much
// as any does, and never less than d.
//
// It minimises the Rayleigh quotient θ = xᵀQx/xᵀx by steepest descent, with a
// factor of Q - 2θI as the preconditioner. The defect may be below the rounding
// error of a product in floating point, so products with Q are exact.
func (b *ridgeBlock) sharpen(ctx context.Context, d rational.Vector) rational.Vector {
	const (
		mostSteps   = 60
		leastGain   = 1.005
		finestShift = 1e-12 // of the size; a finer one is lost in the factor
	)
	n := len(b.columns)
	if n == 1 {
		return d
	}
	x := b.newProbe(floats(d))
	inverse := b.newPreconditioner(ctx)
	if inverse == nil {
		return d
	}
	for range mostSteps {
		theta := x.quotient()
		shift := max(-2*theta, finestShift*b.size.Float64())
		if shift > 2*inverse.shift && inverse.factor(ctx, shift) != nil || ctx.Err() != nil {
			break
		}
		step := combine(1, x.image, -theta, x.point)
		inverse.Solve(step)
		step = combine(1, step, -ridgeDot(step, x.point)/ridgeDot(x.point, x.point), x.point)
		next := x.lowestWith(b.newProbe(step))
		if !(next.quotient() < theta) { // also if anything has overflowed
			break
		}
		x = next
		if x.quotient() > leastGain*theta {
			break
		}
	}
	return b.shorten(ctx, x, d)
}

// shorten returns the coarsest rounding of x that keeps most of its curvature,
// or else the fallback, and that too if it is no worse.
func (b *ridgeBlock) shorten(ctx context.Context, x probe, fallback rational.Vector) rational.Vector {
	const kept = 0.95
	known := b.curvature(fallback)
	for scale := 1.0; scale <= 1e15 && ctx.Err() == nil; scale *= 10 {
		d := integers(x.point, scale)
		if d.IsZero() {
			break
		}
		curvature := b.curvature(d)
		if curvature.Cmp(known) >= 0 && curvature.Float64() >= -kept*x.quotient() {
			return d
		}
	}
	return fallback
}

// A probe is a point with its product by Q.
type probe struct {
	point, image []float64
}

// newProbe returns a probe near a multiple of x.
func (b *ridgeBlock) newProbe(x []float64) probe {
	exact := integers(x, 1<<52)
	return probe{floats(exact), floats(b.times(exact))}
}

func (p probe) quotient() float64 { return ridgeDot(p.point, p.image) / ridgeDot(p.point, p.point) }

// lowestWith returns the direction of least quotient in the plane of p and q,
// which are orthogonal: an eigenvector of a 2×2 matrix.
func (p probe) lowestWith(q probe) probe {
	pLength, qLength := math.Sqrt(ridgeDot(p.point, p.point)), math.Sqrt(ridgeDot(q.point, q.point))
	coupling := ridgeDot(p.point, q.image) / (pLength * qLength)
	sin, cos := math.Sincos(math.Atan2(-2*coupling, q.quotient()-p.quotient()) / 2)
	s, t := cos/pLength, sin/qLength
	return probe{combine(s, p.point, t, q.point), combine(s, p.image, t, q.image)}
}

// A preconditioner is a factor of Q + shift·I, or of a definite matrix near it.
type preconditioner struct {
	*ldl.Factor
	lower *sparse.Matrix[float64] // with the diagonal first in each column
	shift float64
}

// newPreconditioner returns nil if time or memory runs out.
func (b *ridgeBlock) newPreconditioner(ctx context.Context) *preconditioner {
	const entryBytes = 12 // a float64, and its share of the panels' zeros and indices
	n := len(b.columns)
	lower := sparse.Collect(n, n, func(add func(i, j int, value float64)) {
		for j, value := range b.diagonal {
			add(j, j, value.Float64())
		}
		for _, q := range b.beside {
			add(max(q.I, q.J), min(q.I, q.J), q.Value.Float64())
		}
	})
	shape := ldl.AnalyzeWithin(lower, func(int, float64) bool { return ctx.Err() == nil })
	if shape == nil || machine.Reserve(ctx, entryBytes*shape.Entries) != nil {
		return nil
	}
	return &preconditioner{Factor: shape.NewFactor(n), lower: lower}
}

func (p *preconditioner) factor(ctx context.Context, shift float64) error {
	for j := range p.lower.Columns() {
		p.lower.Value[p.lower.Start[j]] += shift - p.shift
	}
	p.shift = shift
	return p.Compute(ctx, p.lower.Value)
}

// integers rounds the multiple of x whose largest entry is scale. It returns
// zeros if there is no such multiple.
func integers(x []float64, scale float64) rational.Vector {
	peak := 0.0
	for _, value := range x {
		if !(math.Abs(value) <= math.Abs(peak)) && !math.IsNaN(peak) {
			peak = value
		}
	}
	rounded := rational.NewVector(len(x))
	if peak == 0 || math.IsNaN(peak) || math.IsInf(peak, 0) {
		return rounded
	}
	for j, value := range x {
		rounded.Num[j].SetInt64(int64(math.Round(value / peak * scale)))
	}
	return rounded
}

func floats(v rational.Vector) []float64 {
	x := make([]float64, v.Len())
	for j := range x {
		x[j] = v.Float64(j)
	}
	return x
}

func combine(s float64, x []float64, t float64, y []float64) []float64 {
	sum := make([]float64, len(x))
	for j := range sum {
		sum[j] = s*x[j] + t*y[j]
	}
	return sum
}

func ridgeDot(x, y []float64) (sum float64) {
	for j := range x {
		sum += x[j] * y[j]
	}
	return sum
}
