// A face is the convex hull of its vertices, plus any sum of its rays and lines.
//
// The lines are a kernel, and without them the face is pointed. Two methods then list it
// side by side. The double description (list_cone.go) finds everything, however degenerate,
// but shows nothing until its end, which a large face never reaches. So the work
// that it does is matched by samples (list_samples.go): the optima of LPs with random objectives, each of which is a
// vertex or a ray. A small face needs no samples, and a huge one is listed by them alone.
//
// The work is counted and not timed, the objectives are seeded, and a random
// objective has one optimum. So the order depends on nothing but the face.

package face

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Kind is a vertex, a ray or a line.
type Kind string

// The kinds.
const (
	Vertex Kind = "vertex"
	Ray    Kind = "ray"
	Line   Kind = "line"
)

// A Generator has a value for each variable of a face.
type Generator struct {
	Kind   Kind
	Values rational.Vector
}

// batchSize is how many generators are worked out side by side.
const batchSize = 32

// A side is a finite bound of an entry that is not fixed.
type side struct {
	entry   int
	outward Direction
}

// A lister is one call of List.
type lister struct {
	yield     func([]Generator) error
	variables []int           // of the face, one for each column of p
	origin    rational.Vector // of p, in all variables of the face
	p         *polyhedron     // the pointed face
	sides     []side
	section   *padic.Factors // nil if there are no lines
	isListed  map[string]bool

	rays          *polyhedron // those of p up to a total slack of 1; nil until they are needed
	hasRays       bool
	samples, work int // so far
}

// List gives yield every vertex, ray and line of the face once, a few at a time, until
// that returns an error. One vertex comes first, and then the lines. Vertices and rays are
// orthogonal to the lines.
func (h *Hull) List(ctx context.Context, yield func([]Generator) error) error {
	l := &lister{yield: yield, origin: vectors.Slice(h.Point, 0, h.forms.Rows), isListed: map[string]bool{}}
	a, bounds, variables := h.moves()
	l.variables = variables
	lines, err := l.removeLines(ctx, a, bounds)
	if err != nil {
		return err
	}
	l.p = newPolyhedron(a, bounds)
	for k, b := range bounds {
		for _, d := range [...]Direction{Down, Up} {
			if !b.IsFixed() && d.ahead(b).Finite {
				l.sides = append(l.sides, side{k, d})
			}
		}
	}
	if err := l.startAtVertex(ctx); err != nil {
		return err
	}
	for first := 0; first < lines.Columns(); first += batchSize {
		var batch []Generator
		for k := first; k < min(first+batchSize, lines.Columns()); k++ {
			batch = append(batch, Generator{Line, rational.VectorOf(lines.DenseColumn(k))})
		}
		if err := yield(batch); err != nil {
			return err
		}
	}
	if h.Dimension == lines.Columns() {
		return nil
	}
	return l.describe(ctx, h.Dimension-lines.Columns())
}

// removeLines returns the lines, one to a column, and fixes one variable for each of them.
func (l *lister) removeLines(ctx context.Context, a *padic.Sparse, bounds []model.Bounds) (lines *padic.Sparse, err error) {
	n := l.origin.Len()
	free := sparse.Where(a.Columns(), func(j int) bool { return !bounds[j].Lower.Finite && !bounds[j].Upper.Finite })
	var fixed []int
	err = padic.WithKernel(ctx, a.SelectRows(sparse.All(a.Rows), free), func(k *padic.Kernel) error {
		lines, fixed = sparse.New[rational.Number](n, len(k.Free), 0), sparse.Gather(free, k.Free)
		for _, u := range k.Free {
			line, err := k.Vector(ctx, u)
			if err != nil {
				return err
			}
			for t := range line.Num {
				if line.Num[t].Sign() != 0 {
					lines.Add(l.variables[free[t]], line.At(t).Neg())
				}
			}
			lines.EndColumn()
		}
		return nil
	})
	if err != nil || len(fixed) == 0 {
		return lines, err
	}
	for _, j := range fixed {
		bounds[j] = atZero()
	}
	// The projection x of v along the lines L solves x - Ly = v and Lᵀx = 0.
	system := optimum.NewMatrices(lines.Transpose(), diagonal(n, rational.Int(1)))
	l.section, err = padic.Factor(ctx, system.Coupling(sparse.All(n), sparse.All(len(fixed))))
	return lines, err
}

// startAtVertex lists the first sample, and makes it the origin.
func (l *lister) startAtVertex(ctx context.Context) (err error) {
	first := &found{kind: Vertex, move: rational.NewVector(len(l.p.bounds))}
	for isVertex := len(l.sides) == 0; !isVertex; l.samples++ {
		if first, err = l.sample(ctx, Vertex, l.samples); err != nil {
			return err
		}
		isVertex = first != nil
	}
	if err := l.list(ctx, []*found{first}); err != nil {
		return err
	}
	values, err := numbers(ctx, first.move)
	if err == nil {
		l.origin = vectors.Reduced(ctx, vectors.Sum(l.origin, l.widened(first.move)))
		l.p = newPolyhedron(l.p.a, movesFrom(values, l.p.bounds))
	}
	return err
}

// widened returns a move over l.p in the variables of the face.
func (l *lister) widened(move rational.Vector) rational.Vector {
	return vectors.Scatter(vectors.Slice(move, 0, len(l.variables)), l.variables, l.origin.Len())
}

// A found is a vertex or a ray of l.p.
type found struct {
	kind Kind
	move rational.Vector // of every entry
}

// identify returns a key that says which sides are tight, which no other vertex or ray shares.
func (l *lister) identify(f *found) string {
	tight := newBitset(len(l.sides))
	for bit, s := range l.sides {
		bound := s.outward.ahead(l.p.bounds[s.entry])
		if f.kind == Ray {
			bound.Value = rational.Number{}
		}
		if IsTight(f.move, s.entry, bound) {
			tight.add(bit)
		}
	}
	return string(f.kind) + tight.key()
}

// list passes on those of a batch that are new.
func (l *lister) list(ctx context.Context, batch []*found) error {
	batch = slices.DeleteFunc(batch, func(f *found) bool {
		if f == nil {
			return true
		}
		key := l.identify(f)
		isOld := l.isListed[key]
		l.isListed[key] = true
		return isOld
	})
	generators := make([]Generator, len(batch))
	for t, f := range batch {
		values := l.widened(f.move)
		if f.kind == Vertex {
			values = vectors.Sum(l.origin, values)
		}
		if l.section != nil {
			projected, err := l.section.Solve(ctx, vectors.Scatter(values, sparse.All(values.Len()), l.section.Rank()))
			if err != nil {
				return err
			}
			values = vectors.Slice(projected, 0, values.Len())
		}
		generators[t] = Generator{f.kind, values}
	}
	return l.yield(generators)
}
