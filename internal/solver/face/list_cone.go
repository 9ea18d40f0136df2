// This is the double description method of Motzkin, Raiffa, Thompson and Thrall.
//
// At a vertex, the slacks s of d independent tight sides are coordinates of the face. With one
// more coordinate t, the face is the section t = 1 of a cone, whose extreme rays are the face's
// vertices (t > 0) and rays (t = 0). The cone lies in the orthant t, s ≥ 0, whose extreme rays
// are the unit vectors, and the other sides cut that down one at a time. A cut drops the
// rays on its wrong side, and adds one wherever it crosses an edge from a dropped ray to a kept one.
//
// Two rays span an edge if no third is tight on all the sides that they share. That test needs no
// arithmetic and no basis, so degeneracy costs nothing. Pivoting would meet a vertex of the
// 7×7 assignment problem in thousands of bases.

package face

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// About what the parts of the work take, in nanoseconds and bytes.
const (
	wordTime, solveTimePerEntry = 1, 200
	numberBytes                 = 16
)

// A coneRay has the coordinates t and s, and is tight on some of the sides so far. The last side is t ≥ 0.
type coneRay struct {
	coordinates dense
	tight       bitset
}

// describe lists the vertices and rays of l.p that no sample has found. The origin is a vertex.
func (l *lister) describe(ctx context.Context, dimension int) error {
	setUp := len(l.sides)*l.sampleTime()/2 + dimension*(len(l.p.bounds)+len(l.p.a.Index))*solveTimePerEntry
	held := numberBytes * dimension * (len(l.p.bounds) + len(l.sides))
	if err := l.pace(ctx, setUp, held); err != nil {
		return err
	}
	facets, err := l.facets(ctx)
	if err != nil {
		return err
	}
	edges, axes, err := l.coordinates(ctx, facets)
	if err != nil {
		return err
	}
	rays := orthant(append([]int{len(facets)}, axes...), len(facets)+1)
	rayBytes := numberBytes*(dimension+4) + len(facets)/8
	for _, c := range l.cuts(facets, edges, axes) {
		rays, err = c.apply(rays, func(work, rays int) error { return l.pace(ctx, work, held+rays*rayBytes) })
		if err != nil {
			return err
		}
	}
	slices.SortFunc(rays, func(a, b coneRay) int {
		return cmp.Or(b.coordinates[0].Sign()-a.coordinates[0].Sign(), strings.Compare(a.tight.key(), b.tight.key()))
	})
	for some := range slices.Chunk(rays, batchSize) {
		batch := make([]*found, len(some))
		for t, r := range some {
			move := make(dense, len(l.p.bounds))
			for i, edge := range edges {
				move.addMultiple(r.coordinates[1+i], edge)
			}
			batch[t] = &found{Vertex, rational.VectorOf(move)}
			if r.coordinates[0].IsZero() {
				batch[t].kind = Ray
			}
		}
		if err := l.list(ctx, batch); err != nil {
			return err
		}
	}
	return nil
}

// facets returns the sides without those that the others imply, such as the upper bounds of an
// assignment problem. Those would add many rays on the way, and hide the edges.
func (l *lister) facets(ctx context.Context) (facets []side, err error) {
	without := map[int]model.Bounds{}
	for _, s := range l.sides {
		lp := farthest(s.entry, s.outward)
		lp.bounds = without
		before := l.p.boundsIn(lp, s.entry)
		without[s.entry] = model.Bounds{Lower: before.Lower}
		if s.outward == Down {
			without[s.entry] = model.Bounds{Upper: before.Upper}
		}
		best, err := l.p.maximize(ctx, lp)
		if err != nil {
			return nil, err
		}
		if !best.reach.Finite || best.reach.Value.Cmp(s.outward.room(before).Value) > 0 {
			facets, without[s.entry] = append(facets, s), before
		}
	}
	return facets, nil
}

// coordinates chooses the sides whose slacks are the coordinates. For each, an edge says
// how all entries move if that slack grows by 1 and the others stay 0.
func (l *lister) coordinates(ctx context.Context, facets []side) (edges []dense, axes []int, err error) {
	p, n := l.p, l.p.a.Columns()
	columns := sparse.Where(n, func(j int) bool { return !p.bounds[j].IsFixed() })
	equations := sparse.Where(p.a.Rows, func(i int) bool { return p.bounds[n+i].IsFixed() })
	rows := p.a.Transpose()
	err = padic.WithKernel(ctx, rows.Select(columns, equations), func(k *padic.Kernel) error {
		edges = make([]dense, len(k.Free))
		for i, u := range k.Free {
			move, err := k.Vector(ctx, u)
			if err == nil {
				move = vectors.Scatter(move, columns, n)
				edges[i], err = numbers(ctx, vectors.Concat(move, padic.Apply(rows, move)))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	for i := 0; i < len(edges) && err == nil; i++ {
		axis := slices.IndexFunc(facets, func(s side) bool {
			return s.outward.isBlocked(p.bounds[s.entry]) && !edges[i][s.entry].IsZero()
		})
		s, work := facets[axis], 0
		edges[i].divide(edges[i][s.entry].Mul((-s.outward).sign()))
		for other, edge := range edges {
			if other != i && !edge[s.entry].IsZero() {
				edge.addMultiple(edge[s.entry].Mul(s.outward.sign()), edges[i])
				work += edge.cost()
			}
		}
		axes, err = append(axes, axis), l.pace(ctx, work, 0)
	}
	return edges, axes, err
}

// orthant returns the unit vectors, given the side that each coordinate is the slack of.
func orthant(axes []int, sides int) []coneRay {
	rays := make([]coneRay, len(axes))
	for i := range rays {
		rays[i] = coneRay{make(dense, len(axes)), newBitset(sides)}
		rays[i].coordinates[i] = rational.Int(1)
		for other, side := range axes {
			if other != i {
				rays[i].tight.add(side)
			}
		}
	}
	return rays
}

// cuts returns the other sides in lexicographic order. Those through the origin then come
// first, and none comes before one that is plainly stronger. That keeps the cones on the way small.
func (l *lister) cuts(facets []side, edges []dense, axes []int) (cuts []cut) {
	for k, place := range sparse.Places(axes, len(facets)) {
		if place != sparse.None {
			continue
		}
		s := facets[k]
		form := dense{s.outward.room(l.p.bounds[s.entry]).Value}
		for _, edge := range edges {
			form = append(form, edge[s.entry].Mul((-s.outward).sign()))
		}
		form.normalize()
		cuts = append(cuts, cut{k, form})
	}
	slices.SortStableFunc(cuts, func(a, b cut) int { return slices.CompareFunc(a.form, b.form, rational.Number.Cmp) })
	return cuts
}
