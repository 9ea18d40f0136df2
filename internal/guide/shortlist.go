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

	// Pruning pays only if it leaves at most one member in pruneGain, and if
	// the list is changeRatio times as long as the changes that refill it.
	pruneGain, changeRatio = 4, 8

	// Scores that differ by less than tieWidth, relatively, are tied.
	tieWidth = 1e-9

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
	counts := Count(violation > tolerance)
	l.merit[k] = math.Float64frombits(math.Float64bits(violation*violation) & -uint64(counts))
	if counts > Count(l.listed[k]) {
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
	// A list of about √n members balances the cost of scanning it against that of refilling it.
	if wanted := 2 * int(math.Sqrt(float64(len(l.merit)))); len(l.members) > max(longList, pruneGain*wanted, changeRatio*changes) {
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
		kept += Count(stays)
	}
	l.members = members[:kept]
	return best
}

// prune raises the bar, by a sample, to where about the wanted number of members pass it.
func (l *Shortlist) prune(weight []float64, wanted int) {
	const passingSamples = 8 // enough for the estimate to be right within a small factor
	l.scores = l.scores[:0]
	for t := 0; t < len(l.members); t += wanted/passingSamples + 1 {
		l.scores = append(l.scores, l.merit[l.members[t]]/weight[l.members[t]])
	}
	slices.Sort(l.scores)
	cut := l.scores[max(len(l.scores)-passingSamples, 0)]
	l.bar = cut * (1 - tieWidth)
	kept := l.members[:0]
	for _, k := range l.members {
		score := l.merit[k] / weight[k]
		// Ties must not keep the list long.
		l.listed[k] = score > cut*(1+tieWidth) || score > l.bar && len(kept) < wanted
		if l.listed[k] {
			kept = append(kept, k)
		}
	}
	l.members = kept
}
