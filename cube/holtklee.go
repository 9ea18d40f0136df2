// By Menger's theorem the number of disjoint paths is that of a maximum flow in
// which each vertex carries at most one unit. Each face gets such a flow, found
// by augmenting paths: a new path may take an edge of an old one backwards, which
// sends that one elsewhere.

package cube

import (
	"context"
	"errors"
	"math/bits"
)

// HoltKlee tests the Holt-Klee condition of a USO: every face of dimension k
// has k directed paths from its source to its sink that share no other vertex.
// It returns a face of least dimension that has fewer, and their number, or nil
// if the condition holds. It fails if o is no USO. The time is O(4ⁿn²).
func (o *Orientation) HoltKlee(ctx context.Context) (face *Face, paths int, err error) {
	if o.Dimension() < 0 {
		return nil, 0, errNoOrientation
	}
	bad, _ := o.BadFace()
	if bad != nil {
		return nil, 0, errors.New("the Holt-Klee condition is defined only for a unique sink orientation")
	}
	size := len(o.outmaps)
	f := flow{outmaps: o.outmaps, carried: make([]int, size), entered: make([]int, size), left: make([]int, size)}
	// Every USO of a square or less has its paths.
	for k := 3; k <= o.Dimension(); k++ {
		for span := range size {
			if bits.OnesCount(uint(span)) != k {
				continue
			}
			if ctx.Err() != nil {
				return nil, 0, context.Cause(ctx)
			}
			for base := range subsets((size - 1) &^ span) {
				paths := f.disjointPaths(base, span)
				if paths < k {
					return &Face{Base: set(base), Span: set(span)}, paths, nil
				}
			}
		}
	}
	return nil, 0, nil
}

// A flow counts disjoint paths by augmentation. Each vertex has an entrance and
// an exit, with room for one path between them.
type flow struct {
	outmaps       []int
	span, sink    int
	carried       []int // for each vertex, the directions of its edges that carry a path
	entered, left []int // the last search that reached its entrance, and its exit
	search        int
}

func (f *flow) disjointPaths(base, span int) int {
	source := 0
	f.span = span
	for v := range subsets(span) {
		v |= base
		f.carried[v] = 0
		switch f.outmaps[v] & span {
		case 0:
			f.sink = v
		case span:
			source = v
		}
	}
	for paths := 0; ; paths++ {
		f.search++
		if !f.leave(source) {
			return paths
		}
	}
}

// leave looks for an augmenting path from v's exit, and applies it.
func (f *flow) leave(v int) bool {
	if f.left[v] == f.search {
		return false
	}
	f.left[v] = f.search
	free := f.outmaps[v] & f.span &^ f.carried[v]
	closer := free & (v ^ f.sink) // tried first, which keeps most searches short
	for _, edges := range [...]int{closer, free &^ closer} {
		for ; edges != 0; edges &= edges - 1 {
			bit := edges & -edges
			if f.enter(v ^ bit) {
				f.toggle(v, bit)
				return true
			}
		}
	}
	return f.arrival(v) != 0 && f.enter(v)
}

// enter is leave for v's entrance.
func (f *flow) enter(v int) bool {
	if v == f.sink {
		return true
	}
	if f.entered[v] == f.search {
		return false
	}
	f.entered[v] = f.search
	bit := f.arrival(v)
	if bit == 0 {
		return f.leave(v)
	}
	// The vertex is taken: send the path that holds it elsewhere.
	if !f.leave(v ^ bit) {
		return false
	}
	f.toggle(v, bit)
	return true
}

// arrival returns the direction from which a path reaches v, or 0.
func (f *flow) arrival(v int) int { return f.carried[v] &^ f.outmaps[v] }

func (f *flow) toggle(v, bit int) {
	f.carried[v] ^= bit
	f.carried[v^bit] ^= bit
}
