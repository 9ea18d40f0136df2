// The order of elimination decides how sparse a factor stays. Take a matrix whose
// first row and column are full, and which is otherwise diagonal. Eliminating
// that column first fills the whole matrix, and eliminating it last fills nothing.
//
// In the graph that has an edge for each entry beside the diagonal, eliminating a
// vertex joins all its neighbours in a clique, and each new edge is a new entry of
// the factor. The best order is NP-hard to find, so the minimum degree method is
// greedy: it always takes a vertex with few neighbours. This is the approximate
// variant of Amestoy, Davis and Duff (ordering_graph.go), which is quick for three
// reasons:
//
//   - A clique is kept as a list of members and not as edges, so the graph never
//     grows. The literature calls it an element of the quotient graph.
//   - Vertices that come to have the same neighbours are merged into a
//     supervariable, and eliminated together.
//   - A degree is bounded from above by adding up the parts of a vertex's cliques
//     that lie outside the newest one, which is far cheaper than counting it.
//
// The next vertex is the one whose degree promises the fewest new edges. Two kinds
// would make the search slow, and are settled beforehand. Those of very high degree
// go last, and those of low degree among such neighbours go first.

package sparse

import (
	"cmp"
	"math"
	"slices"
)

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
	const worthPeeling = 30 // steps saved for each edge, which repay copying the graph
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
	const (
		stepTime          = 4      // nanoseconds
		stepsBetweenLooks = 20_000 // so that the watch is asked about ten times in a millisecond
	)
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
		for v := pivot; v != None; v = g.vertices[v].follower {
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
	const (
		leastDense, denseInRoots = 16, 10   // the usual rule: more neighbours than 16, and than 10√n
		leastHub, hubInMeans     = 500, 100 // a hub is far above the mean degree, though in a large graph it meets only a small part
	)
	hub := max(leastHub, hubInMeans*float64(start[n])/float64(n))
	limit := max(leastDense, int32(min(denseInRoots*math.Sqrt(float64(n)), hub)))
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

const (
	// A vertex is slight if it has at most slightDegree neighbours, and each of
	// them has hubRatio times as many. It then adds few edges, and only between
	// vertices that come late anyway.
	slightDegree, hubRatio = 24, 8
)

// slightVertices lists vertices that any order by degree would take before their
// neighbours. No two are adjacent, so all can go at once. One at a time, each
// would cost a pass over the long lists of its neighbours.
func slightVertices(start, index []int32) (slight []int32, saved int) {
	degree := func(v int32) int32 { return start[v+1] - start[v] }
	for v := range int32(len(start) - 1) {
		if degree(v) > slightDegree {
			continue
		}
		passes := 0
		isRival := func(u int32) bool {
			passes += int(degree(u))
			return u != v && degree(u) < hubRatio*degree(v)
		}
		if !slices.ContainsFunc(index[start[v]:start[v+1]], isRival) {
			slight, saved = append(slight, v), saved+passes
		}
	}
	return slight, saved
}

// withoutSlight returns the graph that eliminating the slight vertices leaves, and
// the old number of each of its vertices.
func withoutSlight(start, index, slight []int32) (newStart, newIndex, old []int32) {
	number := make([]int32, len(start)-1)
	for _, v := range slight {
		number[v] = None
	}
	for v := range number {
		if number[v] != None {
			number[v], old = int32(len(old)), append(old, int32(v))
		}
	}
	seen := slices.Repeat([]int32{None}, len(old))
	newStart, newIndex = make([]int32, 1, len(old)+1), make([]int32, 0, len(index))
	for _, v := range old {
		seen[number[v]] = v
		for t := start[v]; t < start[v+1]; t++ {
			u := index[t]
			reached := index[t : t+1]
			if number[u] == None {
				reached = index[start[u]:start[u+1]]
			}
			for _, w := range reached {
				if number[w] != None && seen[number[w]] != v {
					seen[number[w]], newIndex = v, append(newIndex, number[w])
				}
			}
		}
		newStart = append(newStart, int32(len(newIndex)))
	}
	return newStart, newIndex, old
}
