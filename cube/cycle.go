package cube

import "slices"

// Cycle returns the vertices of a directed cycle in order, or nil if there is
// none. The cycle is a shortest one through its first vertex.
func (o *Orientation) Cycle() []Set {
	start := o.vertexOnCycle()
	if start < 0 {
		return nil
	}
	parent := slices.Repeat([]int{-1}, len(o.outmaps))
	for queue := []int{start}; parent[start] < 0; queue = queue[1:] {
		v := queue[0]
		for bit := range bitsOf(o.outmaps[v]) {
			if o.leads(v, bit) && parent[v^bit] < 0 {
				parent[v^bit], queue = v, append(queue, v^bit)
			}
		}
	}
	cycle := []Set{set(start)}
	for v := parent[start]; v != start; v = parent[v] {
		cycle = append(cycle, set(v))
	}
	slices.Reverse(cycle[1:])
	return cycle
}

// vertexOnCycle returns a vertex that a depth-first search meets again on its own path, or -1.
func (o *Orientation) vertexOnCycle() int {
	onPath, done := make([]bool, len(o.outmaps)), make([]bool, len(o.outmaps))
	found := -1
	var visit func(v int)
	visit = func(v int) {
		if found >= 0 || done[v] {
			return
		}
		if onPath[v] {
			found = v
			return
		}
		onPath[v] = true
		for bit := range bitsOf(o.outmaps[v]) {
			if o.leads(v, bit) {
				visit(v ^ bit)
			}
		}
		done[v] = true
	}
	for v := range o.outmaps {
		visit(v)
	}
	return found
}
