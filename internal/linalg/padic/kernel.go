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

	// Solve solves the equations that have a pivot, and leaves the free unknowns zero.
	Solve func(context.Context, rational.Vector) (rational.Vector, error)

	Equations *Sparse        // one to a column
	byUnknown func() *Sparse // the transposed equations, made when first needed
}

// ErrHiddenRank says that the prime divides a minor, which one of 56 random bits nearly never does.
var ErrHiddenRank = errors.New("the prime hid part of a rank")

// NewKernel returns the kernel of the columns of a, given the unknowns
// that have a pivot in some factorisation, and its way to solve.
func NewKernel(a *Sparse, pivots []int, solve func(context.Context, rational.Vector) (rational.Vector, error)) *Kernel {
	place := sparse.Places(pivots, a.Rows)
	return &Kernel{sparse.Where(a.Rows, func(u int) bool { return place[u] < 0 }), solve, a, sync.OnceValue(a.Transpose)}
}

// WithKernel calls use with the kernel of the equations, which are the columns
// of a. If use returns [ErrHiddenRank], it is called again under another prime.
func WithKernel(ctx context.Context, a *Sparse, use func(*Kernel) error) error {
	for {
		factors, err := Factor(ctx, a)
		if err != nil {
			return err
		}
		err = use(NewKernel(a, factors.Unknowns, factors.Solve))
		if !errors.Is(err, ErrHiddenRank) {
			return err
		}
		fallback.Note(ctx, fallback.FreshPrime)
		ctx = WithFreshPrime(ctx)
	}
}

// Vector returns the solution that is -1 at the free unknown u and 0 at the other free ones.
// If there is none, the error is [ErrHiddenRank].
func (k *Kernel) Vector(ctx context.Context, u int) (rational.Vector, error) {
	v, err := k.Solve(ctx, rational.VectorOf(k.byUnknown().DenseColumn(u)))
	if err != nil {
		return rational.Vector{}, err
	}
	v.Num[u] = *new(big.Int).Neg(v.Den)
	if !Apply(k.Equations, v).IsZero() {
		return rational.Vector{}, ErrHiddenRank
	}
	return v, nil
}
