package boxqp

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// recognise returns a d > 0 with M̄d ≥ 0 for an irreducible problem, or the
// empty vector if there is none, which is when M̄ is not positive semidefinite
// (Lemma 3.2). It tries the cheap proofs first.
func (p *problem) recognise(ctx context.Context) (rational.Vector, error) {
	ones := slices.Repeat([]rational.Number{rational.Int(1)}, p.size())
	if p.isDominant() {
		return rational.VectorOf(ones), nil
	}
	comparison := newProblem(sparse.Map(p.m, func(i, j int, value rational.Number) rational.Number {
		if i != j && value.Sign() > 0 {
			return value.Neg()
		}
		return value
	}), ones, p.upper)

	v := guessWitness(ctx, comparison)
	if v.Len() > 0 {
		image := padic.Apply(comparison.m, v)
		if isPositive(v) && isPositive(image) {
			return v, nil
		}
		curvature, _ := vectors.Dot(v, image)
		if curvature.Sign() < 0 {
			return rational.Vector{}, nil
		}
	}

	// An irreducible M̄ in the class has a positive inverse, or else a kernel
	// that one positive vector spans (Proposition 4.4).
	d, err := comparison.solveSystem(ctx, rational.VectorOf(ones))
	if errors.Is(err, errSingular) {
		d, err = comparison.kernel(ctx)
	}
	if err != nil && !errors.Is(err, errBreakdown) {
		return rational.Vector{}, err
	}
	if err != nil || !isPositive(d) {
		return rational.Vector{}, nil
	}
	// Any multiple of d will do. This one ends in 1, and so is within the range of float64.
	d.Den = new(big.Int).Set(&d.Num[d.Len()-1])
	return d, nil
}

// isDominant reports whether d = (1, ..., 1) will do.
func (p *problem) isDominant() bool {
	dominant := make([]bool, p.size())
	p.eachRow(func(i int, _ []int32, values []rational.Number) {
		var total sum
		for k := range values {
			total.addMagnitude(&values[k])
		}
		dominant[i] = total.value().Cmp(p.diagonal[i].Add(p.diagonal[i])) <= 0
	})
	return !slices.Contains(dominant, false)
}

// guessWitness runs conjugate gradients on M̄d = √diagonal, preconditioned by
// the diagonal. It returns a vector that is likely to be positive with a
// positive image, or to have negative curvature, or else the empty vector.
func guessWitness(ctx context.Context, comparison *problem) rational.Vector {
	const (
		mostSteps = 1000 // beyond these, the exact solve is the better bet
		leeway    = 0.5  // the share of its target that the image may lack, and still be safely positive
	)
	m, diagonal := comparison.floats(), toFloats(comparison.diagonal)
	target := make([]float, len(diagonal))
	for i := range target {
		target[i] = float(math.Sqrt(float64(diagonal[i])))
	}
	search := sparse.NewConjugateGradients(func(image, x []float) {
		for i := range image {
			index, values := m.Column(i)
			image[i] = floatDot(index, values, x)
		}
	}, diagonal, target)
	for range min(2*len(target), mostSteps) {
		var worst float
		for i, r := range search.Residual {
			worst = max(worst, r/target[i])
		}
		if worst < leeway || ctx.Err() != nil {
			break
		}
		if curvature := search.Step(); !(curvature > 0) {
			return exactVector(search.Direction)
		}
	}
	d := search.X
	if slices.Min(d) < 0 { // as M̄d > 0, the negative part of d has negative curvature
		for i := range d {
			d[i] = min(d[i], 0)
		}
	}
	return exactVector(d)
}

// exactVector returns the empty vector if a value is not finite.
func exactVector(values []float) rational.Vector {
	numbers := make([]rational.Number, len(values))
	for i, v := range values {
		var finite bool
		numbers[i], finite = rational.FromFloat64(float64(v))
		if !finite {
			return rational.Vector{}
		}
	}
	return rational.VectorOf(numbers)
}
