package padic

import (
	"context"
	"errors"
	"math/big"
	"sync"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/rational"
)

// A Kernel is the set of solutions of some homogeneous equations. It gives one
// vector at a time, since a whole basis of a large kernel would not fit in memory.
type Kernel struct {
	// Free lists the unknowns that have no pivot. The kernel's dimension is at
	// most their number, and equal to it once each has its vector.
	Free []int

	Factors   *Factors
	byUnknown func() *Sparse // the transposed equations, made when first needed
}

// errHiddenRank says that the prime divides a minor, which one of 56 random bits nearly never does.
var errHiddenRank = errors.New("the prime hid part of a rank")

// WithKernel calls use with the kernel of the equations, which are the columns
// of a. If use returns an error of [Kernel.Vector] that shows the prime to have
// hidden a rank, it is called again under another prime.
func WithKernel(ctx context.Context, a *Sparse, use func(*Kernel) error) error {
	for {
		factors, err := Factor(ctx, a)
		if err != nil {
			return err
		}
		pivot := sparse.Places(factors.Unknowns, a.Rows)
		free := sparse.Where(a.Rows, func(u int) bool { return pivot[u] < 0 })
		err = use(&Kernel{free, factors, sync.OnceValue(a.Transpose)})
		if !errors.Is(err, errHiddenRank) {
			return err
		}
		fallback.Note(ctx, fallback.FreshPrime)
		ctx = WithFreshPrime(ctx)
	}
}

// Vector returns the solution that is -1 at the free unknown u and 0 at the other free ones.
func (k *Kernel) Vector(ctx context.Context, u int) (rational.Vector, error) {
	column := make([]rational.Number, k.byUnknown().Rows)
	equations, coefficients := k.byUnknown().Column(u)
	for t, e := range equations {
		column[e] = coefficients[t]
	}
	v, err := k.Factors.Solve(ctx, rational.VectorOf(column))
	if err != nil {
		return rational.Vector{}, err
	}
	v.Num[u] = *new(big.Int).Neg(v.Den)
	if !k.Factors.Forms.Apply(v).IsZero() {
		return rational.Vector{}, errHiddenRank
	}
	return v, nil
}
