package convexity

import (
	"context"
	"errors"
	"math/big"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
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
		if direction.Len() > 0 {
			return nil, &Error{vectors.Scatter(direction, b.columns, len(m.Columns)), m.Maximize}
		}
		merge(&whole, witness, b.columns)
	}
	if len(whole.Kernel)+len(whole.Scale.Columns) == 0 {
		return nil, nil
	}
	return &whole, nil
}

// decide returns a witness, which may be nil, or else a direction of negative curvature.
func (b *block) decide(ctx context.Context) (witness *certify.Convexity, direction rational.Vector, err error) {
	if direction = b.obviousDirection(ctx); direction.Len() > 0 {
		return nil, direction, nil
	}
	if b.size() > tinyBlock {
		witness, direction, err = b.guess(ctx)
		if witness != nil || direction.Len() > 0 || err != nil {
			return witness, direction, err
		}
		fallback.Note(ctx, fallback.ConvexityElimination)
	}
	err = certify.CheckConvexity(ctx, b.asModel(), nil)
	if rejection, ok := errors.AsType[*certify.Rejection](err); ok {
		return nil, b.simplify(ctx, rejection.Direction), nil
	}
	return nil, direction, err
}

// guess is decide in rounded arithmetic. It may find neither a witness nor a direction.
func (b *block) guess(ctx context.Context) (witness *certify.Convexity, direction rational.Vector, err error) {
	if witness = b.comparisonWitness(ctx); b.accepts(ctx, witness) {
		return witness, direction, nil
	}
	f, err := newFactoriser(ctx, b)
	if err != nil {
		return nil, direction, err
	}
	if witness = f.witness(ctx, widestMargin); b.accepts(ctx, witness) {
		return witness, direction, nil
	}
	if direction = b.roundDirection(ctx, f.negativeDirection(ctx)); direction.Len() > 0 {
		return nil, direction, nil
	}
	return b.guessNearlySingular(ctx)
}

// guessNearlySingular drops the exact kernel, if there is one, and factors the
// rest with ever narrower margins.
func (b *block) guessNearlySingular(ctx context.Context) (_ *certify.Convexity, direction rational.Vector, _ error) {
	kernel, kept, err := b.kernel(ctx)
	if err != nil || len(kept) == 0 {
		return nil, direction, err
	}
	f, err := newFactoriser(ctx, b.restrict(kept))
	if err != nil {
		return nil, direction, err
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
		if witness := complete(f.witness(ctx, margin)); witness != nil {
			return witness, direction, nil
		}
	}
	fallback.Note(ctx, fallback.ConvexityFixedPoint)
	for precision := leastPrecision; precision <= greatestPrecision && ctx.Err() == nil; precision *= 2 {
		part, suspect := f.fixedPointWitness(ctx, precision)
		if witness := complete(part); witness != nil {
			return witness, direction, nil
		}
		d := rational.Vector{Num: suspect, Den: big.NewInt(1)}
		if suspect != nil && f.block.curvesDown(d) {
			return nil, b.simplify(ctx, vectors.Scatter(d, kept, b.size())), nil
		}
	}
	return nil, direction, nil
}

// kernel returns independent columns that span the block, and for each other
// column a kernel vector that drops it. A symmetric matrix is non-singular on
// such a set of columns and the same set of rows.
func (b *block) kernel(ctx context.Context) (kernel []certify.KernelVector, kept []int, err error) {
	err = padic.WithKernel(ctx, b.exact(), func(k *padic.Kernel) error {
		dropped := sparse.Places(k.Free, b.size())
		kernel, kept = nil, sparse.Where(b.size(), func(j int) bool { return dropped[j] < 0 })
		for _, j := range k.Free {
			x, err := k.Vector(ctx, j)
			if err != nil {
				return err
			}
			x = vectors.Negated(vectors.Reduced(ctx, x))
			v := certify.KernelVector{Drop: j}
			v.Columns = sparse.Where(x.Len(), func(i int) bool { return x.Num[i].Sign() != 0 })
			v.Values = sparse.Gather(x.Num, v.Columns)
			kernel = append(kernel, v)
		}
		return nil
	})
	return kernel, kept, err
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
