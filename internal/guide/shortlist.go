// MERGED: Package pricing picks the violation that a pivoting method corrects next.

package guide

import (
	"math"
	"slices"
)

const (
	// postponed is a merit below all others.
	postponed = 1e-200

	// longList is the length from which a list is worth pruning.
	longList = 256

	none = -1
)

// A Shortlist holds the violations from which a method picks its next pivot.
// The score of each is its square over its weight, and a weight may change only
// if Set is called for it too before the next call of Best.
//
// When there are many and few change at a time, those that score below a bar
// are left off the list until they change or the list runs dry.
type Shortlist struct {
	merit   []float64 // the squared violation, or 0
	listed  []bool
	members []int32 // all that score above the bar, and some others
	bar     float64
	scores  []float64
}

// Reset makes room for so many candidates, none of them violated.
func (l *Shortlist) Reset(size int) {
	if size > cap(l.merit) {
		l.merit, l.listed, l.members = make([]float64, size), make([]bool, size), make([]int32, 0, size)
	}
	l.merit, l.listed, l.members, l.bar = l.merit[:size], l.listed[:size], l.members[:0], 0
	clear(l.merit)
	clear(l.listed)
}

// Set records a violation, which counts if it is above the tolerance.
func (l *Shortlist) Set(k int32, violation, tolerance float64) {
	counts := count(violation > tolerance)
	l.merit[k] = math.Float64frombits(math.Float64bits(violation*violation) & -uint64(counts))
	if counts > count(l.listed[k]) {
		l.listed[k], l.members = true, append(l.members, k)
	}
}

// Postpone is for a candidate whose pivot was poor. It is chosen again only when
// no other is left, or once its violation has changed.
func (l *Shortlist) Postpone(k int32) { l.merit[k] = postponed }

// IsPostponed reports whether a candidate still is.
func (l *Shortlist) IsPostponed(k int32) bool { return l.merit[k] == postponed }

// Len returns how many candidates the next call of Best will look at.
func (l *Shortlist) Len() int { return len(l.members) }

// Best returns the candidate with the highest score, or -1. The caller has
// made about so many changes since it last asked.
func (l *Shortlist) Best(weight []float64, changes int) int32 {
	best := l.scan(weight)
	if best == none && l.bar > 0 {
		l.bar = 0
		for k, merit := range l.merit {
			if merit > 0 {
				l.listed[k], l.members = true, append(l.members, int32(k))
			}
		}
		best = l.scan(weight)
	}
	if wanted := 2 * int(math.Sqrt(float64(len(l.merit)))); len(l.members) > max(longList, 4*wanted, 8*changes) {
		l.prune(weight, wanted)
	}
	return best
}

// scan finds the best member, and drops those below the bar.
func (l *Shortlist) scan(weight []float64) int32 {
	best, score, kept := int32(none), 0.0, 0
	members, merits := l.members, l.merit
	for _, k := range members {
		merit := merits[k]
		stays := merit > l.bar*weight[k]
		if merit > score*weight[k] && stays {
			best, score = k, merit/weight[k]
		}
		members[kept], l.listed[k] = k, stays
		kept += count(stays)
	}
	l.members = members[:kept]
	return best
}

// prune raises the bar, by a sample, to where about the wanted number of members pass it.
func (l *Shortlist) prune(weight []float64, wanted int) {
	const passingSamples = 8
	l.scores = l.scores[:0]
	for t := 0; t < len(l.members); t += wanted/passingSamples + 1 {
		l.scores = append(l.scores, l.merit[l.members[t]]/weight[l.members[t]])
	}
	slices.Sort(l.scores)
	cut := l.scores[max(len(l.scores)-passingSamples, 0)]
	l.bar = cut * (1 - 1e-9)
	kept := l.members[:0]
	for _, k := range l.members {
		score := l.merit[k] / weight[k]
		// Ties must not keep the list long.
		l.listed[k] = score > cut*(1+1e-9) || score > l.bar && len(kept) < wanted
		if l.listed[k] {
			kept = append(kept, k)
		}
	}
	l.members = kept
}

// count is 1 for true. Adding it, where a branch would be unpredictable, is faster.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
