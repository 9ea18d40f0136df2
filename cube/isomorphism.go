// A symmetry is fixed by the image of one vertex and a renaming of the directions.
// The search tries each possible image of one vertex, and mirrors both cubes so
// that these two become 0. It then renames the directions one by one, and backs up
// as soon as the face that they span differs from its image.

package cube

import (
	"context"
	"math/bits"
	"slices"
)

// A Symmetry of the cube renames each direction d to Directions[d], and then
// mirrors the cube in the directions Mirror.
type Symmetry struct {
	Directions []int
	Mirror     Set
}

// Apply returns the image of a vertex, which must be in the symmetry's cube.
func (s *Symmetry) Apply(vertex Set) Set {
	image := s.Mirror
	for d := range vertex.All() {
		image = image.Flip(s.Directions[d])
	}
	return image
}

// Isomorphism returns a symmetry that takes every arrow of a to one of b, or
// nil if there is none. For two orientations it fails only when ctx ends.
func Isomorphism(ctx context.Context, a, b *Orientation) (*Symmetry, error) {
	if a.Dimension() < 0 || b.Dimension() < 0 {
		return nil, errNoOrientation
	}
	degrees := a.outdegrees()
	if !slices.Equal(degrees, b.outdegrees()) {
		return nil, nil
	}
	// The rarer the anchor's outdegree, the fewer images it can have: in a USO, one.
	anchor := 0
	for v := range a.outmaps {
		if degrees[a.outdegree(v)] < degrees[a.outdegree(anchor)] {
			anchor = v
		}
	}
	m := matching{ctx: ctx, from: a.seenFrom(anchor), image: make([]int, len(a.outmaps))}
	for v := range b.outmaps {
		if b.outdegree(v) != a.outdegree(anchor) {
			continue
		}
		m.to = b.seenFrom(v)
		if m.extend(0) {
			s := &Symmetry{Directions: make([]int, a.Dimension()), Mirror: set(v ^ m.image[anchor])}
			for d := range s.Directions {
				s.Directions[d] = bits.TrailingZeros(uint(m.image[1<<d]))
			}
			return s, nil
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
	}
	return nil, nil
}

func (o *Orientation) outdegree(v int) int { return bits.OnesCount(uint(o.outmaps[v])) }

// outdegrees counts the vertices of each outdegree.
func (o *Orientation) outdegrees() []int {
	counts := make([]int, o.Dimension()+1)
	for v := range o.outmaps {
		counts[o.outdegree(v)]++
	}
	return counts
}

// A view is an orientation mirrored so that a chosen vertex becomes 0.
type view struct {
	outmaps []int
	marks   []uint64 // for each direction, a hash that no renaming of the others changes
}

func (o *Orientation) seenFrom(origin int) view {
	w := view{make([]int, len(o.outmaps)), make([]uint64, o.Dimension())}
	for v := range w.outmaps {
		outmap := o.outmaps[v^origin]
		w.outmaps[v] = outmap
		shape := bits.OnesCount(uint(v))<<16 | bits.OnesCount(uint(outmap))<<8 | bits.OnesCount(uint(v&outmap))
		for d := range w.marks {
			const oddMultiplier = 0x9e3779b97f4a7c15
			high, low := bits.Mul64(uint64(shape<<2|v>>d&1<<1|outmap>>d&1)*oddMultiplier, oddMultiplier)
			w.marks[d] += high ^ low
		}
	}
	return w
}

// A matching renames the directions of one view to those of another, by backtracking.
type matching struct {
	ctx      context.Context
	from, to view
	image    []int // of each set of the directions renamed so far
}

// extend tries every name for direction d, given those of the directions below.
func (m *matching) extend(d int) bool {
	if d == len(m.from.marks) {
		return true
	}
	half := 1 << d
	for name, mark := range m.to.marks {
		if mark != m.from.marks[d] || m.image[half-1]>>name&1 != 0 || m.ctx.Err() != nil {
			continue
		}
		for v := range half {
			m.image[half+v] = m.image[v] | 1<<name
		}
		if m.agrees(2*half-1) && m.extend(d+1) {
			return true
		}
	}
	return false
}

// agrees compares the face that the renamed directions span at 0 with its image.
func (m *matching) agrees(span int) bool {
	for v := range span + 1 {
		if m.image[m.from.outmaps[v]&span] != m.to.outmaps[m.image[v]]&m.image[span] {
			return false
		}
	}
	return true
}
