// The multifrontal method factors a sparse symmetric matrix modulo the prime as
// LDLᵀ. The matrix may be indefinite or singular, as KKT matrices are.
//
// Eliminating a column subtracts a matrix of rank one from the rows and columns
// that it touches. Scattering that update over a sparse matrix is slow. But no
// entry has to be up to date until its own column is eliminated, so the updates
// can wait, and be summed in small dense matrices.
//
// Take four columns, where 1 and 2 each touch 3 and 4 but not each other. Column
// 1 is eliminated in a dense matrix over the rows 1, 3 and 4, its front, and
// leaves an update of order two on 3 and 4. Column 2 does the same in a front of
// its own. The front of 3 and 4 is then their own entries plus the two updates.
// In general the updates travel up the elimination tree (see package sparse),
// and adjacent columns with nearly the same rows, a supernode, share one front.
//
// So each supernode in turn, children first, goes through these steps:
//
//  1. Its front sums its own entries and what its children left over
//     (multifrontal_front.go).
//  2. Its own columns are then complete, and are eliminated by dense products
//     (multifrontal_eliminate.go). What remains is left for its parent.
//  3. Its columns of L are stored for solving (multifrontal_sweep.go).
//
// Modulo a prime every non-zero pivot is as good as another, but a zero on the
// diagonal is common. Two such columns that meet in a non-zero form a pivot of
// order two, and the ordering keeps likely partners together
// (multifrontal_analysis.go). A column that finds no partner in its front is
// delayed to the parent's, unless it depends on other columns
// (multifrontal_front.go).
//
// Lifting solves with the factor thousands of times, so it is stored for that.
// A few adjacent columns of L, as a matrix of their own, have the inverse I - P,
// where P has the same pattern. With these panels P, the forward and the backward
// sweep are each a series of dense products that read memory in one stream.
// Disjoint subtrees are factored and swept side by side (multifrontal_subtrees.go).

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
	// pivots lists the rows of that part. Vectors have an entry for each.
	pivots []int32

	// determinant is that of the part, in Montgomery form.
	determinant uint64

	// entries is the number of products in one sweep.
	entries int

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

// factor factors the analysed matrix.
func (a *frontalAnalysis) factor(ctx context.Context, field *field) (*frontalLDL, error) {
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
			place[p.row] = int32(len(l.pivots))
			product = l.field.Mul(product, p.inverse)
			if p.firstOfPair {
				l.pairs, product = append(l.pairs, place[p.row]), l.field.Neg(product)
			}
			l.pivots, l.inverses = append(l.pivots, f.Order[p.row]), append(l.inverses, p.inverse)
		}
	}
	l.determinant = l.field.Inverse(product)

	l.workSize = len(l.pivots)
	for k, s := range l.subtrees {
		own := make([]bool, len(f.Order))
		for _, node := range subtrees[k] {
			for _, p := range f.pivots[node] {
				own[p.row] = true
			}
		}
		l.workSize = s.renumber(place, l.workSize, func(row int32) bool { return own[row] })
		l.entries += len(s.values)
	}
	l.workSize = l.top.renumber(place, l.workSize, func(int32) bool { return true })
	l.entries += len(l.top.values)
}

// newVector returns a vector for solve, with scratch space after its
// entries for the pivots.
func (l *frontalLDL) newVector() []uint64 { return make([]uint64, l.workSize) }

// solve replaces the plain residues of x by those of A⁻¹x.
func (l *frontalLDL) solve(x []uint64) {
	clear(x[len(l.pivots):])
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

	clear(x[len(l.pivots):])
	l.top.backward(l.field, x)
	l.eachSubtree(func(s *sweep) {
		s.copyShared(x)
		s.backward(l.field, x)
	})
}

func (l *frontalLDL) eachSubtree(do func(s *sweep)) {
	machine.InParallel(len(l.subtrees), l.entries, func(from, to int) {
		for _, s := range l.subtrees[from:to] {
			do(s)
		}
	})
}
