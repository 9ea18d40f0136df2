// MERGED: Package multifrontal factors a sparse symmetric matrix modulo a prime as
// LDLᵀ. The matrix may be indefinite or singular, as KKT matrices are.
//
// The columns are ordered for sparsity and grouped into supernodes (package
// symbolic). Each supernode gets a front: a small dense matrix over all the rows
// that its columns touch. The front sums the supernode's own entries and what
// its children left over. Its own columns are then complete, and can be
// eliminated by dense products. What remains is left for its parent.
//
// Modulo a prime every non-zero pivot is as good as another, but a zero on the
// diagonal is common. Two such columns that meet in a non-zero form a pivot of
// order two. A column that finds no partner in its front is delayed to the
// parent's, unless it depends on other columns (delayed.go).
//
// Lifting solves with the factor thousands of times, so it is stored for that.
// A few adjacent columns of L, as a matrix of their own, have the inverse I - P,
// where P has the same pattern. With these panels P, either sweep is a series of
// dense products that read memory in one stream. Disjoint subtrees of the
// supernodes are factored and swept side by side.

package padic

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

// A front may store one zero in zeroShare entries for the sake of being wider.
const zeroShare = 8

// A frontalLDL is the factorisation of a largest non-singular principal part of a matrix.
type frontalLDL struct {
	// Pivots lists the rows of that part. Vectors have an entry for each.
	Pivots []int32

	// Determinant is that of the part, in Montgomery form.
	Determinant uint64

	// Entries is the number of products in one sweep.
	Entries int

	field    *field
	inverses []uint64 // of D's entries
	pairs    []int32  // the first places of the pivots of order two

	subtrees []*sweep // independent of one another
	top      *sweep   // the rest, which follows them
	workSize int
}

// A factoriser numbers rows and columns by their positions in the analysis.
type factoriser struct {
	*frontalAnalysis
	field *field

	nodes    []sparse.Supernode
	children *sparse.Matrix[struct{}]
	fronts   []*front         // by supernode, until its parent has taken what remains
	pivots   [][]frontalPivot // by supernode
}

// A frontalPivot is an entry of D. The two of a pivot of order two are off the diagonal.
type frontalPivot struct {
	row         int32
	firstOfPair bool
	inverse     uint64
}

// Factor factors the analysed matrix.
func (a *frontalAnalysis) Factor(ctx context.Context, field *field) (*frontalLDL, error) {
	f := &factoriser{frontalAnalysis: a, field: field}
	f.nodes, _ = f.Supernodes(math.MaxInt, zeroShare)
	f.children = sparse.Collect(len(f.nodes), len(f.nodes), func(add func(child, parent int, _ struct{})) {
		for s, node := range f.nodes {
			if node.Parent != sparse.None {
				add(s, int(node.Parent), struct{}{})
			}
		}
	})
	f.fronts, f.pivots = make([]*front, len(f.nodes)), make([][]frontalPivot, len(f.nodes))

	// A front that is refused its memory ends this context, and so the other subtrees.
	ctx, release := machine.WithLimit(ctx, 0)
	defer release()
	subtrees, top := f.partition()
	l := &frontalLDL{field: field, subtrees: make([]*sweep, len(subtrees))}
	err := machine.InRanges(ctx, len(subtrees), int(f.Work), func(from, to int) {
		for k := from; k < to; k++ {
			l.subtrees[k] = f.factorNodes(ctx, subtrees[k])
		}
	})
	if err == nil {
		l.top = f.factorNodes(ctx, top)
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	l.finish(f, subtrees)
	return l, nil
}

// factorNodes eliminates the listed supernodes. It stops if the context ends.
func (f *factoriser) factorNodes(ctx context.Context, nodes []int32) *sweep {
	e := newFrontWorker(f, nodes)
	for _, s := range nodes {
		front, err := e.assemble(ctx, s)
		if err != nil || e.eliminate(ctx, front) != nil {
			return nil
		}
		f.fronts[s], f.pivots[s] = front, slices.Clone(e.pivots)
	}
	return e.sweep
}

// finish numbers the pivots in the order of their supernodes, which does not
// depend on the number of processors.
func (l *frontalLDL) finish(f *factoriser, subtrees [][]int32) {
	place := slices.Repeat([]int32{sparse.None}, len(f.Order))
	product := l.field.one
	for _, pivots := range f.pivots {
		for _, p := range pivots {
			place[p.row] = int32(len(l.Pivots))
			product = l.field.Mul(product, p.inverse)
			if p.firstOfPair {
				l.pairs, product = append(l.pairs, place[p.row]), l.field.Neg(product)
			}
			l.Pivots, l.inverses = append(l.Pivots, f.Order[p.row]), append(l.inverses, p.inverse)
		}
	}
	l.Determinant = l.field.Inverse(product)

	l.workSize = len(l.Pivots)
	for k, s := range l.subtrees {
		own := make([]bool, len(f.Order))
		for _, node := range subtrees[k] {
			for _, p := range f.pivots[node] {
				own[p.row] = true
			}
		}
		l.workSize = s.renumber(place, l.workSize, func(row int32) bool { return own[row] })
		l.Entries += len(s.values)
	}
	l.workSize = l.top.renumber(place, l.workSize, func(int32) bool { return true })
	l.Entries += len(l.top.values)
}

// NewVector returns a vector for [LDL.Solve], with scratch space after its
// entries for the pivots.
func (l *frontalLDL) NewVector() []uint64 { return make([]uint64, l.workSize) }

// Solve replaces the plain residues of x by those of A⁻¹x.
func (l *frontalLDL) Solve(x []uint64) {
	clear(x[len(l.Pivots):])
	l.eachSubtree(func(s *sweep) { s.forward(l.field, x) })
	for _, s := range l.subtrees {
		s.addShared(l.field, x)
	}
	l.top.forward(l.field, x)

	for t, inverse := range l.inverses {
		x[t] = l.field.Mul(x[t], inverse)
	}
	for _, t := range l.pairs {
		x[t], x[t+1] = x[t+1], x[t]
	}

	clear(x[len(l.Pivots):])
	l.top.backward(l.field, x)
	l.eachSubtree(func(s *sweep) {
		s.copyShared(x)
		s.backward(l.field, x)
	})
}

func (l *frontalLDL) eachSubtree(do func(s *sweep)) {
	machine.InParallel(len(l.subtrees), l.Entries, func(from, to int) {
		for _, s := range l.subtrees[from:to] {
			do(s)
		}
	})
}
