package sparse

import (
	"math"
	"slices"
)

// A vertex stands for itself and the vertices merged into it.
type vertex struct {
	// graph.links[at:at+length] holds the vertex's cliques, then its plain neighbours.
	at, cliques, length int32

	weight         int32 // how many vertices it stands for; 0 once merged or eliminated
	degree         int32 // an upper bound on the weight of its other neighbours
	pivot          int32 // the latest pivot that had it as a neighbour
	follower, last int32 // the chain of vertices merged into it
	sameHash       int32 // the next vertex in its hash bucket
	hash           uint32
}

// A clique is what an eliminated vertex leaves behind, and has its number.
type clique struct {
	from, to int   // its members are graph.members[from:to]
	weight   int32 // of its members; 0 once a larger clique covers it
	outside  int32 // the weight of its members that are not neighbours of pivot
	pivot    int32
}

type graph struct {
	vertices       []vertex
	cliques        []clique
	links, members []int32
	queue          rankQueue
	remaining      int32 // the weight still to eliminate
	steps          int   // links and vertices visited, for the watch

	buckets []int32
	seen    []int // seen[v] == stamp marks v
	stamp   int
}

func newGraph(start, index, omitted []int32) *graph {
	n := len(start) - 1
	g := &graph{
		vertices:  make([]vertex, n),
		cliques:   make([]clique, n),
		links:     make([]int32, 0, len(index)),
		members:   make([]int32, 0, len(index)),
		remaining: int32(n - len(omitted)),
		buckets:   slices.Repeat([]int32{None}, n),
		seen:      make([]int, n),
	}
	g.queue.Reset(n, n)
	for v := range g.vertices {
		g.vertices[v] = vertex{weight: 1, pivot: None, follower: None, last: int32(v)}
		g.cliques[v].pivot = None
	}
	for _, v := range omitted {
		g.vertices[v].weight = 0
	}
	for v := range int32(n) {
		if g.vertices[v].weight > 0 {
			g.addVertex(v, index[start[v]:start[v+1]])
		}
	}
	return g
}

func (g *graph) addVertex(v int32, neighbours []int32) {
	x := &g.vertices[v]
	x.at = int32(len(g.links))
	g.stamp++
	g.seen[v] = g.stamp
	for _, u := range neighbours {
		if g.seen[u] != g.stamp && g.vertices[u].weight > 0 {
			g.seen[u] = g.stamp
			g.links = append(g.links, u)
		}
	}
	x.length = int32(len(g.links)) - x.at
	x.degree = x.length
	g.queue.insert(v, x.degree)
}

func (g *graph) linksOf(x *vertex) []int32 { return g.links[x.at : x.at+x.length] }

// eliminate replaces the pivot by the clique of its neighbours.
func (g *graph) eliminate(pivot int32) {
	from := len(g.members)
	g.gatherNeighbours(pivot)
	members := g.members[from:]
	g.measureCliques(pivot, members)
	for _, v := range members {
		g.relink(pivot, v)
	}
	g.mergeTwins(members)

	g.remaining -= g.vertices[pivot].weight
	g.vertices[pivot].weight = 0
	kept, weight := members[:0], int32(0)
	for _, v := range members {
		w := g.vertices[v].weight
		if w > 0 {
			kept, weight = append(kept, v), weight+w
		}
	}
	for _, v := range kept {
		x := &g.vertices[v]
		x.degree = min(x.degree+weight, g.remaining) - x.weight
		g.queue.insert(v, meanFill(x, weight))
	}
	g.members = g.members[:from+len(kept)]
	g.cliques[pivot] = clique{from: from, to: len(g.members), weight: weight, pivot: None}
}

// meanFill ranks a member of a new clique, on the scale of a degree, by the edges
// that its elimination would add. Those within the clique are there already, and
// the vertices that it stands for share the rest (after Rothberg and Eisenstat).
func meanFill(x *vertex, clique int32) int32 {
	degree, joined := float64(x.degree), float64(min(clique-x.weight, x.degree))
	return int32(math.Sqrt((degree*degree - joined*joined) / math.Sqrt(float64(x.weight))))
}

