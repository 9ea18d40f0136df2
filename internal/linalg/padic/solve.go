package padic

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// A blockSolution is the solution of one block, over its own denominator.
type blockSolution struct {
	rational.Vector        // the zero Vector stands for zeros
	block           *block // nil for a single equation
}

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
	parts := make([]blockSolution, len(f.blockStarts)-1)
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
		first, end := f.blockRange(k)
		if err := p.extend(ctx, scale.Quo(x.Den, p.Den), rhs[first:end]); err != nil {
			return rational.Vector{}, err
		}
		for t := range p.Num {
			x.Num[f.Unknowns[first+t]] = p.Num[t]
		}
	}
	x.Den.Mul(x.Den, b.Den)
	return x, nil
}

// extend multiplies the solution's numerators and denominator by a factor. If that
// is long, it can be quicker to multiply only the seeds, and derive the rest again.
func (p blockSolution) extend(ctx context.Context, factor *big.Int, rhs []big.Int) error {
	if vectors.IsOne(factor) {
		return nil
	}
	productCost := vectors.ProductCost(p.Den, factor) + vectors.ProductCost(&rhs[len(rhs)/2], factor)
	p.Den.Mul(p.Den, factor)
	derivesAgain := p.block != nil && p.block.deriveCost(p.Den, rhs) < len(p.block.plan.steps)*productCost/2
	var multiplied []int
	if derivesAgain {
		multiplied = p.block.plan.seeds
	} else {
		multiplied = sparse.All(p.Len())
	}
	err := machine.InRanges(ctx, len(multiplied), productCost, func(from, to int) {
		for _, t := range multiplied[from:to] {
			p.Num[t].Mul(&p.Num[t], factor)
		}
	})
	if err == nil && derivesAgain {
		p.block.needsCheck = false
		_, err = p.block.derive(ctx, p.Vector, rhs)
	}
	return err
}

func (f *Factors) blockRange(k int) (first, end int) {
	return int(f.blockStarts[k]), int(f.blockStarts[k+1])
}

// solveBlock returns the zero value if the solution is zero or the context has ended.
func (f *Factors) solveBlock(ctx context.Context, first, end int, rhs []big.Int, scratch []uint64) blockSolution {
	words := 0
	for t := range rhs {
		words = max(words, len(rhs[t].Bits()))
	}
	if words == 0 {
		return blockSolution{}
	}
	if len(rhs) == 1 {
		return blockSolution{Vector: f.solveSingleton(first, &rhs[0])}
	}
	b := f.block(first, end, scratch)
	digits, err := b.toDigits(ctx, rhs, words)
	if err != nil {
		return blockSolution{}
	}
	for {
		var x rational.Vector
		if words <= shortWords {
			x, err = b.solveShort(ctx, digits)
		} else {
			x, err = b.solveLong(ctx, digits, 0)
		}
		if err != nil || machine.Reserve(ctx, float64(8*len(b.plan.steps)*(words+len(x.Den.Bits())))) != nil {
			return blockSolution{}
		}
		passed, err := b.derive(ctx, x, rhs)
		if err != nil {
			return blockSolution{}
		}
		if passed {
			return blockSolution{x, b}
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
