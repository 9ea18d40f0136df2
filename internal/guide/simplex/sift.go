package simplex

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

const (
	// Sifting starts when there are wideShape columns to a row, and a pivot row
	// costs at least one part in costlyRow of pricing all columns afresh.
	wideShape, costlyRow = 4, 8

	// With fewer than leastSifted columns there is nothing to save.
	leastSifted = 1000

	// Going back can undo progress, so sifting ends after siftIterations iterations for each row.
	siftIterations = 30

	// siftInterval is the most iterations for which the other columns go unpriced.
	siftInterval = 40

	// The working set starts as firstShare of the columns. Beyond maxShare it saves too little.
	firstShare, maxShare = 0.25, 0.5

	// A working set that is too small costs more than one that is too large. So its share
	// grows quickly, when it lacks a pivot or leaves out a column that is then violated,
	// and shrinks slowly: while it does well, and more slowly while sifting is off.
	growWithoutPivot, growIfViolated = 1.5, 1.4
	shrinkIfSound, shrinkIfOff       = 0.93, 0.95
)

// A sifter spares the dual method most columns of a wide problem. A column
// enters when its multiplier reaches zero, so only those with small multipliers
// form the working set, and the others are left out of the pivot rows. Every so
// often all are priced, and the working set is chosen anew.
//
// Another column whose multiplier has changed sign meanwhile is violated. If it has
// two bounds it is flipped. If not, the method goes back to the last pricing and pins
// that column to the working set: shifting its cost instead would leave much for the
// primal method to undo.
type sifter struct {
	active    bool
	working   []int32
	isWorking []bool  // by column
	isPinned  []bool  // by column: it stays in the working set
	share     float64 // of the columns that are in the working set

	// The basis at the last pricing.
	state     guide.Basis
	basic     []int32
	rowWeight []float64

	since, pausedUntil int // iterations
	rowWork            int // on pivot rows, since then
}

func (f *sifter) include(k int32) {
	if f.active && int(k) < len(f.isWorking) && !f.isWorking[k] {
		f.isWorking[k], f.working = true, append(f.working, k)
	}
}

func (s *solver) siftIsDue() bool {
	return s.sifter.active && s.iterations >= s.sifter.since+siftInterval
}

func (s *solver) othersAreUnpriced() bool { return s.sifter.active && s.iterations > s.sifter.since }

func (s *solver) stopSifting() {
	if s.sifter.active {
		s.sifter.active, s.rows.valid = false, false
	}
}

// pauseSifting is for a pivot row in which no working column will do.
func (s *solver) pauseSifting() {
	s.sifter.share *= growWithoutPivot
	s.sifter.pausedUntil = s.iterations + 1
	s.restartDual()
	s.stopSifting()
	s.buildRowCopy()
}

// priceOthers returns how many columns outside the working set are violated, and goes back if it must.
// The multipliers are up to date before and after.
func (s *solver) priceOthers() (violated int) {
	f, goBack := &s.sifter, false
	if !f.active {
		return 0
	}
	for k := range int32(s.n) {
		if !f.isWorking[k] && s.wrongSign(k) > s.dualTolerance {
			violated++
			f.isPinned[k] = !s.boxed(k)
			goBack = goBack || f.isPinned[k]
		}
	}
	if goBack {
		s.install(f.state)
		copy(s.basic, f.basic)
		copy(s.rowWeight, f.rowWeight)
		s.refactor()
		s.computeMultipliers(false)
	}
	return violated
}

// sift chooses the working set, given how many columns outside the last one were violated.
func (s *solver) sift(violated int) {
	f := &s.sifter
	steps, rowWork := s.iterations-f.since, f.rowWork
	if steps == 0 {
		return
	}
	f.since, f.rowWork = s.iterations, 0
	switch {
	case s.n < max(wideShape*s.m, leastSifted) || s.iterations < f.pausedUntil || s.iterations > siftIterations*s.m:
		s.stopSifting()
		return
	case !f.active && costlyRow*rowWork < steps*len(s.a.Index):
		return
	case f.share == 0:
		f.share, f.isWorking, f.isPinned = firstShare, make([]bool, s.n), make([]bool, s.n)
	case !f.active:
		f.share *= shrinkIfOff
	case violated > 0:
		f.share *= growIfViolated
	default:
		f.share *= shrinkIfSound
	}
	f.share = min(max(f.share, float64(s.m)/float64(s.n)), 1)
	if f.share > maxShare {
		s.stopSifting()
		return
	}
	bar := s.slackQuantile(f.share)
	f.active, f.working, s.rows.valid = true, f.working[:0], false
	for k := range int32(s.n) {
		f.isWorking[k] = s.movable(k) && (f.isPinned[k] || math.Abs(s.multiplier[k]) <= bar)
		if f.isWorking[k] {
			f.working = append(f.working, k)
		}
	}
	f.state, f.basic = append(f.state[:0], s.state...), append(f.basic[:0], s.basic...)
	f.rowWeight = append(f.rowWeight[:0], s.rowWeight...)
	s.meter(5*s.n + int(4*f.share*float64(len(s.a.Index))))
}

// slackQuantile estimates the size of multiplier below which the given share of the columns lie.
func (s *solver) slackQuantile(share float64) float64 {
	const samples = 500 // which finds the share to within about 2%
	sizes := make([]float64, 0, samples)
	for range samples {
		k := int32((s.randomFactor() - 1) * float64(s.n))
		if s.movable(k) {
			sizes = append(sizes, math.Abs(s.multiplier[k]))
		}
	}
	slices.Sort(sizes)
	if at := int(share * samples); at < len(sizes) {
		return sizes[at]
	}
	return math.Inf(1)
}

// packWorking moves the pivot row's elements in the working columns to out, and returns their number.
func (s *solver) packWorking(out []term) (size int) {
	for _, k := range s.sifter.working {
		sum := s.scatter[k]
		s.scatter[k], out[size] = 0, term{k, sum}
		size += guide.Count(math.Abs(sum) > negligible)
	}
	return size
}
