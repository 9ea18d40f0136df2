package seesaw

import (
	"fmt"

	"github.com/uso-exact/uso/cube"
)

// leastIndex meets no vertex of a USO twice: it leaves a facet across the last
// direction only from the facet's sink, and so never comes back.
func (s *search) leastIndex(start cube.Set) (visit, error) {
	return s.iterate(start, ErrNotUSO, func(v visit) cube.Set { return v.vertex.Flip(v.outmap.Min()) })
}

// iterate follows next to a sink. Brent's method notices a loop in constant
// memory, by keeping the vertex of every step that is a power of two.
func (s *search) iterate(vertex cube.Set, onLoop error, next func(visit) cube.Set) (visit, error) {
	var kept cube.Set
	for step := 1; ; step++ {
		v, err := s.evaluate(vertex)
		if err != nil || v.outmap.IsEmpty() {
			return v, err
		}
		if step&(step-1) == 0 {
			kept = vertex
		}
		if vertex = next(v); vertex == kept {
			return visit{}, fmt.Errorf("%w: the walk returns to vertex %v", onLoop, vertex)
		}
	}
}
