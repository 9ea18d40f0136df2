// Package convexity finds a witness that a model's objective is convex, or a
// direction that shows it is not.
//
// Each connected block of Q gets the first of these that certify accepts:
//
//  1. nothing, if the block is diagonally dominant or tiny;
//  2. a scaling that makes it dominant, if its comparison matrix is semidefinite;
//  3. a rounded Cholesky factor, after an exact kernel has been dropped;
//  4. nothing, which leaves certify to decide by exact elimination.
package convexity

import (
	"context"
	"errors"
	"math/big"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// tinyBlock is the size up to which elimination is as quick as checking a witness.
const tinyBlock = 8

// An Error says that the objective is not convex, or for a maximisation not concave.
type Error struct {
	// Direction is an integer vector d with dᵀQd < 0, or > 0 for a maximisation.
	Direction rational.Vector

	maximize bool
}

func (e *Error) Error() string {
	if e.maximize {
		return "the objective is maximised but is not concave"
	}
	return "the objective is not convex"
}

// Prove returns a witness of convexity for the valid model m, or nil if
// certify needs none. Its error is an [*Error] or the cause of ctx's end.
func Prove(ctx context.Context, m *model.Model) (*certify.Convexity, error) {
	if m.IsLinear() {
		return nil, nil
	}
	var whole certify.Convexity
	for _, b := range undominatedBlocks(m) {
		witness, direction, err := b.decide(ctx)
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if err != nil {
			return nil, err
		}
		if direction != nil {
			d := rational.NewVector(len(m.Columns))
			for i, j := range b.columns {
				d.Num[j] = direction[i]
			}
			return nil, &Error{d, m.Maximize}
		}
		merge(&whole, witness, b.columns)
	}
	if len(whole.Kernel)+len(whole.Scale.Columns) == 0 {
		return nil, nil
	}
	return &whole, nil
}

// decide returns a witness, which may be nil, or a direction of negative curvature.
func (b *block) decide(ctx context.Context) (witness *certify.Convexity, direction []big.Int, err error) {
	direction = b.obviousDirection(ctx)
	if direction != nil {
		return nil, direction, nil
	}
	if b.size() > tinyBlock {
		witness = b.comparisonWitness(ctx)
		if b.accepts(ctx, witness) {
			return witness, nil, nil
		}
		f, err := newFactoriser(ctx, b)
		if err != nil {
			return nil, nil, err
		}
		witness = f.witness(ctx, widestMargin)
		if b.accepts(ctx, witness) {
			return witness, nil, nil
		}
		direction = b.roundDirection(ctx, f.negativeDirection(ctx))
		if direction != nil {
			return nil, direction, nil
		}
		witness, direction = b.decideNearlySingular(ctx)
		if witness != nil || direction != nil {
			return witness, direction, nil
		}
	}
	err = certify.CheckConvexity(ctx, b.asModel(), nil)
	if rejection, ok := errors.AsType[*certify.Rejection](err); ok {
		return nil, b.simplify(ctx, rejection.Direction.Num), nil
	}
	return nil, nil, err
}

// decideNearlySingular drops the exact kernel, if there is one, and factors the
// rest with ever narrower margins. It may find neither a witness nor a direction.
func (b *block) decideNearlySingular(ctx context.Context) (*certify.Convexity, []big.Int) {
	kernel, kept, err := b.kernel(ctx)
	if err != nil || len(kept) == 0 {
		return nil, nil
	}
	f, err := newFactoriser(ctx, b.restrict(kept))
	if err != nil {
		return nil, nil
	}
	complete := func(part *certify.Convexity) *certify.Convexity {
		witness := &certify.Convexity{Kernel: kernel}
		merge(witness, part, kept)
		if part == nil || !b.accepts(ctx, witness) {
			return nil
		}
		return witness
	}
	for margin := widestMargin; margin <= narrowestMargin; margin += marginStep {
		witness := complete(f.witness(ctx, margin))
		if witness != nil {
			return witness, nil
		}
	}
	for precision := leastPrecision; precision <= greatestPrecision && ctx.Err() == nil; precision *= 2 {
		part, suspect := f.fixedPointWitness(ctx, precision)
		witness := complete(part)
		if witness != nil {
			return witness, nil
		}
		if suspect != nil && f.block.curvesDown(suspect) {
			direction := vectors.Scatter(rational.Vector{Num: suspect}, kept, b.size())
			return nil, b.simplify(ctx, direction.Num)
		}
	}
	return nil, nil
}

func (b *block) accepts(ctx context.Context, witness *certify.Convexity) bool {
	return witness != nil && certify.CheckConvexity(ctx, b.asModel(), witness) == nil
}

// merge moves part into whole, where its column i is called columns[i].
func merge(whole, part *certify.Convexity, columns []int) {
	if part == nil {
		return
	}
	rename := func(list []int) []int {
		for p, i := range list {
			list[p] = columns[i]
		}
		return list
	}
	for _, v := range part.Kernel {
		v.Drop, v.Columns = columns[v.Drop], rename(v.Columns)
		whole.Kernel = append(whole.Kernel, v)
	}
	for _, v := range part.Factor {
		v.Columns = rename(v.Columns)
		whole.Factor = append(whole.Factor, v)
	}
	whole.Scale.Columns = append(whole.Scale.Columns, rename(part.Scale.Columns)...)
	whole.Scale.Values = append(whole.Scale.Values, part.Scale.Values...)
}