// gatherNeighbours appends the pivot's neighbours to g.members, takes them off
// the queue and retires the pivot's cliques.
func (g *graph) gatherNeighbours(pivot int32) {
	p := &g.vertices[pivot]
	p.pivot = pivot
	gather := func(list []int32) {
		for _, v := range list {
			x := &g.vertices[v]
			if x.weight > 0 && x.pivot != pivot {
				x.pivot = pivot
				g.queue.Remove(v)
				g.members = append(g.members, v)
			}
		}
	}
	links := g.linksOf(p)
	for _, e := range links[:p.cliques] {
		c := &g.cliques[e]
		if c.weight > 0 {
			gather(g.members[c.from:c.to])
			c.weight = 0
		}
	}
	gather(links[p.cliques:])
}

// measureCliques sets outside for every clique that meets the new one.
func (g *graph) measureCliques(pivot int32, members []int32) {
	for _, v := range members {
		x := &g.vertices[v]
		for _, e := range g.links[x.at : x.at+x.cliques] {
			c := &g.cliques[e]
			if c.pivot != pivot {
				c.pivot, c.outside = pivot, c.weight
			}
			c.outside -= x.weight
		}
	}
}

// relink drops the links of v that the new clique covers and adds that clique.
// It leaves in degree the weight of the neighbours outside the new clique.
func (g *graph) relink(pivot, v int32) {
	x := &g.vertices[v]
	links := g.linksOf(x)
	const stepsPerVertex = 10 // its visits by all the passes of one elimination
	g.steps += stepsPerVertex + len(links)
	kept, degree, hash := int32(0), 0, uint32(0)
	for _, e := range links[:x.cliques] {
		c := &g.cliques[e]
		if c.outside > 0 {
			links[kept] = e
			kept, degree, hash = kept+1, degree+int(c.outside), hash+uint32(e)
		} else {
			c.weight = 0
		}
	}
	cliques := kept
	for _, u := range links[x.cliques:] {
		y := &g.vertices[u]
		if y.weight > 0 && y.pivot != pivot {
			links[kept] = u
			kept, degree, hash = kept+1, degree+int(y.weight), hash+uint32(u)
		}
	}
	if kept == 0 {
		g.merge(pivot, v) // v causes no fill of its own, so it goes with the pivot
		return
	}
	// There is room: v has lost its link to the pivot or to one of the pivot's cliques.
	links[kept] = links[cliques]
	links[cliques] = links[0]
	links[0] = pivot
	x.cliques, x.length = cliques+1, kept+1
	x.degree = int32(min(int(x.degree), degree))
	x.hash = hash % uint32(len(g.buckets))
	x.sameHash, g.buckets[x.hash] = g.buckets[x.hash], v
}

// mergeTwins merges the members that have the same links.
func (g *graph) mergeTwins(members []int32) {
	for _, member := range members {
		if g.vertices[member].weight == 0 {
			continue
		}
		bucket := &g.buckets[g.vertices[member].hash]
		for v := *bucket; v != None; v = g.vertices[v].sameHash {
			x := &g.vertices[v]
			if x.weight > 0 && x.sameHash != None {
				g.mergeTwinsOf(v)
			}
		}
		*bucket = None
	}
}

func (g *graph) mergeTwinsOf(v int32) {
	x := &g.vertices[v]
	g.stamp++
	for _, link := range g.linksOf(x) {
		g.seen[link] = g.stamp
	}
	isUnseen := func(link int32) bool { return g.seen[link] != g.stamp }
	for u := x.sameHash; u != None; u = g.vertices[u].sameHash {
		y := &g.vertices[u]
		if y.weight > 0 && y.length == x.length && y.cliques == x.cliques && !slices.ContainsFunc(g.linksOf(y), isUnseen) {
			g.merge(v, u)
		}
	}
}

// merge makes v stand for u as well.
func (g *graph) merge(v, u int32) {
	x, y := &g.vertices[v], &g.vertices[u]
	x.weight, y.weight = x.weight+y.weight, 0
	g.vertices[x.last].follower = u
	x.last = y.last
}

// A rankQueue sorts the vertices by rank: their degree, or less if they promise less fill.
type rankQueue struct {
	Buckets
	lowest int // no bucket below this one has a vertex
}

func (q *rankQueue) insert(v, rank int32) {
	q.Insert(v, rank)
	q.lowest = min(q.lowest, int(rank))
}

// popLowest removes a vertex of least rank. The queue must not be empty.
func (q *rankQueue) popLowest() int32 {
	for q.First(q.lowest) == None {
		q.lowest++
	}
	v := q.First(q.lowest)
	q.Remove(v)
	return v
}
