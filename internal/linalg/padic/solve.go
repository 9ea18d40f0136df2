package padic

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// Solve returns the exact solution of the pivot equations, form i = b[i], in
// which the unknowns without a pivot are zero. If the whole system has a
// solution, this is one. Its denominator is that of b times the least that will do.
func (f *Factors) Solve(ctx context.Context, b rational.Vector) (rational.Vector, error) {
	return f.SolveOver(ctx, b, big.NewInt(1))
}

// SolveOver is [Factors.Solve] with a denominator that is that of b times a multiple of den.
func (f *Factors) SolveOver(ctx context.Context, b rational.Vector, den *big.Int) (rational.Vector, error) {
	// A block that is refused its memory ends this context, and so the whole solve.
	ctx, release := machine.WithLimit(ctx, 0)
	defer release()
	rhs := make([]big.Int, f.Rank())
	var scale big.Int
	for t, i := range f.Equations {
		vectors.SetProduct(&rhs[t], &b.Num[i], f.Forms.Scale[i].Num(&scale))
	}
	parts := make([]rational.Vector, len(f.blockStarts)-1)
	scratch := make([]uint64, len(f.position))
	const costPerEntry = 100 // nanoseconds, for the few steps that most blocks take
	blockCost := costPerEntry * (len(f.Forms.Integers.Index)/max(len(parts), 1) + len(b.Den.Bits()))
	err := machine.InRanges(ctx, len(parts), blockCost, func(from, to int) {
		for k := from; k < to; k++ {
			first, end := f.blockRange(k)
			parts[k] = f.solveBlock(ctx, first, end, rhs[first:end], scratch)
		}
	})
	if err != nil {
		return rational.Vector{}, context.Cause(ctx)
	}
	x := rational.NewVector(len(f.position))
	x.Den.Set(den)
	for _, p := range parts {
		if p.Den != nil {
			vectors.ExtendMultiple(x.Den, p.Den)
		}
	}
	for k, p := range parts {
		if p.Den == nil {
			continue
		}
		if err := multiplyAll(ctx, p, scale.Quo(x.Den, p.Den)); err != nil {
			return rational.Vector{}, err
		}
		first, _ := f.blockRange(k)
		for t := range p.Num {
			x.Num[f.Unknowns[first+t]] = p.Num[t]
		}
	}
	x.Den.Mul(x.Den, b.Den)
	return x, nil
}

// multiplyAll multiplies the numerators of x by a factor.
func multiplyAll(ctx context.Context, x rational.Vector, factor *big.Int) error {
	if vectors.IsOne(factor) {
		return nil
	}
	return machine.InRanges(ctx, x.Len(), vectors.ProductCost(x.Den, factor), func(from, to int) {
		for t := from; t < to; t++ {
			vectors.Mul(&x.Num[t], &x.Num[t], factor)
		}
	})
}

func (f *Factors) blockRange(k int) (first, end int) {
	return int(f.blockStarts[k]), int(f.blockStarts[k+1])
}

// solveBlock returns the zero value if the solution is zero or the context has ended.
func (f *Factors) solveBlock(ctx context.Context, first, end int, rhs []big.Int, scratch []uint64) rational.Vector {
	words := 0
	for t := range rhs {
		words = max(words, len(rhs[t].Bits()))
	}
	if words == 0 {
		return rational.Vector{}
	}
	if len(rhs) == 1 {
		return f.solveSingleton(first, &rhs[0])
	}
	b := f.block(first, end, scratch)
	digits, err := b.toDigits(ctx, rhs, words)
	if err != nil {
		return rational.Vector{}
	}
	for {
		var x rational.Vector
		if words <= shortWords {
			x, err = b.solveShort(ctx, digits)
		} else {
			x, err = b.solveLong(ctx, digits, 0)
		}
		if err != nil || machine.Reserve(ctx, float64(8*len(b.plan.steps)*(words+len(x.Den.Bits())))) != nil {
			return rational.Vector{}
		}
		passed, err := b.derive(ctx, x, rhs)
		if err != nil {
			return rational.Vector{}
		}
		if passed {
			return x
		}
		fallback.Note(ctx, fallback.LiftedAgain)
		b.needsCheck, b.liftOnly = false, true
	}
}

func (f *Factors) solveSingleton(position int, rhs *big.Int) rational.Vector {
	x := rational.NewVector(1)
	f.Forms.Integers.At(f.Unknowns[position], f.Equations[position]).Num(x.Den)
	divisor := vectors.GCD(rhs, x.Den)
	if x.Den.Sign() < 0 {
		divisor.Neg(divisor)
	}
	x.Num[0].Quo(rhs, divisor)
	x.Den.Quo(x.Den, divisor)
	return x
}
