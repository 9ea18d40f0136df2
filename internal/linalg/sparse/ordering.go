// MERGED: Package ordering finds elimination orders that keep sparse factors sparse.
//
// The method is the approximate minimum degree of Amestoy, Davis and Duff.
// Eliminating a vertex joins its neighbours in a clique. The clique is kept as
// a list of members and not as edges, so the graph never grows. Vertices that
// come to have the same neighbours are merged and eliminated together, and a
// degree is bounded from above, which is far cheaper than counting it. The
// next vertex is the one whose degree promises the least new edges.

package sparse

import (
	"cmp"
	"math"
	"slices"
)

const none = -1

// A Watch is asked now and then whether an ordering should go on. It is told the
// rough nanoseconds of the work since the last time, and the least multiplications
// that a Cholesky factorisation in this order will take. Nil always goes on.
type Watch func(spent int, factorWork float64) (goOn bool)

// minimumDegree orders the vertices of a graph in which v has the neighbours
// index[start[v]:start[v+1]]. Each edge must be listed from both of its ends;
// loops and repeats are ignored. Element k of the result is the vertex to
// eliminate k-th. Vertices of very high degree come last.
//
// It reports false if it has given up.
func minimumDegree(start, index []int32, watch Watch) ([]int32, bool) {
	const worthPeeling = 30 // steps saved, for each edge
	order, saved := slightVertices(start, index)
	if saved <= worthPeeling*len(index) {
		return orderGreedily(start, index, watch)
	}
	start, index, old := withoutSlight(start, index, order)
	rest, ok := orderGreedily(start, index, watch)
	if !ok {
		return nil, false
	}
	for _, v := range rest {
		order = append(order, old[v])
	}
	return order, true
}

func orderGreedily(start, index []int32, watch Watch) ([]int32, bool) {
	const stepTime, stepsBetweenLooks = 4, 20_000
	n := len(start) - 1
	if n <= 0 {
		return nil, true
	}
	dense := denseVertices(start)
	g := newGraph(start, index, dense)
	order, work := make([]int32, 0, n), 0.0
	for g.remaining > 0 {
		pivot := g.queue.popLowest()
		g.eliminate(pivot)
		clique := float64(g.cliques[pivot].weight)
		for v := pivot; v != none; v = g.vertices[v].follower {
			order = append(order, v)
			work += clique * clique / 2
		}
		if watch == nil || g.steps < stepsBetweenLooks && g.remaining > 0 {
			continue
		}
		if !watch(stepTime*g.steps, work+clique*clique*clique/6) {
			return nil, false
		}
		g.steps = 0
	}
	return append(order, dense...), true
}

// denseVertices lists, by rising degree, the vertices that would be in nearly
// every clique and so make the ordering take quadratic time.
func denseVertices(start []int32) []int32 {
	n := int32(len(start) - 1)
	// A hub is far above the mean degree, though in a large graph it meets only a small part.
	const leastHub, hubInMeans = 500, 100
	limit := max(16, int32(min(10*math.Sqrt(float64(n)), max(leastHub, hubInMeans*float64(start[n])/float64(n)))))
	degree := func(v int32) int32 { return start[v+1] - start[v] }
	var dense []int32
	for v := range n {
		if degree(v) > limit {
			dense = append(dense, v)
		}
	}
	slices.SortStableFunc(dense, func(u, v int32) int { return cmp.Compare(degree(u), degree(v)) })
	return dense
}
