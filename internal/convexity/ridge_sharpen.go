package convexity

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/linalg/ldl"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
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
		mostSteps   = 60    // far more than a descent takes that makes headway
		leastGain   = 1.005 // a step that gains less hardly changes the two digits of a defect that are shown
		finestShift = 1e-12 // of the norm; a finer one is lost in the factor
	)
	if b.size() == 1 {
		return d
	}
	x := b.newProbe(vectors.Floats[float64](d))
	inverse := b.newPreconditioner(ctx)
	if inverse == nil {
		return d
	}
	for range mostSteps {
		theta := x.quotient()
		shift := max(-2*theta, finestShift*b.norm.Float64())
		if shift > 2*inverse.shift && inverse.factor(ctx, shift) != nil || ctx.Err() != nil {
			break
		}
		step := combine(1, x.image, -theta, x.point)
		inverse.Solve(step)
		step = combine(1, step, -dot(step, x.point)/dot(x.point, x.point), x.point)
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
// unless that is worse than the given direction, which it then returns.
func (b *ridgeBlock) shorten(ctx context.Context, x probe, given rational.Vector) rational.Vector {
	const kept, finest = 0.95, 1e15 // a share that a ridge of 1, 2 or 5 seldom notices; the digits of a float64
	known := b.curvature(given)
	for scale := 1.0; scale <= finest && ctx.Err() == nil; scale *= 10 {
		d := integers(x.point, scale)
		if d.IsZero() {
			break
		}
		curvature := b.curvature(d)
		if curvature.Cmp(known) >= 0 && curvature.Float64() >= -kept*x.quotient() {
			return d
		}
	}
	return given
}

// A probe is a point with its product by Q.
type probe struct {
	point, image []float64
}

// newProbe returns a probe near a multiple of x.
func (b *ridgeBlock) newProbe(x []float64) probe {
	exact := integers(x, 1<<52)
	return probe{vectors.Floats[float64](exact), vectors.Floats[float64](b.times(exact))}
}

func (p probe) quotient() float64 { return dot(p.point, p.image) / dot(p.point, p.point) }

// lowestWith returns the direction of least quotient in the plane of p and q,
// which are orthogonal: an eigenvector of a 2×2 matrix.
func (p probe) lowestWith(q probe) probe {
	pLength, qLength := math.Sqrt(dot(p.point, p.point)), math.Sqrt(dot(q.point, q.point))
	coupling := dot(p.point, q.image) / (pLength * qLength)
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
	n := b.size()
	lower := sparse.Collect(n, n, func(add func(i, j int, value float64)) {
		for j, value := range b.diagonal {
			add(j, j, value.Float64())
		}
		for _, q := range b.entries {
			if q.I != q.J {
				add(max(q.I, q.J), min(q.I, q.J), q.Value.Float64())
			}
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

func combine(s float64, x []float64, t float64, y []float64) []float64 {
	sum := make([]float64, len(x))
	for j := range sum {
		sum[j] = s*x[j] + t*y[j]
	}
	return sum
}
