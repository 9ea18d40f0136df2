package sparse

import "slices"

// ConjugateGradients solves Ax = b for a symmetric positive definite A that is
// known only by its products. Each step minimises ½xᵀAx - bᵀx along a direction
// that is A-orthogonal to all the earlier ones, so that no step undoes another.
// The diagonal of A serves as the preconditioner. The caller decides when to stop.
type ConjugateGradients[T ~float64] struct {
	X, Residual []T // the solution so far, and b - AX
	Direction   []T // of the latest step

	multiply        func(image, x []T)
	diagonal, image []T
	lastNorm        T
}

// NewConjugateGradients starts from x = 0. The function multiply must set image to Ax.
func NewConjugateGradients[T ~float64](multiply func(image, x []T), diagonal, b []T) *ConjugateGradients[T] {
	n := len(b)
	return &ConjugateGradients[T]{
		X: make([]T, n), Residual: slices.Clone(b), Direction: make([]T, n),
		multiply: multiply, diagonal: diagonal, image: make([]T, n), lastNorm: 1,
	}
}

// Step chooses the next direction d and returns its curvature dᵀAd. It moves X
// only if that is positive. Otherwise d shows that A is not positive definite.
func (c *ConjugateGradients[T]) Step() (curvature T) {
	var norm T
	for i, r := range c.Residual {
		norm += r * r / c.diagonal[i]
	}
	for i, r := range c.Residual {
		c.Direction[i] = r/c.diagonal[i] + norm/c.lastNorm*c.Direction[i]
	}
	c.multiply(c.image, c.Direction)
	for i, d := range c.Direction {
		curvature += d * c.image[i]
	}
	if curvature > 0 {
		for i, d := range c.Direction {
			c.X[i] += norm / curvature * d
			c.Residual[i] -= norm / curvature * c.image[i]
		}
		c.lastNorm = norm
	}
	return curvature
}
