package face

import (
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

// raysAtOnce is how many rays are worked on between two looks at the limits.
const raysAtOnce = 64

// A cut is a side as a linear form in the coordinates.
type cut struct {
	side int
	form dense
}

// A cutting is a cut being applied to a cone.
type cutting struct {
	cut
	rays   []coneRay
	slacks dense  // by ray
	tight  bitset // the sets of all rays in a row, since the search for edges passes over them again and again
}

// apply returns the extreme rays after the cut. It tells pace of its work, and of how many rays there are.
func (c cut) apply(rays []coneRay, pace func(work, rays int) error) (kept []coneRay, err error) {
	s := &cutting{cut: c, rays: rays, slacks: make(dense, len(rays))}
	for first := 0; first < len(rays); first += raysAtOnce {
		some := rays[first:min(first+raysAtOnce, len(rays))]
		cost := c.form.cost() + some[0].coordinates.cost()
		machine.InParallel(len(some), cost, func(from, to int) {
			for r := from; r < to; r++ {
				s.slacks[first+r] = c.form.dot(some[r].coordinates)
			}
		})
		if err := pace(cost*len(some), len(rays)); err != nil {
			return nil, err
		}
	}
	for _, ray := range rays {
		s.tight = append(s.tight, ray.tight...)
	}
	fewer := sparse.Where(len(rays), func(r int) bool { return s.slacks[r].Sign() < 0 })
	if inside := sparse.Where(len(rays), func(r int) bool { return s.slacks[r].Sign() > 0 }); len(inside) < len(fewer) {
		fewer = inside
	}
	for some := range slices.Chunk(fewer, raysAtOnce) {
		crossings, work := make([][]coneRay, len(some)), make([]int, len(some))
		machine.InParallel(len(some), wordTime*len(s.tight)+c.form.cost(), func(from, to int) {
			for t := from; t < to; t++ {
				crossings[t], work[t] = s.crossings(some[t])
			}
		})
		total := 0
		for t := range some {
			kept, total = append(kept, crossings[t]...), total+work[t]
		}
		if err := pace(total, len(rays)+len(kept)); err != nil {
			return nil, err
		}
	}
	for r, ray := range rays {
		if s.slacks[r].IsZero() {
			ray.tight.add(c.side)
		}
		if s.slacks[r].Sign() >= 0 {
			kept = append(kept, ray)
		}
	}
	return kept, nil
}

// crossings returns the points at which the edges of ray r cross the cut.
func (s *cutting) crossings(r int) (found []coneRay, work int) {
	ends, work := s.neighboursAcross(r)
	for _, k := range ends {
		crossing := coneRay{slices.Clone(s.rays[r].coordinates), slices.Clone(s.rays[r].tight)}
		crossing.coordinates.addMultiple(s.slacks[r].Quo(s.slacks[k]).Abs(), s.rays[k].coordinates)
		crossing.coordinates.normalize()
		for w, word := range s.rays[k].tight {
			crossing.tight[w] &= word
		}
		crossing.tight.add(s.side)
		found, work = append(found, crossing), work+2*crossing.coordinates.cost()
	}
	return found, work
}

// neighboursAcross returns the rays on the other side of the cut that span an edge with ray r.
//
// If a ray is no neighbour of r, some neighbour has all the sides that it shares with r, and more.
// So the rays are taken by falling numbers of shared sides, and compared only with the neighbours so far.
func (s *cutting) neighboursAcross(r int) (ends []int, work int) {
	own, words := s.rays[r].tight, len(s.rays[r].tight)
	fewest := max(len(s.form)-2, 0) // an edge lies on so many sides
	byShared := make([][]int, own.shared(own)-fewest+1)
	for k := range s.rays {
		if shared := own.shared(s.tight[k*words:]); shared >= fewest && k != r {
			byShared[shared-fewest] = append(byShared[shared-fewest], k)
		}
	}
	tests, across := len(s.rays), -s.slacks[r].Sign()
	var neighbours bitset // in a row, like s.tight
	for level, candidates := range slices.Backward(byShared) {
		larger := neighbours
		for _, k := range candidates {
			isAcross, other := s.slacks[k].Sign() == across, s.tight[k*words:][:words]
			if level == 0 && !isAcross { // it would never be compared with
				continue
			}
			at := larger.firstWithShared(own, other)
			if tests += at/words + 1; at < len(larger) {
				continue
			}
			if neighbours = append(neighbours, other...); isAcross {
				ends = append(ends, k)
			}
		}
	}
	return ends, wordTime * words * tests
}
