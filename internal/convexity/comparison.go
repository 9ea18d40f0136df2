package convexity

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/rational"
)

// comparisonWitness guesses a positive d with Cd ≥ 0, where C is the block with
// every entry beside the diagonal made negative. Scaling by such a d makes the
// block dominant. It takes only products, where a dense factor would take n³.
func (b *block) comparisonWitness(ctx context.Context) *certify.Convexity {
	c, exponent := b.balanced()
	n := b.size()
	for j := range n {
		rows, values := c.Column(j)
		for p, i := range rows {
			if int(i) != j {
				values[p] = -math.Abs(values[p])
			}
		}
	}
	const (
		slack = 0.5   // with Cd this near to all ones, rounding d does no harm
		tight = 1e-16 // every digit counts where a fraction is to be recognised
	)
	d, outcome := conjugateGradients(ctx, c, slices.Repeat([]float64{1}, n), slack)
	round := rational.FromFloat64
	if outcome == stalled {
		// C may be singular. Then d must be its kernel exactly, and may be simple enough to guess.
		rhs := c.DenseColumn(n - 1)
		for i := range rhs {
			rhs[i] = math.Abs(rhs[i])
		}
		d, outcome = conjugateGradients(ctx, c.Select(sparse.All(n-1), sparse.All(n-1)), rhs[:n-1], tight)
		d, round = append(d, 1), nearbyFraction
	}
	if outcome != converged {
		return nil
	}
	scale := make([]rational.Number, n)
	for j := range n {
		var ok bool
		scale[j], ok = round(math.Ldexp(d[j], exponent[n-1]-exponent[j]))
		if !ok || scale[j].Sign() <= 0 {
			return nil
		}
	}
	return &certify.Convexity{Scale: certify.Sparse{Columns: sparse.All(n), Values: rational.VectorOf(scale).Num}}
}

type outcome int

const (
	converged outcome = iota
	stalled
	indefinite
)

// conjugateGradients solves ax = rhs, until no entry of the residual is above the
// tolerance. The diagonal of a is near 1, so it needs no preconditioner.
func conjugateGradients(ctx context.Context, a *sparse.Matrix[float64], rhs []float64, tolerance float64,
) ([]float64, outcome) {
	// After so many products a factor is the better bet, and a smaller curvature is rounding error.
	const maxSteps, flat = 200, 1e-11
	multiply := func(image, x []float64) {
		for j := range image {
			rows, values := a.Column(j)
			sum := 0.0
			for p, i := range rows {
				sum += values[p] * x[i]
			}
			image[j] = sum
		}
	}
	c := sparse.NewConjugateGradients(multiply, slices.Repeat([]float64{1}, len(rhs)), rhs)
	for step := 0; step < maxSteps && ctx.Err() == nil; step++ {
		if max(slices.Max(c.Residual), -slices.Min(c.Residual)) <= tolerance {
			return c.X, converged
		}
		curvature := c.Step()
		noise := flat * dot(c.Direction, c.Direction)
		if !(curvature > -noise) {
			return nil, indefinite
		}
		if curvature < noise {
			break
		}
	}
	return nil, stalled
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// nearbyFraction returns the continued-fraction convergent that explains x, if a short one does.
func nearbyFraction(x float64) (rational.Number, bool) {
	// A fraction with num·den below longest would meet the tolerance by chance once in a hundred times.
	const tolerance, longest = 1e-12, 1e10
	num, den, lastNum, lastDen := 1.0, 0.0, 0.0, 1.0
	for rest := x; x > 0 && num*den < longest; {
		whole := math.Floor(rest)
		num, den, lastNum, lastDen = whole*num+lastNum, whole*den+lastDen, num, den
		if math.Abs(num-x*den) <= tolerance*num && num*den < longest {
			return rational.New(int64(num), int64(den)), true
		}
		rest = 1 / (rest - whole)
	}
	return rational.Number{}, false
}
