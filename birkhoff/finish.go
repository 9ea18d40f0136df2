package birkhoff

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// finish corrects the potentials so that the entries in the support sum to 1
// on every line. It returns nil if the signs then disagree with the support.
func (p *problem) finish(ctx context.Context, potentials rational.Vector, s *support) (*plain.Projection, error) {
	lacking, next := newDeficits(p.n, potentials.Den), int32(0)
	p.eachResidual(ctx, potentials, func(i, j int, value *big.Int) {
		if next < s.Start[i+1] && int(s.Index[next]) == j {
			lacking.take(i, j, value)
			next++
		}
	})
	correction, err := solveExactly(ctx, s, rational.Vector{Num: lacking, Den: potentials.Den})
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	projection, err := p.check(ctx, vectors.Sum(potentials, correction))
	if _, isRejected := errors.AsType[*certify.Rejection](err); isRejected {
		return nil, nil
	}
	return projection, err
}

// check hands the potentials to the checker, over the least multiple of G's
// denominator that will do. First it moves a constant from u to v so that u[0]
// is 0, which rids a connected support of the float guess.
func (p *problem) check(ctx context.Context, potentials rational.Vector) (*plain.Projection, error) {
	shifted := rational.Vector{Num: make([]big.Int, 2*p.n), Den: potentials.Den}
	for i := range p.n {
		shifted.Num[i].Sub(&potentials.Num[i], &potentials.Num[0])
		shifted.Num[p.n+i].Add(&potentials.Num[p.n+i], &potentials.Num[0])
	}
	shifted = vectors.Reduced(ctx, shifted)
	missing := new(big.Int).Quo(p.den, vectors.GCD(p.den, shifted.Den))
	for line := range shifted.Num {
		shifted.Num[line].Mul(&shifted.Num[line], missing)
	}
	shifted.Den = new(big.Int).Mul(shifted.Den, missing)
	return plain.CheckProjection(ctx, p.g, shifted)
}
