package optimum

import (
	"math/big"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// Objective returns the objective at the point of a basis.
//
// xᵀQx would take a product of two long numbers per column. But with h the
// values of the pinned columns and b the bounds of the active rows, the basis's
// equations make twice the objective cᵀh + (c + Qh)ᵀx + (b - Ah - Shift)ᵀy, in
// which one factor of every product is short.
func (p *Problem) Objective(point *Point) rational.Number {
	if p.IsLinear() {
		return dot(p.Cost, point.X).At(0)
	}
	s := &system{Problem: p, basis: point.Basis}
	s.list()
	pinned, lack := s.pinned()
	twice := vectors.Sum(dot(p.Cost, pinned), dot(p.Gradient(pinned, sparse.All(pinned.Len())), point.X))
	twice = vectors.Sum(twice, dot(lack, vectors.Gather(point.Y, s.active)))
	return twice.At(0).Mul(rational.New(1, 2))
}

// ObjectiveAt returns the objective at any x.
func (p *Problem) ObjectiveAt(x rational.Vector) rational.Number {
	twice := vectors.Sum(p.Cost, p.Gradient(x, sparse.All(x.Len())))
	return dot(twice, x).At(0).Mul(rational.New(1, 2))
}

// dot returns an inner product as a vector of one entry.
func dot(a, b rational.Vector) rational.Vector {
	num, den := vectors.Dot(a, b)
	return rational.Vector{Num: []big.Int{*num}, Den: den}
}
