package simplex

import "math"

// postponed is the merit of a candidate whose pivot was poor. It is chosen
// again only when no other is left, or once its violation has changed.
const postponed = 1e-200

// A shortlist holds the violations from which a method picks its next pivot:
// positions in the dual method, and entries in the primal.
type shortlist struct {
	merit   []float64 // the squared violation, or 0
	listed  []bool
	members []int32 // all with a merit, and some that have lost it
}

func (l *shortlist) reset(size int) {
	if size > cap(l.merit) {
		l.merit, l.listed, l.members = make([]float64, size), make([]bool, size), make([]int32, 0, size)
	}
	l.merit, l.listed, l.members = l.merit[:size], l.listed[:size], l.members[:0]
	clear(l.merit)
	clear(l.listed)
}

// set records a violation, which counts if it is above the tolerance.
func (l *shortlist) set(k int32, violation, tolerance float64) {
	counts := count(violation > tolerance)
	l.merit[k] = math.Float64frombits(math.Float64bits(violation*violation) & -uint64(counts))
	if counts > count(l.listed[k]) {
		l.listed[k], l.members = true, append(l.members, k)
	}
}

// best returns the member with the greatest merit for its weight, or none.
func (l *shortlist) best(weight []float64) int32 {
	best, score, kept := int32(none), 0.0, 0
	members, merits := l.members, l.merit
	for _, k := range members {
		merit := merits[k]
		if merit > score*weight[k] {
			best, score = k, merit/weight[k]
		}
		stays := merit > 0
		members[kept], l.listed[k] = k, stays
		kept += count(stays)
	}
	l.members = members[:kept]
	return best
}
