package cube

import (
	"iter"
	"math/bits"
)

// A Face is the subcube that the directions Span span at the vertex Base,
// which has none of them.
type Face struct {
	Base, Span Set
}

// BadFace returns a face of least dimension that has no sink or two, and those
// sinks. It returns nil if o is a USO. If the face is an edge, its ends
// disagree about it. The time is O(3ⁿ).
func (o *Orientation) BadFace() (face *Face, sinks []Set) {
	s := faceSearch{outmaps: o.outmaps, limit: o.Dimension() + 1, sinks: make([][]int, o.Dimension()+1)}
	for k := range s.sinks {
		s.sinks[k] = make([]int, len(o.outmaps)>>k)
	}
	for v := range o.outmaps {
		s.sinks[0][v] = v
	}
	s.extend(0, 0)
	if s.bad == nil {
		return nil, nil
	}
	base, span := int(s.bad.Base.low), int(s.bad.Span.low)
	for v := range subsets(span) {
		if o.outmaps[base|v]&span == 0 {
			sinks = append(sinks, set(base|v))
		}
	}
	return s.bad, sinks
}

// A faceSearch finds the sink of each face from those of two opposite facets:
// exactly one of them must have the edge between the facets incoming.
type faceSearch struct {
	outmaps []int
	sinks   [][]int // sinks[k] has those of all faces with the current span of k directions
	bad     *Face
	limit   int // the dimension of bad
}

// extend checks the spans that add higher directions to this one of k directions.
func (s *faceSearch) extend(span, k int) {
	for d := bits.Len(uint(span)); 1<<d < len(s.outmaps) && k+1 < s.limit; d++ {
		if s.join(span, k, d) {
			s.extend(span|1<<d, k+1)
		}
	}
}

// join fills sinks[k+1] for the span with d added, and reports whether all its faces are good.
func (s *faceSearch) join(span, k, d int) bool {
	// Faces are indexed by the directions outside the span, and all k of its own are below d.
	step := 1 << (d - k)
	for i := range s.sinks[k+1] {
		facet := i&(step-1) | i&^(step-1)<<1
		sink, other := s.sinks[k][facet], s.sinks[k][facet+step]
		if (s.outmaps[sink]^s.outmaps[other])>>d&1 == 0 {
			s.bad, s.limit = &Face{Base: set(sink &^ span), Span: set(span | 1<<d)}, k+1
			return false
		}
		if s.outmaps[sink]>>d&1 != 0 {
			sink = other
		}
		s.sinks[k+1][i] = sink
	}
	return true
}

// subsets yields the subsets of a mask in increasing order.
func subsets(mask int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for v := 0; yield(v) && v != mask; {
			v = (v - mask) & mask
		}
	}
}

// bitsOf yields each set bit of a mask.
func bitsOf(mask int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for mask != 0 && yield(mask&-mask) {
			mask &= mask - 1
		}
	}
}
